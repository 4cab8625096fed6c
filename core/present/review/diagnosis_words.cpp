#include "core/present/review/diagnosis_words.h"

#include "core/controller/revisions.h"
#include "core/controller/setting_names.h"
#include "core/history/schedule.h"

#include <fmt/format.h>

namespace shadowpair {
namespace {

/// Words one suspect, with a function for each kind.
class SuspectWriter {
public:
    SuspectWriter(const InferredSetting& suspect, const Scenario& scenario)
        : m_suspect(suspect),
          m_figures(suspect.figures),
          m_model(revisionOf(scenario.model, revisionAt(suspect.period.first, *scenario.history, scenario.model))),
          m_history(*scenario.history),
          m_variable(scenario.model.variable(suspect.variable)),
          m_name(m_variable.name) {}

    SuspectWords words() const {
        switch (m_suspect.kind) {
        case SuspectKind::Gain: return gain();
        case SuspectKind::Transform: return transform();
        case SuspectKind::Limit: return limit();
        case SuspectKind::ExternalTarget: return externalTarget();
        case SuspectKind::Step: return step();
        case SuspectKind::Blocked: return woundUp();
        case SuspectKind::SwitchedOff: return m_figures.group.empty() ? switchedOff() : stoppedGroup();
        case SuspectKind::Cost: break;
        }
        return cost();
    }

private:
    std::string titled(const std::string& finding) const { return m_name + ": " + finding; }
    std::string level(double value) const { return withUnit(value, m_variable.unit, 6); }
    std::string setting(Field field) const { return signalName({field, m_suspect.variable}, m_model); }
    std::string levelAxis() const { return m_variable.unit.empty() ? m_name : m_name + ", " + m_variable.unit; }
    SuspectWords withTrend(const std::string& finding, std::string text) const {
        return {titled(finding), std::move(text), {}, levelAxis()};
    }

    /// Such as "throughout".
    std::string when() const {
        const Period period = m_suspect.period;
        if (m_figures.intervalsInAll)
            return fmt::format("for {} in all", durationWords(*m_figures.intervalsInAll * m_history.step));
        if (period == m_history.whole())
            return "throughout";
        return period.end == m_history.size() ? "from " + m_history.timeWords(period.first) + " on"
                                              : "from " + m_history.periodWords(period);
    }

    SuspectWords gain() const {
        const auto [index, fitted] = m_figures.gains.front();
        const VariableRef input{Kind::Mv, index};
        const std::string& mv = m_model.variable(input).name;
        const double onFile = m_model.gain(m_suspect.variable.index, input);
        std::vector<std::string> names;
        std::string others;
        for (const auto& [other, otherGain] : m_figures.gains) {
            names.push_back(m_model.mvs[other].name);
            if (other != index)
                others +=
                    fmt::format(" Its gain from {} is {}, where the model has {}.", names.back(),
                                formatNumber(otherGain), formatNumber(m_model.gains(m_suspect.variable.index, other)));
        }
        const std::string finding =
            names.size() > 1
                ? "the gains from " + listed(names)
                : (onFile == 0 ? "a gain from " + mv
                               : fmt::format("the gain from {}, times {}", mv, formatNumber(fitted / onFile, 3)));
        const auto axis = [&](const char* quantity, VariableRef ref) {
            const Variable& own = m_model.variable(ref);
            return quantity + own.name + (own.unit.empty() || m_model.site(ref).transform ? "" : ", " + own.unit);
        };
        return {
            titled(finding),
            fmt::format("The controller takes {0} to move {1} by {2} for each unit {3}, where the model on file has "
                        "{4}. The target of {1} is off by just that much whenever {0} moves, which spoils "
                        "what-ifs even where the pairings agree.",
                        mv, m_name, formatNumber(fitted), when(), formatNumber(onFile)) +
                others,
            axis("Move of ", input), axis("Residual of ", m_suspect.variable)};
    }

