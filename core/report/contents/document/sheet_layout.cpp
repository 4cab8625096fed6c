#include "core/report/contents/document/sheet_layout.h"

#include "core/controller/matrix.h"

#include <QStringList>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace shadowpair::report {
namespace {

constexpr double sheetCellMargin = 3;
constexpr double narrowestSheetColumn = 11;
constexpr double widestInnerColumn = 36;
constexpr double widestLastColumn = 76; ///< holds a SHA-256 hash

/// The reader's fonts are not known, so this errs on the wide side.
double sheetWidthOf(const QString& line) {
    constexpr char16_t firstWideLetter = 0x2E80; // Chinese, Japanese and Korean
    const auto wide = std::ranges::count_if(line, [](QChar letter) { return letter.unicode() >= firstWideLetter; });
    return 1.1 * static_cast<double>(line.size() + wide);
}

double wantedWidth(const Table& table, int column) {
    double widest = sheetWidthOf(QString::fromStdString(table.headings[column].text));
    for (const std::vector<Cell>& row : table.rows)
        if (column < count(row) && !row[column].spans)
            for (const QString& line : QString::fromStdString(row[column].text).split('\n'))
                widest = std::max(widest, sheetWidthOf(line));
    return std::min(widest + sheetCellMargin,
                    column + 1 < count(table.headings) ? widestInnerColumn : widestLastColumn);
}

} // namespace

Table spreadOut(const Table& table) {
    Table spread{.rows = std::vector<std::vector<Cell>>(table.rows.size()), .matrix = table.matrix};
    for (int column = 0; column < count(table.headings); ++column) {
        const bool parted = std::ranges::any_of(table.rows, [&](const std::vector<Cell>& row) {
            return column < count(row) && row[column].percent && !row[column].text.empty();
        });
        spread.headings.push_back(table.headings[column]);
        if (parted)
            spread.headings.emplace_back("Share");
        for (int row = 0; row < count(table.rows); ++row) {
            if (column >= count(table.rows[row]))
                continue;
            Cell cell = table.rows[row][column];
            if (cell.mark != Mark::None)
                cell.text.insert(0, std::string(lookOf(cell.mark).shape) + " ");
            const auto share = parted ? std::exchange(cell.percent, std::nullopt) : std::nullopt;
            spread.rows[row].push_back(cell);
            if (parted && !cell.spans)
                spread.rows[row].push_back(share ? shareCell(*share) : Cell());
        }
    }
    return spread;
}

SheetColumns::SheetColumns(const std::vector<Table>& tables) {
    for (const Table& table : tables)
        m_mostColumns = std::max(m_mostColumns, count(table.headings));
    m_widths.assign(m_mostColumns, narrowestSheetColumn);
    for (const Table& table : tables)
        for (int column = 0; column < count(table.headings); ++column)
            if (!runsOn(table, column))
                m_widths[column] = std::max(m_widths[column], wantedWidth(table, column));
    double shortfall = 0;
    for (const Table& table : tables)
        if (const int last = count(table.headings) - 1; runsOn(table, last))
            shortfall = std::max(shortfall, wantedWidth(table, last) - widthOf(last, m_mostColumns - 1));
    if (shortfall > 0)
        m_widths.push_back(shortfall);
}

bool SheetColumns::runsOn(const Table& table, int column) const {
    return column + 1 == count(table.headings) && column + 1 < m_mostColumns && !table.figures(column);
}

double SheetColumns::widthOf(int first, int last) const {
    return std::reduce(m_widths.begin() + first, m_widths.begin() + last + 1);
}

int SheetColumns::lastOf(const Table& table, int column) const {
    return runsOn(table, column) ? count(m_widths) - 1 : column;
}

int SheetColumns::linesOf(const std::string& text, int first, int last) const {
    constexpr double rounding = 0.01;
    const double space = widthOf(first, last) - sheetCellMargin + rounding;
    int lines = 0;
    for (const QString& line : QString::fromStdString(text).split('\n'))
        lines += std::max(1, static_cast<int>(std::ceil(sheetWidthOf(line) / space)));
    return lines;
}

} // namespace shadowpair::report
