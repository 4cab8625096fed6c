#include "core/controller/revisions.h"

#include "core/controller/diagnostic.h"
#include "core/controller/prices.h"
#include "core/controller/setting_names.h"
#include "core/controller/validation.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace shadowpair {
namespace {

void makeAbsent(Controller& controller, VariableRef ref) {
    if (ref.kind == Kind::Ff)
        return;
    controller.site(ref).absent = true;
    setField(controller, ref, Field::InService, false);
}

void copyVariable(const Controller& from, VariableRef source, Controller& to, VariableRef ref) {
    switch (ref.kind) {
    case Kind::Mv: to.mvs[ref.index] = from.mvs[source.index]; break;
    case Kind::Ff: to.ffs[ref.index] = from.ffs[source.index]; break;
    case Kind::Cv: to.cvs[ref.index] = from.cvs[source.index]; break;
    }
}

Controller alignedWith(const Controller& model, const Controller& other) {
    Controller aligned{.mvs = model.mvs,
                       .ffs = model.ffs,
                       .cvs = model.cvs,
                       .gains = model.gains,
                       .ffGains = model.ffGains,
                       .switchedOff = other.switchedOff};
    std::vector<std::optional<VariableRef>> sources;
    for (const VariableRef ref : model.variables()) {
        const auto source = sources.emplace_back(other.find(model.variable(ref).name));
        if (source && source->kind == ref.kind)
            copyVariable(other, *source, aligned, ref);
        else
            makeAbsent(aligned, ref);
    }
    const std::vector<VariableRef> inputs = model.inputs();
    for (int cv = 0; cv < count(model.cvs); ++cv)
        for (int input = 0; input < count(inputs); ++input) {
            const auto row = sources[inputs.size() + cv];
            const auto column = sources[input];
            const bool known = row && row->kind == Kind::Cv && column && column->kind != Kind::Cv;
            aligned.gain(cv, inputs[input]) = known ? other.gain(row->index, *column) : 0;
        }
    return aligned;
}

void takeNames(const Controller& model, Controller& revised) {
    for (const VariableRef ref : model.variables())
        if (revised.variable(ref).name != model.variable(ref).name)
            revised.rename(ref, model.variable(ref).name);
}

/// A file of gains and limits says nothing of the design intent or the prices, which are often only in the study.
void inheritFrom(const Controller& earlier, Controller& revised) {
    const bool lacksIntent =
        std::ranges::all_of(revised.mvs, [](const Mv& mv) { return mv.site.absent || mv.ideal.empty(); });
    const bool lacksPrices = std::ranges::none_of(
        revised.mvsAndCvs(), [&](VariableRef ref) { return !revised.site(ref).absent && revised.site(ref).price; });
    for (int mv = 0; lacksIntent && mv < count(revised.mvs); ++mv)
        revised.mvs[mv].ideal = earlier.mvs[mv].ideal;
    for (const VariableRef ref : revised.mvsAndCvs())
        if (lacksPrices)
            revised.site(ref).price = earlier.site(ref).price;
}

bool isAbsent(const Controller& controller, VariableRef ref) {
    return ref.kind != Kind::Ff && controller.site(ref).absent;
}

/// An absent MV that has gains is a feedforward.
std::optional<Kind> kindInUse(const Controller& controller, std::optional<VariableRef> ref) {
    if (!ref || !isAbsent(controller, *ref))
        return ref ? std::optional(ref->kind) : std::nullopt;
    for (int cv = 0; ref->kind == Kind::Mv && cv < count(controller.cvs); ++cv)
        if (controller.gain(cv, *ref) != 0)
            return Kind::Ff;
    return std::nullopt;
}

using MatchedVariables = std::vector<std::pair<VariableRef, VariableRef>>;

MatchedVariables matchVariables(const Controller& before, const Controller& after,
                                std::vector<ModelDifference>& found) {
    using enum ModelDifference::What;
    const auto nameOf = [](shadowpair::Kind kind) { return FieldValue(std::string(kindName(kind))); };
    MatchedVariables matched;
    for (const VariableRef ref : before.variables()) {
        const std::string& name = before.variable(ref).name;
        const auto twin = after.find(name);
        const auto was = kindInUse(before, ref);
        const auto is = kindInUse(after, twin);
        if (was && was != is)
            found.push_back({is ? Kind : Removed, name, {}, {}, nameOf(*was), is ? nameOf(*is) : FieldValue()});
        if (was && is && twin && (was == shadowpair::Kind::Cv) == (is == shadowpair::Kind::Cv))
            matched.emplace_back(ref, *twin);
    }
    for (const VariableRef ref : after.variables())
        if (const auto is = kindInUse(after, ref); is && !kindInUse(before, before.find(after.variable(ref).name)))
            found.push_back({Added, after.variable(ref).name, {}, {}, {}, nameOf(*is)});
    return matched;
}

} // namespace

