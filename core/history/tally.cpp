#include "core/history/tally.h"

namespace shadowpair {
namespace {

void addMeanPrices(const Analysis& analysis, Period period, Tally& counts) {
    std::vector<double> sums(counts.cvs.size());
    std::vector<int> priced(counts.cvs.size());
    std::vector<int> constrained(counts.cvs.size() + 1);
    for (const Analysis::Run& run : analysis.runsIn(period)) {
        const Outcome& outcome = analysis.outcomes[run.outcome];
        if (outcome.whyUnresolved)
            continue;
        int found = 0;
        for (int cv = 0; const CvState state : outcome.cvs) { // a branch here would be unpredictable
            constrained[found] = cv++;
            found += isConstrained(state) ? 1 : 0;
        }
        const int length = overlap(run.period, period).length();
        for (int k = 0; k < found; ++k) {
            sums[constrained[k]] += static_cast<double>(analysis.prices[run.firstPrice + k]) * length;
            priced[constrained[k]] += length;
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

/// `intervals` contains the number of intervals that have each outcome.
void addLabels(const Analysis& analysis, std::span<const int> intervals, Tally& counts) {
    const auto codes = static_cast<std::size_t>(Label::codeCount(count(counts.cvs)));
    std::vector<int> byCode(codes * counts.mvs.size());
    for (int i = 0; i < count(intervals); ++i)
        for (int mv = 0; intervals[i] > 0 && mv < count(analysis.outcomes[i].labels); ++mv)
            byCode[mv * codes + analysis.outcomes[i].labels[mv].code()] += intervals[i];
    for (int mv = 0; mv < count(counts.mvs); ++mv) {
        for (std::size_t code = 0; code < codes; ++code)
            if (const int times = byCode[mv * codes + code]; times > 0)
                counts.mvs[mv].push_back({Label::fromCode(static_cast<int>(code)), times});
        std::ranges::stable_sort(counts.mvs[mv], std::greater(), &LabelCount::count);
    }
}

void addAnalysed(const Outcome& outcome, int intervals, Tally& counts) {
    counts.analysed += intervals;
    counts.degenerate += outcome.degenerate ? intervals : 0;
    counts.wronglyPriced += outcome.wronglyPriced ? intervals : 0;
    counts.relaxed += outcome.relaxed() ? intervals : 0;
    counts.tied += outcome.tied ? intervals : 0;
    if (outcome.doubt) {
        counts.doubtful += intervals;
        counts.doubts[*outcome.doubt] += intervals;
    }
    for (const auto& [variable, side, above] : outcome.missed)
        (side == Side::Target ? counts.missedTargets[variable]
                              : (above ? counts.cvs[variable.index].aboveHigh : counts.cvs[variable.index].belowLow)) +=
            intervals;
    if (outcome.whyUnresolved)
        counts.unresolved[*outcome.whyUnresolved] += intervals;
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

int Tally::timesGivenUp(Label limit) const {
    if (limit.side() != Side::Target)
        return limit.side() == Side::Low ? cvs[limit.cv()].belowLow : cvs[limit.cv()].aboveHigh;
    const auto found = missedTargets.find(limit.variable());
    return found == missedTargets.end() ? 0 : found->second;
}

std::vector<Label> Tally::givenUp() const {
    std::vector<Label> limits;
    for (int cv = 0; cv < count(cvs); ++cv)
        for (const Label limit : {Label(cv, Side::High), Label(cv, Side::Low)})
            if (timesGivenUp(limit) > 0)
                limits.push_back(limit);
    for (const auto& [variable, intervals] : missedTargets)
        limits.emplace_back(GivenUpLimit{variable, Side::Target});
    return limits;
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
    addLabels(analysis, intervals, counts);
    std::ranges::stable_sort(counts.obstacles, {}, [](const auto& entry) { return -entry.second; });
    counts.meanObjective = meanObjective(analysis, period);
    addMeanPrices(analysis, period, counts);
    return counts;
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
