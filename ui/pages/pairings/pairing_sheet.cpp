#include "ui/pages/pairings/pairing_sheet.h"

#include "core/analysis/highlights.h"
#include "core/present/common/naming.h"
#include "core/present/common/words.h"
#include "core/present/review/cautions.h"
#include "core/present/review/tally_tables.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/pages/variables/variable_cells.h"

#include <fmt/format.h>

namespace shadowpair::pages {
namespace {

Cell nameCell(const StudyDocument& document, VariableRef variable) {
    return {.text = qt(document.shownModel().variable(variable).name),
            .tip = qt(describedName(document.model().variable(variable))),
            .strong = true};
}

/// Returns the MV's ideal labels if it is off them, and otherwise a blank.
Cell intentCell(const Snapshot& now, int mv) {
    const Controller& controller = now.controller;
    if (!now.answered() || intentOf(now.explanation.pairing.labels[mv], mv, controller) != Intent::NotIdeal)
        return {};
    std::vector<std::string> meanings;
    for (const std::string& ideal : controller.mvs[mv].ideal)
        if (const auto label = parseLabel(ideal, controller))
            meanings.push_back(labelWords(*label, controller));
    return {.text = qt(joined(controller.mvs[mv].ideal, " or ")),
            .tip = qt(fmt::format("By design, {} {}.", controller.mvs[mv].name, joined(meanings, ", or "))),
            .background = theme::tint(theme::good(), 0.14)};
}

void addHeadings(std::vector<Heading>& headings, const present::Row& more, const QString& prefix = {}) {
    for (const Heading& heading : windowHeadings(more))
        headings.push_back({prefix + heading.text, heading.tip});
}

void addPlaceHeadings(PairingSheet& sheet, const QString& prefix) {
    const int first = count(sheet.headings);
    addHeadings(sheet.headings, present::labelPlaceHeadings(), prefix);
    for (int column = first; column < count(sheet.headings); ++column)
        sheet.wideColumns.push_back(column);
}

/// Appends cells that sort by their figures, with blanks below them all.
void addFigures(CellRow& row, const present::Row& figures) {
    for (Cell& cell : windowRow(figures)) {
        cell.order = cell.order.value_or(-infinity);
        row.push_back(std::move(cell));
    }
}

void addDoubts(present::Cell& cell, const Snapshot& now, int mv) {
    if (const Pair* pair = now.explanation.pairOfMv(mv))
        for (const Doubt& doubt : doubtsAbout(*pair, now.controller)) {
            cell.text += doubt.kind == DoubtKind::Opposing ? " ⇅" : " ≈";
            cell.tip += "\n" + doubt.sentence;
        }
    if (now.doubt) {
        cell.text += " ?";
        cell.tip += "\n" + doubtfulIntervalWords(*now.doubt, now.controller);
    }
}

void addPlaces(PairingSheet& sheet, const Tally& counts, const Snapshot& now, int mv, MvLabel::Of run) {
    const auto current = now.answered() ? std::optional(now.explanation.pairing.labels[mv]) : std::nullopt;
    CellRow& row = sheet.rows.back();
    for (const std::optional<LabelCount>& place : tableRow(counts, mv, current)) {
        present::Cell cell;
        if (place) {
            cell = present::labelShareCell(counts, mv, *place, current, now.controller);
            cell.tip += " Click to step through them.";
            if (place->label == current)
                addDoubts(cell, now, mv);
            sheet.labels.back().resize(row.size());
            sheet.labels.back().emplace_back(MvLabel{mv, place->label, run});
        }
        addFigures(row, {cell});
        if (cell.mark == Mark::NotIdeal)
            row.back().background = theme::tint(theme::caution(), 0.2);
    }
}

void addPresent(PairingSheet& sheet, const Snapshot& now, int mv) {
    const Mv& variable = now.controller.mvs[mv];
    const Explanation& explanation = now.explanation;
    const Label label = explanation.pairing.labels[mv];
    const Pair* pair = explanation.pairOfMv(mv);
    Cell move = numberCell(explanation.moves[mv]);
    move.text = qt(moveWords(explanation.moves[mv], variable.unit));
    CellRow& row = sheet.rows.back();
    row.insert(row.end(),
               {labelCell(now, mv), textCell(labelWords(label, now.controller)), move,
                numberCell(explanation.mvTargets[mv], 5),
                textCell(pair == nullptr ? "" : (pair->margin ? preferenceWords(pair->preference) : "forced"))});
    sheet.labels.back().assign(row.size(), MvLabel{mv, label});
}

void addMvHeadings(PairingSheet& sheet, const TimeCursor& cursor) {
    std::vector<Heading>& headings = sheet.headings = {{"MV"}};
    if (cursor.comparison() != nullptr) {
        addPlaceHeadings(sheet, "A: ");
        addPlaceHeadings(sheet, "B: ");
        headings.push_back({"Shift", "The share of time that went to other constraints from A to B."});
    } else if (cursor.tally() != nullptr) {
        addPlaceHeadings(sheet, {});
        addHeadings(headings, present::mvShareHeadings());
    } else {
        headings.insert(
            headings.end(),
            {{"Constraint"}, {"What it does"}, {"Move"}, {"Target"}, {"Pair", "How well the MV suits its CV."}});
        sheet.wideColumns = {2};
    }
    if (cursor.comparison() == nullptr)
        headings.push_back({"Design intent", "It is shown for an MV that is off it now."});
}

} // namespace

PairingSheet pairingSheet(const Study& study, const std::vector<int>& mvs) {
    const StudyDocument& document = study.document();
    const TimeCursor& cursor = study.timeCursor();
    PairingSheet sheet;
    addMvHeadings(sheet, cursor);
    const Comparison* comparison = cursor.comparison();
    const bool supposing = study.results().whatIfRun() != nullptr;
    for (const int mv : mvs) {
        sheet.rows.push_back({nameCell(document, {Kind::Mv, mv})});
        sheet.labels.emplace_back();
        if (comparison != nullptr) {
            using enum MvLabel::Of;
            addPlaces(sheet, comparison->first, cursor.snapshotWithoutWhatIf(), mv, supposing ? WithoutWhatIf : Actual);
            addPlaces(sheet, comparison->second, cursor.shownSnapshot(), mv, supposing ? WhatIf : Actual);
            sheet.rows.back().push_back(percentCell(shiftBetween(comparison->first, comparison->second, mv)));
        } else if (cursor.tally() != nullptr) {
            addPlaces(sheet, *cursor.tally(), cursor.shownSnapshot(), mv, MvLabel::Of::Actual);
            addFigures(sheet.rows.back(), present::mvShareCells(*cursor.tally(), mv, document.shownModel()));
        } else {
            addPresent(sheet, cursor.shownSnapshot(), mv);
        }
        if (comparison == nullptr)
            sheet.rows.back().push_back(intentCell(cursor.shownSnapshot(), mv));
        sheet.labels.back().resize(sheet.headings.size());
        fadeIfStale(cursor, sheet.rows.back());
    }
    // S∞ stays while any MV has a rarer constraint, or it would come and go as the cursor moves.
    const bool keepsLast = comparison == nullptr && cursor.tally() != nullptr && std::ranges::any_of(mvs, [&](int mv) {
                               return cursor.tally()->mvs[mv].size() >= sheet.wideColumns.size();
                           });
    for (const int column : sheet.wideColumns)
        if (!mvs.empty() && !keepsLast &&
            std::ranges::all_of(sheet.rows, [&](const CellRow& row) { return row[column].text.isEmpty(); }))
            sheet.emptyColumns.push_back(column);
    const int last = count(sheet.headings) - 1;
    if (comparison == nullptr && !hasIntent(document.model())) {
        sheet.emptyColumns.push_back(last);
        if (cursor.tally() != nullptr)
            sheet.emptyColumns.push_back(sheet.wideColumns.back() + 1);
    }
    // The intent, or large type, leaves no space for a column of zeros.
    if (comparison == nullptr && cursor.tally() != nullptr && (theme::isPresenting() || hasIntent(document.model())) &&
        std::ranges::all_of(sheet.rows, [&](const CellRow& row) { return row[last - 1].order == 0; }))
        sheet.emptyColumns.push_back(last - 1);
    return sheet;
}

std::string groupOf(const Mv& mv) {
    return mv.site.subcontrollers.empty() ? "No subcontroller" : joined(mv.site.subcontrollers, ", ");
}

void addGroupRows(PairingSheet& sheet, std::vector<int>& mvs, const TimeCursor& cursor) {
    const Controller& now = cursor.snapshot().controller;
    for (int row = count(mvs) - 1; row >= 0; --row) {
        const Mv& mv = now.mvs[mvs[row]];
        if (row > 0 && groupOf(now.mvs[mvs[row - 1]]) == groupOf(mv))
            continue;
        const std::vector<std::string>& groups = mv.site.subcontrollers;
        const bool off = !groups.empty() && std::ranges::all_of(groups, [&](const std::string& name) {
            return now.switchedOff.contains(name);
        });
        CellRow heading(sheet.headings.size(), {.background = theme::tint(theme::accent(), 0.16), .strong = true});
        heading[0].text = qt(groupOf(mv)) + (off ? " (off)" : "");
        sheet.rows.insert(sheet.rows.begin() + row, std::move(heading));
        sheet.labels.emplace(sheet.labels.begin() + row, sheet.headings.size());
        mvs.insert(mvs.begin() + row, -1);
    }
}

PairingSheet cvSheet(const Study& study) {
    constexpr int firstShare = 2;
    constexpr int eachSide = 4;
    const TimeCursor& cursor = study.timeCursor();
    const Comparison* comparison = cursor.comparison();
    PairingSheet sheet{.headings = {{"CV"}, {"Now"}},
                       .wideColumns = comparison != nullptr ? std::vector{1} : std::vector{1, 2, 3, 4, 5}};
    for (const QString& prefix : comparison != nullptr ? QStringList{"A: ", "B: "} : QStringList{""})
        addHeadings(sheet.headings, present::cvShareHeadings(), prefix);
    for (int cv = 0; cv < count(study.document().model().cvs); ++cv) {
        CellRow row{nameCell(study.document(), {Kind::Cv, cv}), cvStatusCell(cursor.shownSnapshot(), cv)};
        addFigures(row, present::cvShareCells(comparison != nullptr ? comparison->first : *cursor.tally(), cv));
        if (comparison != nullptr)
            addFigures(row, present::cvShareCells(comparison->second, cv));
        fadeIfStale(cursor, row);
        sheet.rows.push_back(std::move(row));
    }
    // To save width, a comparison hides the columns that are 0 for every CV on both sides.
    for (int column = firstShare; comparison != nullptr && column < firstShare + eachSide; ++column)
        if (std::ranges::all_of(sheet.rows, [&](const CellRow& row) {
                return row[column].order == 0 && row[column + eachSide].order == 0;
            }))
            sheet.emptyColumns.insert(sheet.emptyColumns.end(), {column, column + eachSide});
    return sheet;
}

} // namespace shadowpair::pages