    SuspectWords transform() const {
        const auto& knots = m_figures.transform.knots();
        const auto ratioAt = [&](const auto& knot) { return formatNumber(1 / m_figures.transform.slope(knot[0]), 3); };
        const auto withSlopes = [&](const char* finding, std::string text) {
            return SuspectWords{titled(finding), std::move(text), levelAxis(), "Its move over the model's"};
        };
        if (m_figures.transform.isLogarithm())
            return withSlopes(
                "a logarithm",
                fmt::format(
                    "{} moves in proportion to its own level, so the controller works on its logarithm. The gains on "
                    "file hold only where it is {}, and the proposal restates them and its ECEs for the logarithm.",
                    m_name, withUnit(1 / m_figures.amount, m_variable.unit)));
        if (knots.size() == 2)
            return withSlopes(
                "a transform, or other units",
                fmt::format("{} moves {} times as far as the model on file says, whichever MV moves it. The controller "
                            "has it under a transform that is straight over this record's range, or in other units.",
                            m_name, ratioAt(knots.front())));
        return withSlopes("a transform",
                          fmt::format("How far {} moves depends on its level: {} times the model's figure near {}, and "
                                      "{} times near {}. The controller works on a transform of it, such as a valve's "
                                      "curve. The points are known only over this record's range.",
                                      m_name, ratioAt(knots.front()), withUnit(knots.front()[0], m_variable.unit),
                                      ratioAt(knots.back()), withUnit(knots.back()[0], m_variable.unit)));
    }

    SuspectWords limit() const {
        if (std::isfinite(m_figures.high - m_figures.low))
            return withTrend(fmt::format("limits of {} and {}", formatNumber(m_figures.low, 6), level(m_figures.high)),
                             fmt::format("The target of {} lies flat at {} or at {} {}, which are no limits on file, "
                                         "and otherwise keeps between them. That is how engineering limits behave.",
                                         m_name, formatNumber(m_figures.low, 6), level(m_figures.high), when()));
        const bool high = std::isfinite(m_figures.high);
        const std::string at = level(high ? m_figures.high : m_figures.low);
        const std::string_view side = sideWords(high ? Side::High : Side::Low);
        return withTrend(
            fmt::format("a {} of {}", side, at),
            fmt::format("The target of {} lies flat at {} {}, which is no limit on file, and the controller doesn't "
                        "take it {}. That is how a {} behaves, such as an engineering one.",
                        m_name, at, when(), high ? "higher" : "lower", side));
    }

    SuspectWords externalTarget() const {
        if (std::isnan(m_figures.amount))
            return withTrend("an external target",
                             fmt::format("The target of {} lies flat inside its limits {}, whatever the prices would "
                                         "have, but not always or not at one level. That is how an optimiser's "
                                         "external target behaves. If the historian has its tag, map it to {}.",
                                         m_name, when(), setting(Field::ExternalTarget)));
        return withTrend("an external target of " + level(m_figures.amount),
                         fmt::format("The target of {} lies flat at {} {}, inside its limits, whatever the prices "
                                     "would have. That is how an external target behaves.",
                                     m_name, level(m_figures.amount), when()));
    }

    SuspectWords step() const {
        const VariableRef ref = m_suspect.variable;
        const std::string size =
            withUnit(m_figures.amount, m_model.site(ref).transform ? "transformed units" : m_variable.unit);
        return {titled("a largest step of " + size),
                fmt::format("The target of {} is {} from its {} {}, wherever that is. The controller has a largest "
                            "step that the model on file lacks.",
                            m_name, size, ref.kind == Kind::Mv ? "value" : "prediction", when()),
                {},
                "Move of " + m_name};
    }

    SuspectWords woundUp() const {
        return withTrend("wound up",
                         fmt::format("{} doesn't move {}, though it has a cost and is inside its limits. The loop "
                                     "below it was wound up, or it was "
                                     "out of service. If the historian has its wind-up state, map that to {}.",
                                     m_name, when(), setting(Field::Blocked)));
    }

    SuspectWords switchedOff() const {
        return withTrend("switched off",
                         fmt::format("The target of {} lies beyond a limit {}, though the MVs could have brought it "
                                     "back. It was switched off, or that limit was wider or ranked lower than on file.",
                                     m_name, when()));
    }