Controller revisionOf(const Controller& model, int revision) {
    if (revision == 0)
        return model;
    const Controller& stored = onFileIn(model, revision);
    Controller revised = model;
    revised.mvs = stored.mvs;
    revised.ffs = stored.ffs;
    revised.cvs = stored.cvs;
    revised.gains = stored.gains;
    revised.ffGains = stored.ffGains;
    revised.switchedOff = stored.switchedOff;
    revised.revision = revision;
    takeNames(model, revised);
    return revised;
}

bool servesInAnyRevision(const Controller& model, VariableRef ref) {
    const auto serves = [&](const Controller& controller) {
        return ref.kind == Kind::Mv ? controller.mvs[ref.index].inService : controller.cvs[ref.index].inService;
    };
    return serves(model) || std::ranges::any_of(model.revisions.all(), serves, &Revision::controller);
}

Controller takeVariablesOf(Controller& model, const Controller& other) {
    for (const VariableRef source : other.variables()) {
        const std::string& name = other.variable(source).name;
        auto ref = model.find(name);
        if (ref && (ref->kind == Kind::Cv) != (source.kind == Kind::Cv))
            throw InputError(
                fmt::format("{} is a CV in one of the controllers and an input in the other. Variables are "
                            "matched by name, so rename one of them.",
                            inQuotes(name)));
        if (ref && (ref->kind != Kind::Ff || source.kind == Kind::Ff))
            continue;
        ref = ref ? model.switchInputKind(*ref) : model.add(source.kind, name);
        copyVariable(other, source, model, *ref);
        makeAbsent(model, *ref);
    }
    validate(model);
    model.revisions.editEach([&](Controller& revised) { revised = alignedWith(model, revised); });
    Controller aligned = alignedWith(model, other);
    takeNames(model, aligned);
    return aligned;
}

void addRevision(Controller& model, Revision revision) {
    const Controller given = std::move(revision.controller);
    revision.controller = takeVariablesOf(model, given);
    for (SettingChange change : given.schedule)
        if (const auto key = sameSignalIn(model, given, change.key)) {
            change.key = *key;
            if (std::ranges::count(model.schedule, change) == 0)
                model.schedule.push_back(std::move(change));
        }
    std::vector<Revision> all(model.revisions.all().begin(), model.revisions.all().end());
    std::erase_if(all, [&](const Revision& other) { return other.from == revision.from; });
    const auto place = std::ranges::upper_bound(all, revision.from, {}, &Revision::from);
    inheritFrom(place == all.begin() ? model : std::prev(place)->controller, revision.controller);
    // Money must be in one unit throughout.
    if (valuationOf(model) == Valuation::LpCosts)
        for (const VariableRef ref : model.mvsAndCvs()) {
            model.site(ref).price = revision.controller.site(ref).price;
            for (Revision& other : all)
                other.controller.site(ref).price = model.site(ref).price;
        }
    all.insert(place, std::move(revision));
    model.revisions = Revisions(std::move(all));
}

