#include "core/io/historian/rows/raw_table.h"

#include "core/io/historian/rows/long_rows.h"
#include "core/io/historian/rows/outliers.h"
#include "core/io/historian/rows/table_rows.h"

#include <fmt/format.h>

namespace shadowpair::historian {

void RowNotes::leaveOut(Location where, std::string cause) {
    constexpr std::size_t mostListed = 100;
    ++leftOutCount;
    if (leftOut.size() < mostListed)
        leftOut.push_back({std::move(where), std::move(cause)});
}

void RowNotes::append(const RowNotes& more) {
    for (const LeftOutRow& row : more.leftOut)
        leaveOut({row.where.file, lines + row.where.line, row.where.column}, row.cause);
    leftOutCount += more.leftOutCount - std::ssize(more.leftOut);
    for (std::size_t order = 0; order < dateProofs.size(); ++order)
        if (const auto& proof = more.dateProofs[order]; proof && !dateProofs[order])
            dateProofs[order] = {lines + proof->line, proof->text};
    unknownQualityCodes.insert(more.unknownQualityCodes.begin(), more.unknownQualityCodes.end());
    if (otherMarkExample.empty())
        otherMarkExample = more.otherMarkExample;
    cutShort = cutShort || more.cutShort;
    if (more.lineWithNote && !lineWithNote)
        lineWithNote = lines + *more.lineWithNote;
    lines += more.lines;
}

RawTable readRows(const Sheet& sheet, Shape& shape, const ReadContext& context) {
    const auto read = shape.layout == Layout::Long ? readLongRows : readTableRows;
    RawTable table = read(sheet, shape, context);
    if (!shape.decimalMarkCertain && !table.notes.otherMarkExample.empty()) {
        shape.decimalMark = shape.decimalMark == DecimalMark::Point ? DecimalMark::Comma : DecimalMark::Point;
        shape.decimalMarkCertain = true;
        shape.doubtfulNumber = decimalMarkOf(table.notes.otherMarkExample) ? "" : table.notes.otherMarkExample;
        table = {};
        table = read(sheet, shape, context);
    }
    table.layout = shape.layout;
    const DateOrder order =
        context.options.dateOrder.value_or(table.notes.dateProofs[1] ? DateOrder::MonthFirst : DateOrder::DayFirst);
    if (const auto period = periodWithoutStrays(table, order)) {
        // Rows don't keep their lines, so it takes a second reading to name those of the strays.
        Shape bounded = shape;
        bounded.plausible = period;
        bounded.plausibleOrder = order;
        table = {};
        table = read(sheet, bounded, context);
        table.layout = shape.layout;
    }
    table.file = sheet.source.file();
    table.namedAfterFile = shape.namedAfterFile;
    markSentinels(table, context.texts);
    if (table.notes.lineWithNote)
        table.warnings.push_back(
            fmt::format("Cells beside the table, as in row {}, have no name over them and are not read.",
                        *table.notes.lineWithNote));
    table.warnings.insert(table.warnings.begin(), shape.warnings.begin(), shape.warnings.end());
    if (!shape.doubtfulNumber.empty())
        table.warnings.push_back(
            fmt::format("Nothing tells decimal marks from marks of thousands, so {} is read as {}. "
                        "If that is wrong, set \"decimal_mark\" in a tag map.",
                        inQuotes(shape.doubtfulNumber),
                        exactNumber(parseNumber(shape.doubtfulNumber, shape.decimalMark).value_or(0))));
    if (!table.notes.otherMarkExample.empty())
        table.warnings.push_back(fmt::format("Numbers are read with a decimal {}, so those like {} are bad samples.",
                                             shape.decimalMark == DecimalMark::Point ? "point" : "comma",
                                             inQuotes(table.notes.otherMarkExample)));
    if (table.notes.cutShort)
        table.warnings.emplace_back(
            "The export was cut short: it says \"Resize to show all values\". Enlarge the range "
            "in the spreadsheet and export again.");
    return table;
}

} // namespace shadowpair::historian
