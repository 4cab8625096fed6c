#include "core/io/historian/files/workbook_sheets.h"

#include "core/io/historian/forms/rewriting.h"
#include "core/io/text/files.h"
#include "core/io/text/workbook.h"

#include <fmt/format.h>

namespace shadowpair::historian {
namespace {

struct SheetReading {
    std::string name;
    Sheet sheet;
    RawTable table;
    bool hidden = false;
    std::int64_t samples = 0;
    std::int64_t goodSamples = 0; ///< a log of events has no good samples
};

bool belongsWith(const RawTable& table, const RawTable& main, const KnownNames& known) {
    if (table.layout == main.layout && (table.layout == Layout::Single || table.layout == Layout::Long))
        return true;
    std::unordered_set<std::string_view> names;
    for (const RawTag& tag : main.tags)
        names.insert(tag.name);
    return std::ranges::all_of(table.tags, [&](const RawTag& tag) { return names.contains(tag.name); }) ||
           std::ranges::any_of(table.tags, [&](const RawTag& tag) { return known.match(tag.name); });
}

void chooseSheets(std::vector<SheetReading>& readings, const KnownNames& known, bool named, WorkbookSheets& sheets) {
    const auto rank = [&](const SheetReading& reading) {
        return std::tuple(
            !reading.hidden,
            std::ranges::any_of(reading.table.tags, [&](const RawTag& tag) { return known.match(tag.name); }),
            reading.goodSamples, reading.samples);
    };
    const auto main = std::ranges::max_element(readings, {}, rank);
    std::rotate(readings.begin(), main, main + 1);
    std::vector<std::string> others;
    std::vector<std::string> hidden;
    for (SheetReading& reading : readings) {
        if (reading.hidden && !readings.front().hidden) {
            hidden.push_back(inQuotes(reading.name));
        } else if (!sheets.tables.empty() && !belongsWith(reading.table, sheets.tables.front(), known)) {
            others.push_back(inQuotes(reading.name));
        } else {
            sheets.chosen.push_back(reading.sheet);
            sheets.chosenNames.push_back(reading.name);
            sheets.tables.push_back(std::move(reading.table));
        }
    }
    for (std::size_t i = 0; sheets.tables.size() > 1 && i < sheets.tables.size(); ++i)
        if (sheets.tables[i].layout == Layout::Single)
            sheets.tables[i].tags.front().name = sheets.chosenNames[i];
    for (const auto& [which, names] : {std::pair{"Other", &others}, {"Hidden", &hidden}})
        if (!names->empty())
            sheets.tables.front().warnings.push_back(
                fmt::format("{} sheets hold times too, but are not read: {}. Choose a sheet to read one of them.",
                            which, listed(*names)));
    if (readings.front().hidden && sheets.names.size() > 1 && !named)
        sheets.tables.front().warnings.emplace_back(
            "No sheet that is shown holds a history, so this hidden one is read.");
}

constexpr const char* uncalculatedAdvice =
    "Some formulas have no saved result. Open the workbook in a spreadsheet, let it calculate, and save it.";

SheetReading readWorkbookSheet(Workbook& workbook, int index, const Sheet& sheet, const KnownNames& known,
                               const ReadContext& context, bool& shaped) {
    const bool uncalculated = sheet.source.memory()->find(uncalculatedFormula) != std::string::npos;
    try {
        Understanding found =
            understand(sheet, readHead(sheet, context.options), context.options, known, context.progress);
        shaped = true;
        SheetReading reading{workbook.sheetNames()[index], sheet, readRows(found.sheet, found.shape, context),
                             workbook.isHidden(index)};
        for (const RawTag& tag : reading.table.tags) {
            reading.samples += tag.samples.size();
            reading.goodSamples +=
                workbook.sheetNames().size() > 1 ? summarise({.samples = tag.samples}, context.texts).good : 0;
        }
        if (reading.samples == 0)
            throw InputError({sheet.source.file()}, "No row has a time and a value.");
        if (uncalculated)
            reading.table.warnings.push_back(fmt::format("{} Until then they are bad samples.", uncalculatedAdvice));
        return reading;
    } catch (const InputError& error) {
        if (!uncalculated)
            throw;
        throw InputError(error.where(), fmt::format("{} {}", uncalculatedAdvice, error.cause()));
    }
}

} // namespace

WorkbookSheets readWorkbookSheets(const ByteSource& source, const KnownNames& known, const ReadContext& context) {
    Workbook workbook(source.file(), source.bytes(0, source.size()), [&] { context.progress.check(); });
    WorkbookSheets sheets{workbook.sheetNames()};
    const std::string& wanted = context.options.sheet;
    std::vector<SheetReading> readings;
    std::optional<Sheet> largest;
    Warnings damaged; // the faults of sheets that start as histories do
    for (int i = 0; i < count(sheets.names); ++i) {
        const std::string& name = sheets.names[i];
        if (!wanted.empty() && !equalIgnoringCase(name, wanted))
            continue;
        const std::string place =
            sheets.names.size() > 1 ? fmt::format("{}, sheet {}", source.file(), inQuotes(name)) : source.file();
        const Sheet cells{{place, workbook.sheetText(i)}, stemOf(source.file()), true, workbook.countsFrom1904()};
        const Sheet sheet = withMergedCellsFilled(cells, workbook.mergedRanges(i), context.progress);
        bool shaped = false;
        try {
            readings.push_back(readWorkbookSheet(workbook, i, sheet, known, context, shaped));
        } catch (const InputError& error) {
            if (shaped)
                damaged.push_back(error.asWarning());
            if (!largest || sheet.source.size() > largest->source.size()) {
                largest = sheet;
                sheets.problem = error;
            }
        }
    }
    if (readings.empty() && !largest)
        throw InputError({source.file()}, fmt::format("There is no sheet {}. The workbook has {}.", inQuotes(wanted),
                                                      listed(sheets.names)));
    if (readings.empty()) {
        sheets.chosen = {*largest};
        return sheets;
    }
    chooseSheets(readings, known, !wanted.empty(), sheets);
    Warnings& warnings = sheets.tables.front().warnings;
    for (const std::string& cause : damaged)
        warnings.push_back("A sheet is not read: " + cause);
    if (sheets.problem && largest && largest->source.size() > sheets.chosen.front().source.size() &&
        std::ranges::count(damaged, sheets.problem->asWarning()) == 0)
        warnings.push_back(fmt::format("A larger sheet is not read: {}", sheets.problem->asWarning()));
    sheets.problem.reset();
    return sheets;
}

} // namespace shadowpair::historian
