#include "core/io/historian/files/exports.h"

#include "core/io/controller/file_kind.h"
#include "core/io/historian/files/workbook_sheets.h"
#include "core/io/historian/forms/rewriting.h"
#include "core/io/text/workbook.h"

#include <fmt/format.h>

namespace shadowpair::historian {
namespace {

/// Returns a sheet's shape if a few of its rows confirm that it has the usual one. Looking at as many rows as for a
/// file alone would take longer than reading a small file does.
std::optional<Shape> confirmedShape(const Sheet& sheet, const KnownNames& known, const ReadContext& context) {
    constexpr int dataRows = 8;
    constexpr int laterPlaces = 4;
    if (context.usual == nullptr)
        return std::nullopt;
    try {
        Head head = readHead(sheet, context.options, {context.usual->headerRows + dataRows, laterPlaces});
        Understanding found = understand(sheet, std::move(head), context.options, known, context.progress);
        return !found.rewritten && sameForm(found.shape, *context.usual) ? std::optional(std::move(found.shape))
                                                                         : std::nullopt;
    } catch (const InputError&) {
        return std::nullopt; // The whole head will tell.
    }
}

std::optional<Shape> shapeOfPlainText(const ByteSource& source, const KnownNames& known, const ReadContext& context) {
    std::optional<Shape> shape;
    try {
        if (!isArchive(source))
            readAsText(source, context.options.encoding, [&](const Sheet& sheet) {
                Head head = readHead(sheet, context.options);
                if (!isClc(head, context.options))
                    shape = understand(sheet, std::move(head), context.options, known, context.progress).shape;
            });
    } catch (const InputError&) {
        return std::nullopt; // Reading the file will report it.
    }
    return shape;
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
        if (std::optional<Shape> shape = confirmedShape(sheet, known, context)) {
            tables.push_back(readRows(sheet, *shape, context));
            return;
        }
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

/// Explains the failure of a history that is really a variables table.
void refuseModelTable(const ByteSource& source) {
    if (source.memory() == nullptr && kindOfFile(source.file()) == FileKind::Settings)
        throw InputError({source.file()}, "This file holds the variables' settings, and is not a history. Give it with "
                                          "--variables, or open it together with the model.");
}

} // namespace

std::vector<RawTable> readExports(std::span<const ByteSource> sources, const KnownNames& known,
                                  const ReadContext& context) {
    std::vector<std::vector<RawTable>> ofSource(sources.size());
    std::vector<std::exception_ptr> faults(sources.size());
    std::atomic<int> firstFault = count(sources);
    constexpr int manyFiles = 8;
    const std::optional<Shape> usual =
        count(sources) >= manyFiles ? shapeOfPlainText(sources.front(), known, context) : std::nullopt;
    const auto read = [&](int index, Progress& progress) {
        try {
            if (index < firstFault)
                ofSource[index] =
                    readTables(sources[index], known,
                               {context.options, context.texts, progress, context.times, usual ? &*usual : nullptr});
        } catch (const InputError&) {
            faults[index] = std::current_exception();
            firstFault = std::min(firstFault.load(), index);
        }
    };
    // Files that are small beside all of them are read side by side, each on one thread. The others take all threads.
    std::int64_t bytes = 0;
    for (const ByteSource& source : sources)
        bytes += source.size();
    const auto isSmall = [&](int index) { return 4 * sources[index].size() * context.progress.threads() < bytes; };
    context.progress.begin("Reading");
    runInParallel(count(sources), context.progress, [&](int, int index) {
        Progress own = context.progress.ofOneTask();
        if (isSmall(index))
            read(index, own);
    });
    std::vector<RawTable> tables;
    for (int index = 0; index < count(sources); ++index) {
        if (!isSmall(index))
            read(index, context.progress);
        if (faults[index]) {
            refuseModelTable(sources[index]);
            std::rethrow_exception(faults[index]);
        }
        std::ranges::move(ofSource[index], std::back_inserter(tables));
    }
    return tables;
}

} // namespace shadowpair::historian
