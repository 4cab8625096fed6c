#include "core/io/controller/controller_file.h"

#include "core/controller/validation.h"
#include "core/io/controller/controller_json.h"
#include "core/io/controller/parts/controller_part.h"
#include "core/io/controller/parts/formats.h"
#include "core/io/controller/parts/omissions.h"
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

ControllerPart partOfTable(const TableSheet& sheet, const TableColumns& choices) {
    if (sheet.rows.empty())
        throw InputError({sheet.file}, "There is nothing in it.");
    return isVariablesTable(sheet) ? readVariablesTable(sheet, choices) : readGainsTable(sheet);
}

ControllerPart partOfText(const std::string& text, const std::string& file, const TableColumns& choices) {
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
    return partOfTable(sheetOfText(text, file), choices);
}

std::vector<ControllerPart> partsOfBytes(std::string bytes, const std::string& file, const std::string& encoding,
                                         const TableColumns& choices) {
    if (startsLikeWorkbook(bytes)) {
        Workbook workbook(file, std::move(bytes));
        return readControllerWorkbook(workbook, file, choices);
    }
    if (startsLikeOldWorkbook(bytes))
        throw InputError({file}, notText);
    const DecodedText decoded = decodeText(bytes, file, encoding);
    ControllerPart part = partOfText(decoded.text, file, choices);
    for (const std::string& warning : decoded.warnings)
        part.warnings.push_back(describe({file}, warning));
    return {std::move(part)};
}

void addPartsOfFile(const std::string& path, const std::string& encoding, const TableColumns& choices,
                    std::vector<ControllerPart>& parts, FileHashes& hashes) {
    if (QFileInfo(QString::fromStdString(path)).size() > largestControllerFile)
        throw InputError({path}, "The file is larger than 1 GB, the limit for a controller.");
    std::ranges::move(partsOfBytes(readBytes(path, hashes), path, encoding, choices), std::back_inserter(parts));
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
                                         const TableColumns& choices, bool needsGains, FileHashes& hashes) {
    std::vector<ControllerPart> parts;
    for (const std::string& path : paths)
        addPartsOfFile(path, encoding, choices, parts, hashes);
    // A whole controller lies under the files that amend it, whatever their order.
    std::ranges::stable_partition(parts, [](const auto& part) { return part.gains && !part.variables.empty(); });
    const auto naming = std::ranges::find_if(parts, [](const auto& part) { return !part.modelFile.empty(); });
    if (naming == parts.end() || std::ranges::any_of(parts, [](const auto& part) { return part.gains.has_value(); }))
        return parts;
    if (const auto model = modelBeside(*naming))
        addPartsOfFile(*model, encoding, choices, parts, hashes);
    else if (needsGains)
        throw InputError({naming->file}, fmt::format("Its model {} is not in the same folder. Give the .mdl as well.",
                                                     inQuotes(naming->modelFile)));
    return parts;
}

/// Assembles the parts, and reports their columns with the result or with a refusal that they may have caused.
LoadedController loadParts(Controller base, const std::vector<ControllerPart>& parts, const TableColumns& choices = {},
                           const FileHashes& hashes = {}) {
    TableColumns columns;
    for (const ControllerPart& part : parts)
        columns.insert(columns.end(), part.columns.begin(), part.columns.end());
    try {
        LoadedController loaded = assemble(std::move(base), parts);
        std::set<std::string> seen;
        std::erase_if(loaded.warnings, [&](const std::string& warning) { return !seen.insert(warning).second; });
        loaded.columns = columns;
        loaded.hashes = hashes;
        return loaded;
    } catch (const InputError& error) {
        if (choices.empty() && std::ranges::none_of(columns, &TableColumn::doubtful))
            throw;
        throw ColumnQuestion(error, std::move(columns));
    }
}

} // namespace

LoadedController readController(const std::vector<std::string>& paths, const std::string& encoding,
                                const TableColumns& choices) {
    if (paths.empty())
        throw InputError("No controller file was given.");
    FileHashes hashes;
    return loadParts({}, partsOfFiles(paths, encoding, choices, true, hashes), choices, hashes);
}

LoadedController parseController(std::string bytes, const std::string& file) {
    return loadParts({}, partsOfBytes(std::move(bytes), file, {}, {}));
}

LoadedController amendController(const Controller& controller, const std::vector<std::string>& paths,
                                 const std::string& encoding, const TableColumns& choices) {
    FileHashes hashes;
    return loadParts(controller, partsOfFiles(paths, encoding, choices, false, hashes), choices, hashes);
}

LoadedController amendFromPastedTable(const Controller& controller, std::string_view text) {
    return loadParts(controller, {partOfTable(sheetOfText(text, "The pasted table"), {})});
}

std::optional<std::string> whyValuesAreNeeded(const Controller& controller, const std::vector<VariableRef>& missing) {
    std::vector<std::string> names;
    for (const VariableRef ref : missing) {
        const Field origin = originField(ref.kind);
        const auto number = [&](Field field) {
            const FieldValue value = getField(controller, ref, field);
            return std::holds_alternative<double>(value) ? std::get<double>(value) : 0.0;
        };
        const bool ramp = ref.kind == Kind::Cv && controller.cvs[ref.index].ramp;
        if (!ramp && controller.serves(ref) && number(origin) == 0 &&
            (number(Field::Low) > 0 || number(Field::High) < 0))
            names.push_back(fmt::format("{} has no {}", controller.variable(ref).name, fieldKey(origin)));
    }
    if (names.empty())
        return std::nullopt;
    return fmt::format("{}, and 0 is outside {} limits.", listed(names), names.size() == 1 ? "its" : "their");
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
