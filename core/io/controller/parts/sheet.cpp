#include "core/io/controller/parts/sheet.h"

#include "core/controller/field.h"

#include <QRegularExpression>
#include <fmt/format.h>

namespace shadowpair::controller_files {
namespace {

/// A wrong separator leaves numbers and column names joined to their neighbours.
std::int64_t separatorScore(const TextTable& table) {
    std::int64_t score = 0;
    for (const TextRow& row : table)
        if (row.size() > 1)
            score += 1 + 4 * std::ranges::count_if(row, [](const std::string& cell) {
                             return looksNumeric(cell) || findField(cell).has_value();
                         });
    return score;
}

char likeliestSeparator(std::string_view text) {
    const std::string_view start = text.substr(0, 1 << 16);
    return std::ranges::max({'\t', ';', ',', '|'}, {},
                            [&](char mark) { return separatorScore(splitTable(start, mark)); });
}

} // namespace

bool looksLikeUnit(std::string_view cell) {
    static const QRegularExpression unit(
        R"(^[\[(].*[\])]$|[%°$€]|^\w{1,5}/\w{1,3}$|^(deg ?[CF]|[km]?pa|m?bar[ag]?|psi[ag]?|ppmw?|[km]w|rpm|m?bpd|[tg]p[hdm])$)",
        QRegularExpression::CaseInsensitiveOption | QRegularExpression::UseUnicodePropertiesOption);
    return unit.match(QString::fromUtf8(cell.data(), std::ssize(cell))).hasMatch();
}

bool isAnnotation(std::string_view title) {
    return title.empty() || isDash(title) ||
           isOneOf(joined(splitAtAny(title, " .:()[]"), " "),
                   "description,descriptions,desc,unit,units,uom,eu,eng unit,eng units,engineering unit,"
                   "engineering units,note,notes,comment,comments,remarks");
}

bool isRowNumberTitle(std::string_view title) {
    return isOneOf(title, "#,no,no.,nr,nr.,index,idx,id,row,number");
}

std::string_view TableSheet::calculated(const Row& row, int column) const {
    if (row[column] == uncalculatedFormula)
        throw InputError(at(row, column), "This cell's formula was never calculated. Open the workbook in a "
                                          "spreadsheet, recalculate it and save it.");
    return row[column];
}

TableSheet sheetOfText(std::string_view text, const std::string& file) {
    const std::string_view firstLine = text.substr(0, text.find_first_of("\r\n"));
    const std::string_view hint = firstLine.substr(firstLine.starts_with('"') ? 1 : 0, 5);
    const bool named = hint.size() == 5 && equalIgnoringCase(hint.substr(0, 4), "sep=");
    if (named)
        text.remove_prefix(firstLine.size());
    const char separator = named ? hint.back() : likeliestSeparator(text);
    return sheetOfCells(splitTable(text, separator), file, separator);
}

TableSheet sheetOfCells(TextTable cells, const std::string& file, char separator) {
    TableSheet sheet{file, separator};
    int line = 0;
    for (TextRow& texts : cells) {
        TableSheet::Row row{++line, std::move(texts)};
        for (std::string& cell : row.cells) {
            if (separator != 0) {
                line += static_cast<int>(std::ranges::count(cell, '\n'));
                cell = std::string(withoutFormulaGuard(cell));
            }
            cell = std::string(trimmed(cell));
        }
        if (row.filled() > 0)
            sheet.rows.push_back(std::move(row));
    }
    return sheet;
}

TableSheet sheetOfWorkbook(Workbook& workbook, int index, const std::string& file) {
    TableSheet sheet =
        sheetOfCells(workbook.sheetTable(index), fmt::format("{}, sheet {}", file, workbook.sheetNames()[index]));
    sheet.name = workbook.sheetNames()[index];
    int width = 0;
    for (const TableSheet::Row& row : sheet.rows)
        width = std::max(width, count(row.cells));
    for (const MergedRange& range : workbook.mergedRanges(index)) {
        auto row = std::ranges::lower_bound(sheet.rows, range.firstRow + 1, {}, &TableSheet::Row::line);
        if (row == sheet.rows.end() || row->line != range.firstRow + 1 || (*row)[range.firstColumn].empty())
            continue;
        const std::string text((*row)[range.firstColumn]);
        // Words across several columns are a title, or the name of a group.
        const int end =
            looksNumeric(text) && row->filled() > 1 ? std::min(range.lastColumn + 1, width) : range.firstColumn + 1;
        for (; row != sheet.rows.end() && row->line <= range.lastRow + 1; ++row) {
            row->cells.resize(std::max(count(row->cells), end));
            for (int column = range.firstColumn; column < end; ++column)
                row->cells[column] = text;
        }
    }
    return sheet;
}

DecimalMark decideDecimalMark(const TableSheet& sheet, int headerRow, const std::vector<int>& columns,
                              Warnings& warnings) {
    // A workbook's own numbers have a point, but it may keep others as text.
    const bool inWorkbook = sheet.separator == 0;
    auto decided = inWorkbook ? std::optional(DecimalMark::Point) : std::nullopt;
    std::string_view witness;
    std::string_view doubtful;
    Location doubtfulPlace;
    for (const TableSheet::Row& row : sheet.below(headerRow)) {
        for (const int column : columns) {
            const std::string_view cell = row[column];
            const std::string figures = withPlainSign(cell);
            const auto mark = decimalMarkOf(figures);
            if (inWorkbook && (mark || cell.find(',') == std::string_view::npos))
                continue;
            if (mark && decided && mark != decided)
                throw InputError(sheet.at(row, column),
                                 fmt::format("{} has another decimal mark than {} before it. Use one mark throughout.",
                                             inQuotes(cell), inQuotes(witness)));
            if (mark && !decided) {
                decided = mark;
                witness = cell;
            } else if (!mark && doubtful.empty() && parseNumber(figures) != parseNumber(figures, DecimalMark::Comma)) {
                doubtful = cell;
                doubtfulPlace = sheet.at(row, column);
            }
        }
    }
    const bool hasComma = doubtful.find(',') != std::string_view::npos;
    const auto readWith = [&](DecimalMark with) {
        return exactNumber(parseNumber(withPlainSign(doubtful), with).value_or(0));
    };
    // Where commas separate the cells the mark is a point, and so it is wherever nothing suggests a comma.
    const bool mayBeComma = sheet.separator != ',' && (hasComma || sheet.separator == ';');
    if (!doubtful.empty() && mayBeComma && (inWorkbook || !decided))
        throw InputError(doubtfulPlace,
                         fmt::format("{} is ambiguous: it could be read two ways, as {} or as {}. Write it without a "
                                     "thousands separator, or else {}.",
                                     inQuotes(doubtful), readWith(DecimalMark::Point), readWith(DecimalMark::Comma),
                                     inWorkbook ? "as a number, not as text" : "with a fourth decimal"));
    const DecimalMark mark = decided.value_or(DecimalMark::Point);
    if (!doubtful.empty() && hasComma == (mark == DecimalMark::Point))
        warnings.push_back(
            describe(doubtfulPlace, fmt::format("{} could be read two ways, and is read as {}. Check such numbers.",
                                                inQuotes(doubtful), readWith(mark))));
    return mark;
}

void checkRowLengths(const TableSheet& sheet, int headerRow, Warnings& warnings) {
    const TableSheet::Row& header = sheet.rows[headerRow];
    int width = count(header.cells);
    while (header[width - 1].empty())
        --width;
    bool othersAreFull = true;
    for (const TableSheet::Row& row : sheet.below(headerRow)) {
        for (int column = width; column < count(row.cells); ++column)
            if (!row[column].empty())
                throw InputError(sheet.at(row, column),
                                 fmt::format("{} stands beyond the header's last column.", inQuotes(row[column])));
        if (count(row.cells) < width && &row == &sheet.rows.back() && othersAreFull && sheet.separator != 0)
            warnings.push_back(describe({sheet.file, row.line}, "The last row is short: the file may be cut off."));
        othersAreFull = othersAreFull && count(row.cells) >= width;
    }
}

} // namespace shadowpair::controller_files
