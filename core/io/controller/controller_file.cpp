#include "core/io/controller/controller_file.h"

#include "core/controller/validation.h"
#include "core/io/controller/controller_json.h"
#include "core/io/controller/parts/controller_part.h"
#include "core/io/controller/parts/formats.h"
#include "core/io/text/encoding.h"
#include "core/io/text/files.h"
#include "core/io/text/workbook.h"

#include <QDir>
#include <QFileInfo>
#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace shadowpair {

using namespace controller_files;

namespace {

constexpr qint64 largestControllerFile = 1LL << 30;
constexpr const char* notText = "This is not text or an .xlsx workbook. Save an older workbook as .xlsx or CSV.";

ControllerPart partOfTable(const TableSheet& sheet) {
    if (sheet.rows.empty())
        throw InputError({sheet.file}, "There is nothing in it.");
    return isVariablesTable(sheet) ? readVariablesTable(sheet) : readGainsTable(sheet);
}

ControllerPart partOfText(const std::string& text, const std::string& file) {
    const std::string extension = extensionOf(file);
    if (startsLikeJson(text) || extension == "json") {
        LoadedController loaded = parseControllerJson(text, file);
        ControllerPart part = wholePart(loaded.controller, file);
        part.warnings = std::move(loaded.warnings);
        return part;
    }
    if (startsLikeCcf(text) || extension == "ccf")
        return parseCcf(text, file);
    if (startsLikeMdl(text) || extension == "mdl")
        return parseMdl(text, file);
    if (text.find('\0') != std::string::npos)
        throw InputError({file}, notText);
    return partOfTable(sheetOfText(text, file));
}

std::vector<ControllerPart> partsOfBytes(std::string bytes, const std::string& file, const std::string& encoding) {
    if (startsLikeWorkbook(bytes)) {
        Workbook workbook(file, std::move(bytes));
        return readControllerWorkbook(workbook, file);
    }
    if (startsLikeOldWorkbook(bytes))
        throw InputError({file}, notText);
    const DecodedText decoded = decodeText(bytes, file, encoding);
    ControllerPart part = partOfText(decoded.text, file);
    for (const std::string& warning : decoded.warnings)
        part.warnings.push_back(describe({file}, warning));
    return {std::move(part)};
}

void addPartsOfFile(const std::string& path, const std::string& encoding, std::vector<ControllerPart>& parts) {
    if (QFileInfo(QString::fromStdString(path)).size() > largestControllerFile)
        throw InputError({path}, "The file is larger than 1 GB, the limit for a controller.");
    std::ranges::move(partsOfBytes(readBytes(path), path, encoding), std::back_inserter(parts));
}

/// The model that a .ccf names, in its own folder. Windows wrote the name, so its case may differ.
std::optional<std::string> modelBeside(const ControllerPart& part) {
    const QString name = QString::fromStdString(part.modelFile.substr(part.modelFile.find_last_of("/\\") + 1));
    const QDir folder = QFileInfo(QString::fromStdString(part.file)).dir();
    const QStringList files = folder.entryList(QDir::Files);
    for (const Qt::CaseSensitivity sensitivity : {Qt::CaseSensitive, Qt::CaseInsensitive})
        for (const QString& file : files)
            if (file.compare(name, sensitivity) == 0)
                return folder.filePath(file).toStdString();
    return std::nullopt;
}

std::vector<ControllerPart> partsOfFiles(const std::vector<std::string>& paths, const std::string& encoding,
                                         bool needsGains) {
    std::vector<ControllerPart> parts;
    for (const std::string& path : paths)
        addPartsOfFile(path, encoding, parts);
    // A whole controller lies under the files that amend it, whatever their order.
    std::ranges::stable_partition(parts, [](const auto& part) { return part.gains && !part.variables.empty(); });
    const auto naming = std::ranges::find_if(parts, [](const auto& part) { return !part.modelFile.empty(); });
    if (naming == parts.end() || std::ranges::any_of(parts, [](const auto& part) { return part.gains.has_value(); }))
        return parts;
    if (const auto model = modelBeside(*naming))
        addPartsOfFile(*model, encoding, parts);
    else if (needsGains)
        throw InputError({naming->file}, fmt::format("Its model {} is not in the same folder. Give the .mdl as well.",
                                                     inQuotes(naming->modelFile)));
    return parts;
}

LoadedController withoutRepeatedWarnings(LoadedController loaded) {
    std::set<std::string> seen;
    std::erase_if(loaded.warnings, [&](const std::string& warning) { return !seen.insert(warning).second; });
    return loaded;
}

} // namespace

LoadedController readController(const std::vector<std::string>& paths, const std::string& encoding) {
    if (paths.empty())
        throw InputError("No controller file was given.");
    return withoutRepeatedWarnings(assemble({}, partsOfFiles(paths, encoding, true)));
}

LoadedController parseController(std::string bytes, const std::string& file) {
    return withoutRepeatedWarnings(assemble({}, partsOfBytes(std::move(bytes), file, {})));
}

LoadedController amendController(const Controller& controller, const std::vector<std::string>& paths,
                                 const std::string& encoding) {
    return withoutRepeatedWarnings(assemble(controller, partsOfFiles(paths, encoding, false)));
}

LoadedController amendFromPastedTable(const Controller& controller, std::string_view text) {
    return assemble(controller, {partOfTable(sheetOfText(text, "The pasted table"))});
}

void writeController(const Controller& controller, const std::string& path) {
    // A file that can't be read again must not replace one that can.
    locatedAt({path}, [&] {
        validate(controller);
        writeAtomically(path,
                        extensionOf(path) == "xlsx" ? controllerWorkbook(controller) : controllerJson(controller));
    });
}

} // namespace shadowpair