void removeRevision(Controller& model, int revision) {
    std::vector<Revision> all(model.revisions.all().begin(), model.revisions.all().end());
    all.erase(all.begin() + revision - 1);
    model.revisions = Revisions(std::move(all));
}

void carryToRevisions(const Controller& before, Controller& model) {
    if (model.revisions.empty() || model.revisions != before.revisions || model == before)
        return;
    const bool moved = before.variables() != model.variables() ||
                       std::ranges::any_of(model.variables(),
                                           [&](VariableRef ref) { return sameVariableIn(before, model, ref) != ref; });
    model.revisions.editEach([&](Controller& revised) {
        if (moved)
            revised = alignedWith(model, revised);
        takeNames(model, revised);
        for (const VariableRef ref : model.variables())
            if (const auto old = sameVariableIn(before, model, ref))
                for (const Field field : fieldsOf(ref.kind))
                    if (const FieldValue value = getField(model, ref, field);
                        fieldEffect(field) <= FieldEffect::Money && value != getField(before, *old, field))
                        setField(revised, ref, field, value);
    });
}

SettingChanges changesToReach(const Controller& from, const Controller& to) {
    SettingChanges changes;
    const auto compare = [&](const Signal& key) {
        if (FieldValue value = settingOf(to, key); value != settingOf(from, key))
            changes.push_back({key, std::move(value)});
    };
    for (const VariableRef ref : to.mvsAndCvs())
        for (const Field field : to.site(ref).absent ? std::vector{Field::InService} : fieldsOf(ref.kind))
            if (field > Field::Status && field != Field::TypicalMove)
                compare({field, ref});
    for (int cv = 0; cv < count(to.cvs); ++cv)
        for (int mv = 0; mv < count(to.mvs); ++mv)
            if (!to.cvs[cv].site.absent && !to.mvs[mv].site.absent)
                compare({Field::Gain, {Kind::Cv, cv}, mv});
    for (const std::string& name : to.subcontrollers())
        compare(Signal::switchOf(name));
    return changes;
}

SettingChanges changesToRun(Controller& model, const Controller& other) {
    Controller aligned = takeVariablesOf(model, other);
    inheritFrom(revisionOf(model, revisionCount(model) - 1), aligned);
    std::map<Signal, FieldValue> values;
    for (int revision = 0; revision < revisionCount(model); ++revision)
        for (SettingChange& change : changesToReach(revisionOf(model, revision), aligned))
            values[change.key] = std::move(change.value);
    SettingChanges changes;
    for (auto& [key, value] : values)
        changes.push_back({key, std::move(value)});
    return changes;
}

std::vector<ModelDifference> differencesBetween(const Controller& before, const Controller& after) {
    using What = ModelDifference::What;
    std::vector<ModelDifference> found;
    const MatchedVariables matched = matchVariables(before, after, found);
    if (before.intervalSeconds != after.intervalSeconds)
        found.push_back({.what = What::Interval, .before = before.intervalSeconds, .after = after.intervalSeconds});
    if (before.currency != after.currency)
        found.push_back({.what = What::Currency, .before = before.currency, .after = after.currency});
    for (const auto& [was, is] : matched)
        for (const Field field : fieldsOf(was.kind))
            if (field != Field::Name && fieldEffect(field) != FieldEffect::Origin && was.kind == is.kind &&
                isAbsent(before, was) == isAbsent(after, is) &&
                getField(before, was, field) != getField(after, is, field))
                found.push_back({What::Setting,
                                 after.variable(is).name,
                                 {},
                                 field,
                                 getField(before, was, field),
                                 getField(after, is, field)});
    for (const auto& [oldCv, cv] : matched)
        for (const auto& [oldInput, input] : matched)
            if (cv.kind == Kind::Cv && input.kind != Kind::Cv &&
                before.gain(oldCv.index, oldInput) != after.gain(cv.index, input))
                found.push_back({What::Gain, after.variable(cv).name, after.variable(input).name, Field::Gain,
                                 before.gain(oldCv.index, oldInput), after.gain(cv.index, input)});
    return found;
}

} // namespace shadowpair
