#include "core/io/historian/historian_file.h"

#include "core/io/controller/file_kind.h"
#include "core/io/historian/forms/rewriting.h"
#include "core/io/historian/local_time.h"
#include "core/io/historian/namesakes.h"
#include "core/io/historian/rows/raw_table.h"
#include "core/io/historian/store.h"
#include "core/io/historian/text/byte_source.h"
#include "core/io/historian/text/source_hashes.h"
#include "core/io/historian/times/assembly.h"
#include "core/io/text/encoding.h"
#include "core/io/text/files.h"
#include "core/io/text/located.h"
#include "core/io/text/workbook.h"

#include <fmt/format.h>

#include <system_error>

namespace shadowpair {

using namespace historian;

namespace {

struct WorkbookSheets {
    std::vector<std::string> names; ///< the names of all the workbook's sheets
    std::vector<Sheet> chosen;      ///< the sheet with the most data first; only the largest, if none is a history
    std::vector<std::string> chosenNames;
    std::vector<RawTable> tables;
    std::optional<InputError> problem; ///< why no sheet is a history
};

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

/// Reads the sheet that the options name. Without one, it reads the sheet with the most data, and any others with the
/// same tags or with a controller's variables.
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

std::vector<RawTable> readUnpackedTables(const ByteSource& source, const KnownNames& known,
                                         const ReadContext& context) {
    if (startsLikeWorkbook(source.bytes(0, 4))) {
        WorkbookSheets sheets = readWorkbookSheets(source, known, context);
        if (sheets.problem)
            throw InputError(*sheets.problem);
        return std::move(sheets.tables);
    }
    std::vector<RawTable> tables;
    readAsText(source, context.options.encoding, [&](const Sheet& sheet) {
        Head head = readHead(sheet, context.options);
        if (isClc(head, context.options)) {
            tables = readClc(sheet, head, context);
        } else {
            Understanding found = understand(sheet, std::move(head), context.options, known, context.progress);
            tables.push_back(readRows(found.sheet, found.shape, context));
        }
    });
    return tables;
}

/// Reads a text file, a workbook, or an archive of them.
std::vector<RawTable> readTables(const ByteSource& source, const KnownNames& known, const ReadContext& context) {
    std::vector<RawTable> tables;
    Warnings problems;
    std::exception_ptr firstProblem;
    for (const ByteSource& file : unpacked(source, context.progress)) {
        try {
            std::ranges::move(readUnpackedTables(file, known, context), std::back_inserter(tables));
        } catch (const ReadingQuestion&) {
            throw;
        } catch (const InputError& error) {
            problems.push_back(fmt::format("A file of the archive is not read: {}", error.asWarning()));
            firstProblem = firstProblem ? firstProblem : std::current_exception();
        }
    }
    if (tables.empty() && firstProblem)
        std::rethrow_exception(firstProblem);
    for (std::string& problem : problems)
        tables.front().warnings.push_back(std::move(problem));
    return tables;
}

/// Running out of memory, or of threads, is a refusal like any other.
template <typename Work>
auto withinMemory(const std::string& files, Work work) {
    const std::string cause = "There is not enough memory to read the history. Export a shorter period or fewer tags.";
    try {
        return work();
    } catch (const std::bad_alloc&) {
        throw InputError({files}, cause);
    } catch (const std::system_error&) {
        throw InputError({files}, cause);
    }
}

/// Explains the failure of a history that is really a variables table.
void refuseModelTable(const ByteSource& source) {
    if (source.memory() == nullptr && kindOfFile(source.file()) == FileKind::Settings)
        throw InputError({source.file()}, "This file holds the variables' settings, and is not a history. Give it with "
                                          "--variables, or open it together with the model.");
}

void addStore(const std::string& path, TagSet& set, Progress& progress) {
    TagSet stored = Store(path).read(set.texts, progress);
    if (set.tags.empty()) {
        set = std::move(stored);
        return;
    }
    if (stored.clock.utc != set.clock.utc || stored.clock.repeatedHours != set.clock.repeatedHours)
        throw InputError({path}, "The store's times can't be put on one clock with the other files'. Read both with a "
                                 "time zone, or open them apart.");
    std::ranges::move(stored.tags, std::back_inserter(set.tags));
    for (const Layout layout : stored.layouts)
        if (std::ranges::count(set.layouts, layout) == 0)
            set.layouts.push_back(layout);
    set.warnings.insert(set.warnings.end(), stored.warnings.begin(), stored.warnings.end());
    joinNamesakes(set, progress);
}

TagSet readSources(const std::vector<ByteSource>& sources, const std::string& files, const ReadOptions& options,
                   Progress& progress, const KnownNames& known) {
    if (!options.timeZone.empty())
        static_cast<void>(Zone(options.timeZone)); // a slip in its name is reported before a long read
    if (!options.encoding.empty())
        static_cast<void>(encodingNamed(options.encoding));
    TagSet set;
    std::vector<RawTable> tables;
    std::vector<std::string> stores;
    for (const ByteSource& source : sources) {
        progress.begin("Reading");
        try {
            if (source.memory() == nullptr && startsLikeStore(source.bytes(0, 16)))
                stores.push_back(source.file());
            else
                std::ranges::move(readTables(source, known, {options, *set.texts, progress}),
                                  std::back_inserter(tables));
        } catch (const InputError&) {
            refuseModelTable(source);
            throw;
        }
    }
    progress.begin("Ordering");
    if (!tables.empty())
        locatedAt({files}, [&] { assembleTables(std::move(tables), options, progress, set); });
    for (const std::string& store : stores)
        addStore(store, set, progress);
    if (set.tags.empty() && !set.leftOut.empty())
        throw InputError(set.leftOut.front().where, "No row can be read. " + set.leftOut.front().cause);
    if (set.tags.empty())
        throw InputError({files}, "No row has a time and a value.");
    return set;
}

void describeSheet(const Sheet& sheet, const KnownNames& known, const ReadContext& context, Preview& preview) {
    const Head head = readHead(sheet, context.options);
    ReadOptions& understood = preview.understood;
    preview.rows = head.rows;
    if (!sheet.inWorkbook)
        understood.separator = head.delimiters.separator;
    if (isClc(head, context.options)) {
        understood.layout = Layout::Clc;
        preview.timeColumns = {0};
        return;
    }
    // Only the head is shown, so only it need be written again.
    Sheet start = sheet;
    start.source = sheet.source.part(0, head.starts.back().offset);
    Understanding found = understand(start, head, context.options, known, context.progress);
    Shape& shape = found.shape;
    understood.layout = shape.layout;
    understood.headerRows = shape.headerRows;
    understood.nameRow = shape.nameRow ? std::optional(*shape.nameRow + 1) : std::nullopt;
    for (const TimeColumn& times : shape.times)
        for (const int column : {times.column, times.timeOfDay})
            if (column != noColumn)
                preview.timeColumns.push_back(column);
    if (found.rewritten)
        preview.rows = readHead(found.sheet, context.options).rows;
    const RawTable table = readRows(found.sheet, shape, context);
    if (shape.decimalMarkCertain)
        understood.decimalMark = shape.decimalMark;
    if (!understood.dateOrder)
        understood.dateOrder = provenDateOrder(table);
}

} // namespace

TagSet readTags(const std::vector<std::string>& paths, const ReadOptions& options, Progress& progress,
                const std::vector<std::string>& knownNames, FileHashes* hashes) {
    const std::string files = listed(paths, 2);
    return withinMemory(files, [&] {
        const std::vector<ByteSource> sources(paths.begin(), paths.end());
        SourceHashes hashing(hashes != nullptr ? sources : std::vector<ByteSource>(), progress.threads());
        TagSet set = readSources(sources, files, options, progress, KnownNames(knownNames));
        if (hashes != nullptr)
            *hashes = hashing.take(progress);
        return set;
    });
}

TagSet readTagsFromBytes(const std::string& file, std::string bytes, const ReadOptions& options, Progress& progress,
                         const std::vector<std::string>& knownNames) {
    return withinMemory(file, [&] {
        return readSources({ByteSource(file, std::move(bytes))}, file, options, progress, KnownNames(knownNames));
    });
}

TagSet readTagsInto(TagSet set, const std::string& path, const ReadOptions& options, Progress& progress,
                    const std::vector<std::string>& knownNames) {
    progress.begin("Reading");
    auto tables = readTables(ByteSource(path), KnownNames(knownNames), {options, *set.texts, progress});
    assembleTables(std::move(tables), options, progress, set);
    return set;
}

History bindFiles(const TagSet& tags, const std::vector<std::string>& paths, const Controller& controller,
                  const TagMap& map, Progress& progress) {
    const std::string files = listed(paths, 2);
    return withinMemory(
        files, [&] { return locatedAt({files}, [&] { return bindHistory(tags, controller, map, progress); }); });
}

Preview previewFile(const std::string& path, const ReadOptions& options, const std::vector<std::string>& knownNames) {
    const KnownNames known(knownNames);
    Progress progress(1);
    SampleTexts texts;
    const ReadContext context{options, texts, progress};
    Preview preview{.understood = options};
    if (isStore(path)) // It has no rows of text to choose options for.
        return preview;
    withinMemory(path, [&] {
        const ByteSource source = unpacked(ByteSource(path), progress).front();
        const auto describeStart = [&](const Sheet& sheet) {
            preview.encoding = sheet.inWorkbook ? "workbook" : sheet.encoding;
            preview.timeColumns.clear();
            describeSheet(sheet, known, context, preview);
        };
        const WorkbookSheets sheets =
            startsLikeWorkbook(source.bytes(0, 4)) ? readWorkbookSheets(source, known, context) : WorkbookSheets();
        preview.sheets = sheets.names;
        if (sheets.chosenNames.size() == 1)
            preview.understood.sheet = sheets.chosenNames.front();
        try {
            constexpr std::int64_t enough = 8 << 20;
            if (sheets.chosen.empty())
                readAsText(source, options.encoding, describeStart, enough);
            else
                describeStart(sheets.chosen.front());
        } catch (const InputError& error) {
            preview.problem = error.cause();
        }
    });
    constexpr std::size_t shownRows = 200;
    preview.rows.resize(std::min(preview.rows.size(), shownRows));
    return preview;
}

} // namespace shadowpair
