#include "core/present/explore/quiz.h"

#include "core/controller/limits.h"
#include "core/present/common/words.h"
#include "core/present/explore/blocker_words.h"
#include "core/present/explore/cause_words.h"
#include "core/present/explore/story.h"

#include <fmt/format.h>

namespace shadowpair {
namespace {

constexpr int mostOptions = 6;

Snapshot answeredAt(const Scenario& actual, const Moment& moment) {
    Solver solver;
    Snapshot snapshot = takeSnapshot(moment.whatIf.empty() ? actual : withCase(replayOf(actual), moment.whatIf),
                                     moment.interval, solver);
    if (!snapshot.answered())
        throw InputError("The question has no answer here. " + snapshot.whyUnanswered());
    return snapshot;
}

std::vector<std::string> reasonsFor(const Snapshot& now, VariableRef variable) {
    return storyOfVariable(now, variable).sentences;
}

/// Returns the right options and the first few wrong ones, in an order that gives nothing away.
std::vector<Quiz::Option> mixed(const std::vector<std::string>& right, const std::vector<std::string>& wrong,
                                int most = mostOptions) {
    std::map<std::string, bool> options;
    for (const std::string& text : right)
        options.emplace(text, true);
    for (const std::string& text : wrong)
        if (count(options) < std::max(most, count(right) + 2))
            options.emplace(text, false);
    std::vector<Quiz::Option> ordered;
    for (const auto& [text, isRight] : options)
        ordered.push_back({text, isRight});
    return ordered;
}

/// Returns every CV limit, nearest to its target first. The CVs that `mv` doesn't move come last.
std::vector<Label> limitsByNearness(const Snapshot& now, std::optional<int> mv) {
    std::vector<Label> limits;
    for (int cv = 0; cv < count(now.controller.cvs); ++cv)
        for (const Side side : {Side::Low, Side::High, Side::Target, Side::Step})
            if (std::isfinite(limitInForce(now.controller, {Kind::Cv, cv}, side).value))
                limits.emplace_back(cv, side);
    std::ranges::stable_sort(limits, {}, [&](Label limit) {
        const Cv& cv = now.controller.cvs[limit.cv()];
        const double distance = std::abs(now.explanation.cvTargets[limit.cv()] -
                                         limitInForce(now.controller, limit.variable(), limit.side()).value) /
                                cv.ece(limit.side()).value_or(1);
        return std::pair(mv && now.controller.gains(limit.cv(), *mv) == 0, std::isnan(distance) ? infinity : distance);
    });
    return limits;
}

Quiz limitsQuiz(const Snapshot& now, bool (*counts)(CvState)) {
    std::vector<std::string> right;
    std::vector<std::string> wrong;
    for (const Label limit : limitsByNearness(now, {})) {
        const CvState state = now.explanation.active.cvs[limit.cv()];
        const bool missed =
            counts == isGivenUp && std::ranges::count(now.explanation.givenUp, limit, &GiveUp::label) > 0;
        const bool there =
            missed || (counts(state) && (sideOf(state) == limit.side() ||
                                         (sideOf(state) == Side::Setpoint && limit.side() <= Side::High)));
        (there ? right : wrong)
            .push_back(now.controller.cvs[limit.cv()].name + ", " + std::string(sideWords(limit.side())));
    }
    if (counts != isGivenUp)
        return {mixed(right, wrong), true, storyOfInterval(now).sentences};
    // The whole story would also say what stands in the way, which a lesson may ask next.
    Quiz quiz{mixed(right, wrong), true};
    for (const GiveUp& lost : now.explanation.givenUp)
        quiz.reasons.push_back(giveUpWords(lost, now.controller));
    return quiz;
}

Quiz labelQuiz(const Snapshot& before, const Snapshot& now, int mv) {
    const auto words = [&](Label label) { return "It " + labelWords(label, now.controller); };
    std::vector<std::string> wrong{words(before.explanation.pairing.labels[mv]), words(Label(MvState::AtLow)),
                                   words(Label(MvState::AtHigh))};
    for (const Label limit : limitsByNearness(now, mv))
        wrong.push_back(words(limit));
    return {mixed({words(now.explanation.pairing.labels[mv])}, wrong), false, reasonsFor(now, {Kind::Mv, mv})};
}

Quiz directionQuiz(const Snapshot& before, const Snapshot& now, int mv) {
    const double from = before.explanation.mvTargets[mv];
    const double to = now.explanation.mvTargets[mv];
    const bool stays = formatNumber(from, 6) == formatNumber(to, 6);
    const Mv& variable = now.controller.mvs[mv];
    Quiz quiz{{{"It rises", !stays && to > from}, {"It stays where it is", stays}, {"It falls", !stays && to < from}},
              false,
              reasonsFor(now, {Kind::Mv, mv})};
    quiz.reasons.insert(quiz.reasons.begin(),
                        stays ? fmt::format("The target of {} stays at {}.", variable.name, withUnit(to, variable.unit))
                              : fmt::format("The target of {} goes from {} to {}.", variable.name, formatNumber(from),
                                            withUnit(to, variable.unit)));
    return quiz;
}

Quiz contributorQuiz(const Snapshot& now, int cv) {
    const Pairing& pairing = now.explanation.pairing;
    const int column = placeIn(pairing.cvs, cv);
    if (column == count(pairing.cvs))
        throw InputError(now.controller.cvs[cv].name + " is at no limit here, so it has no shadow price.");
    std::vector<int> rows = firstIndices(count(pairing.mvs));
    std::ranges::stable_sort(rows, {}, [&](int row) { return pairing.corrected(row, column); });
    std::vector<std::string> names;
    std::vector<std::string> parts;
    for (const int row : rows) {
        names.push_back(now.controller.mvs[pairing.mvs[row]].name);
        if (const double part = pairing.contributions(row, column); part != 0)
            parts.push_back(fmt::format("{} from {}", formatNumber(part), names.back()));
    }
    const std::string right = names.front();
    for (const int mv : largestContributors(pairing, cv)) // an MV that ties with the answer is no wrong option
        std::erase(names, now.controller.mvs[mv].name);
    return {mixed({right}, names),
            false,
            {fmt::format("In round figures, the shadow price of {} is the sum of {}.",
                         formatNumber(pairing.cvPrices[cv]), listed(parts))}};
}

/// Returns "Reflux: high limit" for "Reflux.high".
std::string inputWords(std::string input) {
    if (const auto dot = input.rfind('.'); dot != std::string::npos)
        input.replace(dot, 1, ": ");
    return input.ends_with(": low") || input.ends_with(": high") ? input + " limit" : input;
}

Quiz causeQuiz(const Scenario& actual, std::span<const Event> edits, int from, int to, int mv) {
    if (!actual.history)
        throw InputError("A question about causes needs a history.");
    Progress progress(1);
    const Causes causes = findCauses(actual, edits, from, to, progress);
    const std::vector<Effect>& effects = causes.mvs[mv].effects;
    if (effects.empty())
        throw InputError("The target did not move between these times.");
    // Limits and costs that nobody touched are among the options, or else the one edit would stand out.
    const std::string& name = actual.model.mvs[mv].name;
    std::vector<std::string> wrong{name + ".cost", name + ".high"};
    // Another MV's limit is always among them too, or else it would be right whenever it was offered.
    for (const int other : {(mv + 1) % count(actual.model.mvs), (mv + 3) % count(actual.model.mvs)})
        wrong.push_back(actual.model.mvs[other].name + ".high");
    for (const Effect& effect : effects)
        wrong.push_back(causes.causes[effect.cause].input);
    for (const Cause& cause : causes.causes)
        if (cause.kind == CauseKind::Disturbance)
            wrong.push_back(cause.input);
    std::ranges::transform(wrong, wrong.begin(), inputWords);
    return {mixed({inputWords(causes.causes[effects.front().cause].input)}, wrong), false,
            storyOfChange(causes, mv, actual)};
}

Quiz blockersQuiz(const Snapshot& now, std::span<const Event> edits, const Moment& moment, int cv) {
    const GiveUp* lost = now.explanation.giveUpOf({Kind::Cv, cv});
    if (lost == nullptr)
        throw InputError(now.controller.cvs[cv].name + " is not given up here.");
    std::vector<std::string> right;
    std::vector<std::string> words;
    const auto blockers = blockersByLatestEdit(now, *lost, [&](VariableRef variable, Field field) {
        return moment.whatIf.empty() ? lastEditAt(edits, moment.interval, variable, field) : nullptr;
    });
    for (const auto& [blocker, edit] : blockers) {
        right.push_back(now.controller.variable(blocker.variable).name);
        words.push_back(blockerWords(blocker, now.controller));
    }
    std::vector<std::string> wrong = now.controller.names();
    std::erase(wrong, now.controller.cvs[cv].name);
    Quiz quiz{mixed(right, wrong),
              true,
              {giveUpWords(*lost, now.controller),
               blockers.empty() ? "No MV in service moves it." : "In the way: " + listed(words, words.size()) + "."}};
    if (!blockers.empty() && blockers.front().edit != nullptr)
        quiz.reasons.push_back("The latest edit among these: " + eventWords(*blockers.front().edit, now.controller) +
                               ".");
    return quiz;
}

} // namespace

std::string Quiz::answer() const {
    std::vector<std::string> right;
    for (const Option& option : options)
        if (option.right)
            right.push_back(option.text);
    return right.empty() ? "none of them" : joined(right, "; ");
}

Quiz ownQuiz(const std::vector<std::string>& right, const std::vector<std::string>& wrong) {
    return {mixed(right, wrong, count(right) + count(wrong)), right.size() > 1};
}

Quiz makeQuiz(Topic topic, VariableRef subject, const Scenario& actual, std::span<const Event> edits,
              const Moment& before, const Moment& after) {
    if (const auto kind = subjectKind(topic); kind && kind != subject.kind)
        throw InputError(fmt::format("This question must be about one of the {}s.", kindName(*kind)));
    const Snapshot now = answeredAt(actual, after);
    switch (topic) {
    case Topic::ActiveLimits: return limitsQuiz(now, isConstrained);
    case Topic::GivenUp: return limitsQuiz(now, isGivenUp);
    case Topic::Label: return labelQuiz(answeredAt(actual, before), now, subject.index);
    case Topic::Direction: return directionQuiz(answeredAt(actual, before), now, subject.index);
    case Topic::Contributor: return contributorQuiz(now, subject.index);
    case Topic::Cause: return causeQuiz(actual, edits, before.interval, after.interval, subject.index);
    case Topic::Blockers: break;
    }
    return blockersQuiz(now, edits, after, subject.index);
}

} // namespace shadowpair
