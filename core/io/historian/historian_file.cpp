#include "core/io/historian/historian_file.h"

#include "core/io/historian/files/exports.h"
#include "core/io/historian/files/workbook_sheets.h"
#include "core/io/historian/forms/rewriting.h"
#include "core/io/historian/local_time.h"
#include "core/io/historian/namesakes.h"
#include "core/io/historian/store.h"
#include "core/io/historian/text/byte_source.h"
#include "core/io/historian/text/source_hashes.h"
#include "core/io/historian/times/assembly.h"
#include "core/io/historian/times/date_order.h"
#include "core/io/text/encoding.h"
#include "core/io/text/files.h"
#include "core/io/text/located.h"
#include "core/io/text/workbook.h"

#include <fmt/format.h>

#include <system_error>

namespace shadowpair {

using namespace historian;

namespace {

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
    std::vector<ByteSource> exports;
    std::vector<std::string> stores;
    for (const ByteSource& source : sources)
        if (source.memory() == nullptr && startsLikeStore(source.bytes(0, 16)))
            stores.push_back(source.file());
        else
            exports.push_back(source);
    std::vector<RawTable> tables = readExports(exports, known, {options, *set.texts, progress});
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
    auto tables = readExports(std::array{ByteSource(path)}, KnownNames(knownNames), {options, *set.texts, progress});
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
