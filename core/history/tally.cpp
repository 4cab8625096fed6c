#include "core/history/tally.h"

#include <fmt/format.h>

namespace shadowpair {
namespace {

void addMeanPrices(const Analysis& analysis, Period period, Tally& counts) {
    std::vector<double> sums(counts.cvs.size());
    std::vector<int> priced(counts.cvs.size());
    for (const Analysis::Run& run : analysis.runsIn(period)) {
        const Outcome& outcome = analysis.outcomes[run.outcome];
        const int length = overlap(run.period, period).length();
        std::int64_t price = run.firstPrice;
        for (int cv = 0; outcome.whyUnresolved.empty() && cv < count(outcome.cvs); ++cv)
            if (isConstrained(outcome.cvs[cv])) {
                sums[cv] += static_cast<double>(analysis.prices[price++]) * length;
                priced[cv] += length;
            }
    }
    for (int cv = 0; cv < count(sums); ++cv)
        counts.cvs[cv].meanPrice = priced[cv] > 0 ? sums[cv] / priced[cv] : unknown;
}

double meanObjective(const Analysis& analysis, Period period) {
    double sum = 0;
    int known = 0;
    for (int interval = period.first; interval < period.end; ++interval)
        if (const double objective = analysis.objectives[interval - analysis.period.first]; !std::isnan(objective)) {
            sum += objective;
            ++known;
        }
    return known > 0 ? sum / known : unknown;
}

void addAnalysed(const Outcome& outcome, int intervals, Tally& counts) {
    counts.analysed += intervals;
    counts.degenerate += outcome.degenerate ? intervals : 0;
    counts.wronglyPriced += outcome.wronglyPriced ? intervals : 0;
    counts.relaxed += std::ranges::any_of(outcome.cvs, isGivenUp) ? intervals : 0;
    if (!outcome.whyUnresolved.empty())
        counts.unresolved[outcome.whyUnresolved] += intervals;
    for (int mv = 0; mv < count(outcome.labels); ++mv) {
        auto& labels = counts.mvs[mv];
        const auto known = std::ranges::find(labels, outcome.labels[mv], &LabelCount::label);
        (known == labels.end() ? labels.emplace_back(LabelCount{outcome.labels[mv]}) : *known).count += intervals;
    }
    for (int cv = 0; cv < count(outcome.cvs); ++cv) {
        const CvState state = outcome.cvs[cv];
        counts.cvs[cv].constrained += isConstrained(state) ? intervals : 0;
        counts.cvs[cv].belowLow += state == CvState::BelowLow ? intervals : 0;
        counts.cvs[cv].aboveHigh += state == CvState::AboveHigh ? intervals : 0;
    }
}

} // namespace

int Tally::countOf(int mv, Label label) const {
    const auto found = std::ranges::find(mvs[mv], label, &LabelCount::label);
    return found == mvs[mv].end() ? 0 : found->count;
}

Tally tally(const Analysis& analysis, Period period, const Controller& controller) {
    period = overlap(period, analysis.period);
    Tally counts{.total = period.length()};
    counts.mvs.resize(controller.mvs.size());
    counts.cvs.resize(controller.cvs.size());
    std::vector<int> intervals(analysis.outcomes.size());
    for (const Analysis::Run& run : analysis.runsIn(period))
        intervals[run.outcome] += overlap(run.period, period).length();
    for (int i = 0; i < count(intervals); ++i) {
        const Outcome& outcome = analysis.outcomes[i];
        if (intervals[i] == 0)
            continue;
        if (outcome.obstacle) {
            counts.skipped += intervals[i];
            counts.obstacles.emplace_back(*outcome.obstacle, intervals[i]);
        } else if (outcome.controllerOff) {
            counts.controllerOff += intervals[i];
        } else {
            addAnalysed(outcome, intervals[i], counts);
        }
    }
    for (auto& labels : counts.mvs)
        std::ranges::sort(labels, {}, [](const LabelCount& entry) { return std::pair(-entry.count, entry.label); });
    std::ranges::stable_sort(counts.obstacles, {}, [](const auto& entry) { return -entry.second; });
    counts.meanObjective = meanObjective(analysis, period);
    addMeanPrices(analysis, period, counts);
    return counts;
}

Warnings tallyWarnings(const Tally& counts) {
    Warnings warnings;
    std::vector<std::string> causes;
    for (const auto& [obstacle, intervals] : counts.obstacles)
        causes.push_back(
            fmt::format("{}{}{} ({})", obstacle.tag, obstacle.tag.empty() ? "" : ": ", obstacle.reason, intervals));
    if (!causes.empty())
        warnings.push_back(fmt::format("{} skipped. {}.", counted(counts.skipped, "interval"), listed(causes)));
    std::vector<std::string> reasons;
    int unresolved = 0;
    for (const auto& [reason, intervals] : counts.unresolved) {
        reasons.push_back(fmt::format("{} ({})", reason, intervals));
        unresolved += intervals;
    }
    if (unresolved > 0)
        warnings.push_back(fmt::format("Unresolved in {}: {}.", counted(unresolved, "interval"), listed(reasons, 3)));
    if (counts.wronglyPriced > 0)
        warnings.push_back(fmt::format("In {} a recorded limit has a shadow price of the wrong sign: the gains, costs "
                                       "or ranks on file are not the ones that ran.",
                                       counted(counts.wronglyPriced, "interval")));
    if (counts.degenerate > 0)
        warnings.push_back(fmt::format("Degenerate in {} ({}), where another explanation may be as valid.",
                                       counted(counts.degenerate, "interval"),
                                       formatPercent(counts.percent(counts.degenerate))));
    return warnings;
}

MvShares sharesOf(const Tally& counts, int mv, const Controller& controller) {
    MvShares shares;
    int onIntent = 0;
    for (const auto& [label, intervals] : counts.mvs[mv]) {
        onIntent += intentOf(label, mv, controller) == Intent::Ideal ? intervals : 0;
        shares.atOwnLimit += label.atOwnLimit() ? intervals : 0;
        shares.outOfService += label.state() == MvState::OutOfService ? intervals : 0;
    }
    if (!controller.mvs[mv].ideal.empty())
        shares.onIntent = onIntent;
    return shares;
}

double shiftBetween(const Tally& a, const Tally& b, int mv) {
    double shift = 0;
    for (const auto& [label, intervals] : a.mvs[mv])
        shift += std::max(0.0, a.percent(intervals) - b.percent(b.countOf(mv, label)));
    return shift;
}

TableRow tableRow(const Tally& counts, int mv, std::optional<Label> current) {
    TableRow row;
    bool shown = false;
    for (int place = 0; place < std::min(3, count(counts.mvs[mv])); ++place) {
        row[place] = counts.mvs[mv][place];
        shown |= counts.mvs[mv][place].label == current;
    }
    if (current && !shown)
        row.back() = {*current, counts.countOf(mv, *current)};
    return row;
}

} // namespace shadowpair