    SuspectWords stoppedGroup() const {
        std::vector<std::string> mvs;
        for (const VariableRef member : m_figures.group)
            if (member.kind == Kind::Mv)
                mvs.push_back(m_model.variable(member).name);
        return {listed(mvs, 2) + ": switched off",
                fmt::format("{} stand still together {}: {}. No limit holds the {} that they mostly move. A "
                            "subcontroller was switched off. If the historian has its switch, give these variables "
                            "that subcontroller, and map the tag to NAME.on.",
                            counted(count(mvs), "MV"), when(), listed(mvs),
                            counted(count(m_figures.group) - count(mvs), "CV")),
                {},
                "Target, % of its range in the record"};
    }

    SuspectWords cost() const {
        std::string allowed = fmt::format("from {} to {}", formatNumber(m_figures.low), formatNumber(m_figures.high));
        if (std::isinf(m_figures.high))
            allowed = "above " + formatNumber(m_figures.low, 3);
        else if (std::isinf(m_figures.low))
            allowed = "below " + formatNumber(m_figures.high, 3);
        return {titled("a cost " + allowed),
                fmt::format("The limits that the controller chose make a sound vertex, but at the costs on file it "
                            "would have left them. A cost of {} {} {}, in place of {}, accounts for most. Many sets of "
                            "costs give one record, so another may be the one that differs.",
                            m_name, allowed, when(),
                            formatNumber(sampleOfSetting(m_model, {Field::Cost, m_suspect.variable}))),
                "Cost of " + m_name, "% of intervals"};
    }

