#include "core/present/review/tally_tables.h"

#include "core/present/common/words.h"

#include <fmt/format.h>

namespace shadowpair::present {
namespace {

Row headedBy(Cell first, Row rest) {
    rest.insert(rest.begin(), std::move(first));
    return rest;
}

} // namespace

Row labelPlaceHeadings() {
    return {withTip("S1", "The most frequent constraint, with its share of the analysed intervals."),
            withTip("S2", "The second most frequent constraint."), withTip("S3", "The third most frequent constraint."),
            withTip("S∞", "The present constraint, when it is none of the three most frequent.")};
}

Cell labelShareCell(const Tally& counts, int mv, LabelCount place, std::optional<Label> current,
                    const Controller& controller) {
    const Intent intent = intentOf(place.label, mv, controller);
    Cell cell = shareCell(counts.percent(place.count), labelText(place.label, controller));
    cell.tip =
        fmt::format("{} {}.\n{}{}.", controller.mvs[mv].name, labelWords(place.label, controller),
                    counted(place.count, "interval"), intent == Intent::Ideal ? ", which is its design intent" : "");
    cell.mark = place.label == current ? markOf(intent) : Mark::None;
    cell.strong = intent == Intent::Ideal;
    return cell;
}

Table pairingTable(const Tally& counts, const Outcome& now, const Controller& controller) {
    Table table{.headings = headedBy("MV", labelPlaceHeadings()), .together = true};
    for (int mv = 0; mv < count(controller.mvs); ++mv) {
        const auto current = now.analysed() ? std::optional(now.labels[mv]) : std::nullopt;
        Row& row = table.rows.emplace_back(1, controller.mvs[mv].name);
        for (const std::optional<LabelCount>& place : tableRow(counts, mv, current))
            row.push_back(place ? labelShareCell(counts, mv, *place, current, controller) : Cell());
    }
    return table;
}

Row mvShareHeadings() {
    return {withTip("On design intent", "The share of time on a constraint that the design intent names."),
            withTip("At limit", "The share of time at its own limit, or clamped."),
            withTip("OOS", "The share of time out of service.")};
}

Row mvShareCells(const Tally& counts, int mv, const Controller& controller) {
    const MvShares shares = sharesOf(counts, mv, controller);
    return {shares.onIntent ? shareCell(counts.percent(*shares.onIntent)) : Cell(),
            shareCell(counts.percent(shares.atOwnLimit)), shareCell(counts.percent(shares.outOfService))};
}

Row cvShareHeadings() {
    return {withTip("At a limit", "The share of time constrained."),
            withTip("LO given up", "The share of time with the low limit given up."),
            withTip("HI given up", "The share of time with the high limit given up."),
            withTip("Mean λ", "The mean shadow price, over the intervals in which it is constrained.")};
}

Row cvShareCells(const Tally& counts, int cv) {
    const CvTally& tallied = counts.cvs[cv];
    return {shareCell(counts.percent(tallied.constrained)), shareCell(counts.percent(tallied.belowLow)),
            shareCell(counts.percent(tallied.aboveHigh)), numberCell(tallied.meanPrice)};
}

Table sharesTable(const Tally& counts, Kind kind, const Controller& controller) {
    const bool ofMvs = kind == Kind::Mv;
    Table table{headedBy(kindName(kind), ofMvs ? mvShareHeadings() : cvShareHeadings())};
    for (int i = 0; i < controller.size(kind); ++i)
        table.rows.push_back(headedBy(controller.variable({kind, i}).name,
                                      ofMvs ? mvShareCells(counts, i, controller) : cvShareCells(counts, i)));
    return table;
}

Table skippedTable(const Tally& counts) {
    Table table{{"Tag that was needed", "Reason", "Intervals", "Of the period"}};
    for (const auto& [obstacle, intervals] : counts.obstacles)
        table.rows.push_back(
            {obstacle.tag, obstacle.reason, countCell(intervals), shareCell(100.0 * intervals / counts.total)});
    return table;
}

Table tagSamplesTable(const TagSet& tags, std::span<const TagSummary> summaries) {
    Table table{{"Tag", "Good", "Bad", "Min", "Max", "Unit", "First", "Last", "Why bad"}};
    for (int i = 0; i < count(summaries); ++i) {
        const Tag& tag = tags.tags[i];
        const TagSummary& summary = summaries[i];
        std::vector<std::string> reasons;
        for (const auto& [reason, samples] : summary.badByReason)
            reasons.push_back(fmt::format("{} ({})", reason, samples));
        const auto timeOf = [&](int row) { return summary.rows.length() > 0 ? tags.clock.iso((*tag.times)[row]) : ""; };
        table.rows.push_back({tag.name, countCell(summary.good), countCell(summary.bad), numberCell(summary.least, 6),
                              numberCell(summary.greatest, 6), tag.unit, timeOf(summary.rows.first),
                              timeOf(summary.rows.end - 1), joined(reasons, ", ")});
    }
    return table;
}

std::string eventCellText(const Event& event, int column, const Controller& model, const History& history) {
    switch (column) {
    case 0: return history.timeWords(event.interval);
    case 1: return eventWords(event, model);
    default: return event.length > 0 ? durationWords(event.length * history.step) : "";
    }
}

Table eventTable(std::span<const Event> events, const Controller& model, const History& history) {
    Table table{Row(eventHeadings.begin(), eventHeadings.end())};
    for (const Event& event : events) {
        Row& row = table.rows.emplace_back();
        for (int column = 0; column < count(eventHeadings); ++column)
            row.emplace_back(eventCellText(event, column, model, history));
    }
    return table;
}

} // namespace shadowpair::present
