#include "core/history/history.h"

#include "core/controller/limits.h"
#include "core/controller/revisions.h"
#include "core/history/binding/binding.h"

#include <fmt/format.h>

namespace shadowpair {

using namespace history;

namespace {

std::set<Signal> signalsOf(const History& history) {
    std::set<Signal> present;
    for (const Channel& channel : history.channels)
        present.insert(present.end(), channel.signal);
    return present;
}

} // namespace

int History::intervalAt(Time at) const {
    return static_cast<int>(std::ranges::upper_bound(*times, at) - times->begin()) - 1;
}

const Channel* History::find(const Signal& signal) const {
    const auto found = std::ranges::lower_bound(channels, signal, {}, &Channel::signal);
    return found != channels.end() && found->signal == signal ? &*found : nullptr;
}

History bindHistory(const TagSet& tags, const Controller& controller, const TagMap& map, Progress& progress) {
    return rebindHistory(tags, controller, map, nullptr, 0, progress).history;
}

Rebound rebindHistory(const TagSet& tags, const Controller& controller, const TagMap& map, const History* earlier,
                      Time changedFrom, Progress& progress) {
    return bindTags(tags, controller, map, earlier, changedFrom, progress);
}

std::string_view sourceName(Source source) {
    return source == Source::Replay ? "replay" : (source == Source::Recorded ? "recorded" : "reconciled");
}

std::optional<Source> parseSource(std::string_view name) {
    for (const Source source : {Source::Replay, Source::Recorded, Source::Reconciled})
        if (name == sourceName(source))
            return source;
    return std::nullopt;
}

std::string Sources::whyNotAllowed(Source source) const {
    if (source == Source::Replay)
        return fmt::format("Replay lacks {}.", listed(missingForReplay));
    if (source == Source::Reconciled)
        return fmt::format("Reconciling lacks a target for {}.", listed(missingForReconciled));
    return fmt::format("Recorded lacks a target or status for {}.", listed(missingForRecorded));
}

WorkedBack workedBackOf(const std::set<Signal>& present, const Controller& controller) {
    WorkedBack worked;
    for (int mv = 0; mv < count(controller.mvs); ++mv) {
        const auto has = [&](Field field) { return present.contains({field, {Kind::Mv, mv}}); };
        if (!has(Field::Target) && (has(Field::InService) || servesInAnyRevision(controller, {Kind::Mv, mv})))
            return {};
        if (has(Field::Target) && !has(Field::Value))
            worked.mvs.push_back(mv);
    }
    // A recorded prediction goes with the real values, so it can't be used once a target stands in for one.
    for (int cv = 0; cv < count(controller.cvs); ++cv)
        if (present.contains({Field::Target, {Kind::Cv, cv}}) &&
            (!worked.mvs.empty() || !present.contains({Field::Prediction, {Kind::Cv, cv}})))
            worked.cvs.push_back(cv);
    return worked.cvs.empty() ? WorkedBack() : worked;
}

WorkedBack workedBackOf(const History& history, const Controller& controller) {
    return workedBackOf(signalsOf(history), controller);
}

Sources sourcesOf(const std::set<Signal>& present, const Controller& controller) {
    const WorkedBack worked = workedBackOf(present, controller);
    Sources sources{.fromTargets = !worked.cvs.empty()};
    bool anyPrediction = false;
    bool anyRecord = false;
    for (const VariableRef ref : controller.variables()) {
        if (ref.kind == Kind::Ff)
            continue;
        const auto has = [&](Field field) { return present.contains({field, ref}); };
        const bool isMv = ref.kind == Kind::Mv;
        const bool recorded = has(Field::Target) || has(Field::Status);
        anyRecord |= recorded;
        const bool predicted =
            !isMv && (has(Field::Prediction) || (has(Field::Measurement) && !controller.cvs[ref.index].ramp));
        anyPrediction |= predicted;

        bool matters = has(Field::InService) || servesInAnyRevision(controller, ref);
        if (!isMv) {
            Cv serving = controller.cvs[ref.index];
            serving.inService = true;
            matters &= serving.limited() || isBounded(controller, ref.index) ||
                       std::ranges::any_of(std::array{Field::Low, Field::High, Field::EngineeringLow,
                                                      Field::EngineeringHigh, Field::ExternalTarget, Field::MaxStep},
                                           has);
        }
        if (matters && !has(Field::Target))
            sources.missingForReconciled.push_back(controller.variable(ref).name);
        if (matters && !recorded)
            sources.missingForRecorded.push_back(controller.variable(ref).name);
        if (matters && !(isMv ? has(Field::Value) : predicted) &&
            !std::ranges::binary_search(isMv ? worked.mvs : worked.cvs, ref.index))
            sources.missingForReplay.push_back(signalName({isMv ? Field::Value : Field::Prediction, ref}, controller));
    }
    sources.recorded = anyRecord && sources.missingForRecorded.empty();
    sources.reconciled = sources.recorded && sources.missingForReconciled.empty();
    // Replaying a record without predictions would explain the model's own figures, and pass them off as the plant's.
    sources.replay = anyPrediction || !anyRecord || sources.missingForReplay.empty();
    return sources;
}

Sources sourcesOf(const History& history, const Controller& controller) {
    return sourcesOf(signalsOf(history), controller);
}

Source chooseSource(const Sources& sources, std::optional<Source> wanted, bool whatIf) {
    if (wanted && !sources.allows(*wanted))
        throw InputError(sources.whyNotAllowed(*wanted));
    if (!sources.replay && !sources.recorded)
        throw InputError(fmt::format("The history allows neither source. {} {}",
                                     sources.whyNotAllowed(Source::Recorded), sources.whyNotAllowed(Source::Replay)));
    return wanted.value_or(sources.recorded && !(whatIf && sources.replaysInFull()) ? Source::Recorded
                                                                                    : Source::Replay);
}

} // namespace shadowpair