    const InferredSetting& m_suspect;
    const SuspectFigures& m_figures;
    Controller m_model; ///< the revision that was in force when the difference began
    const History& m_history;
    const Variable& m_variable;
    const std::string& m_name;
};

std::string noVertexWords() {
    return "Most of the recorded targets rest on too few limits to be the optimum of any LP. The controller may have a "
           "quadratic objective, which ShadowPair doesn't solve, or follow targets that the history doesn't have. "
           "Pairings and costs are then those of an LP with this model, and not the controller's.";
}

} // namespace

std::string_view suspectKindName(SuspectKind kind) {
    constexpr std::array names{"gain", "transform", "limit",        "external_target",
                               "step", "blocked",   "switched_off", "cost"};
    return names[static_cast<std::size_t>(kind)];
}

SuspectWords suspectWords(const InferredSetting& suspect, const Scenario& scenario) {
    SuspectWords words = SuspectWriter(suspect, scenario).words();
    static const std::map<SuspectKind, std::string_view> rivals{
        {SuspectKind::Limit, "A limit there"},
        {SuspectKind::ExternalTarget, "An external target there"},
        {SuspectKind::Gain, "One wrong gain"},
        {SuspectKind::Transform, "A transform"}};
    if (const auto rival = suspect.figures.rival)
        words.text += fmt::format(" {} would give the same record.", rivals.at(*rival));
    return words;
}

std::string curveName(const EvidenceCurve& curve, const Controller& model) {
    switch (curve.meaning) {
        using enum EvidenceCurve::Meaning;
    case Recorded: return "Recorded";
    case OtherTimes: return "At other times";
    case Target: return "Target";
    case MemberTarget: return model.mvs[curve.mv].name;
    case Move: return "Move";
    case OptimalShare: return "Intervals with right prices";
    case LowLimit: return "Low limit";
    case HighLimit: return "High limit";
    case OnFile: return "On file";
    case Proposed: break;
    }
    return "Proposed";
}

present::Table suspectTable(std::span<const Suspect> suspects, const Scenario& scenario) {
    const std::string others = "Whatever the other likely mismatches explain is allowed for.";
    const auto fitCell = [](const Fit& fit) {
        return fit.compared > 0 ? present::shareCell(fit.percent()) : present::Cell();
    };
    present::Table table{
        {"Likely mismatch", "When", present::withTip("Fit before", others), present::withTip("Fit after", others)}};
    for (const Suspect& suspect : suspects) {
        const bool always = suspect.period == scenario.history->whole();
        table.rows.push_back({suspectWords(suspect, scenario).title,
                              always ? "throughout" : scenario.history->periodWords(suspect.period),
                              fitCell(suspect.before), fitCell(suspect.after)});
        table.rows.back().front().strong = true;
    }
    return table;
}

std::string diagnosisVerdict(const Diagnosis& diagnosis) {
    if (diagnosis.fit.compared == 0)
        return "No interval of the record could be compared with the model.";
    const std::string fit =
        fmt::format("The model fits the record in {} of {} compared{}", formatPercent(diagnosis.fit.percent()),
                    counted(diagnosis.fit.compared, "interval"),
                    diagnosis.fit.testsGains ? "" : ", though its gains could not be tested");
    if (diagnosis.lacksVertices)
        return noVertexWords() + "\n" + fit + ".";
    if (diagnosis.suspects.empty())
        return "No likely mismatch: nothing in the record points to a wrong or missing setting.\n" + fit + ".";
    return fmt::format("{}, and would in {} with {}.", fit, formatPercent(diagnosis.mended.percent()),
                       diagnosis.suspects.size() == 1 ? "this change" : "all these changes");
}

Warnings reconciliationWarnings(const Scenario& scenario) {
    if (!scenario.reconciliation)
        return {};
    const Reconciliation& found = *scenario.reconciliation;
    const auto compressed =
        std::ranges::count_if(found.precisions, [](const auto& tag) { return tag.second.compression > 0; });
    Warnings warnings{fmt::format(
        "The record is reconciled with the model, so its pairings are estimates{}.",
        compressed > 0 ? fmt::format(": {} of {} are compressed", compressed, counted(count(found.precisions), "tag"))
                       : "")};
    if (found.lacksVertices)
        warnings.insert(warnings.begin(), noVertexWords());
    std::vector<std::string> titles;
    for (const InferredSetting& one : found.inferred)
        if (one.kind != SuspectKind::Cost)
            titles.push_back(inQuotes(suspectWords(one, scenario).title));
    if (!titles.empty())
        warnings.push_back(
            fmt::format("The pairings and costs allow for {} that the record shows and no file has: {}. A "
                        "diagnosis gives the evidence.",
                        counted(count(titles), "setting"), listed(titles, 3)));
    return warnings;
}

Warnings diagnosisNotes(const Diagnosis& diagnosis, const Controller& model) {
    Warnings notes;
    std::vector<std::string> untested(diagnosis.untestedCvs.size());
    std::ranges::transform(diagnosis.untestedCvs, untested.begin(), [&](int cv) { return model.cvs[cv].name; });
    if (!untested.empty())
        notes.push_back(fmt::format("The gains of {} could not be tested. That takes a CV's prediction and its MVs' "
                                    "values, or else an edit that moves those MVs.",
                                    untested.size() == model.cvs.size() ? "the CVs" : listed(untested, 3)));
    constexpr double wellEnough = 90; // The precisions of compressed data are estimates, and leave some misfits.
    if (diagnosis.mended.percent() >= wellEnough || diagnosis.mended.worst.empty() || diagnosis.lacksVertices)
        return notes;
    std::vector<std::string> worst;
    for (const VariableRef ref : diagnosis.mended.worst)
        worst.push_back(model.variable(ref).name);
    worst.resize(std::min<std::size_t>(worst.size(), 3));
    notes.push_back(fmt::format("No {} setting accounts for {} of the intervals, where the worst fit is that of {}. "
                                "Ranks, ECEs, penalties, cost ranks or several costs may "
                                "differ from those on file, the controller may give limits up by least squares, or "
                                "the tags may be less precise than they look: the tag map can state their precision.",
                                diagnosis.suspects.empty() ? "one" : "further",
                                formatPercent(100 - diagnosis.mended.percent()), listed(worst)));
    if (!diagnosis.suspects.empty())
        notes.back() +=
            " So a likely mismatch may only stand in for the real difference: check it against the controller "
            "before you accept it.";
    return notes;
}

} // namespace shadowpair
