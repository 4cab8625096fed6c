#include "core/io/controller/file_kind.h"

#include "core/io/controller/parts/formats.h"
#include "core/io/historian/store.h"
#include "core/io/text/encoding.h"
#include "core/io/text/files.h"
#include "core/io/text/json.h"
#include "core/io/text/workbook.h"

#include <QFile>
#include <QRegularExpression>

#include <set>

namespace shadowpair {

using namespace controller_files;

namespace {

constexpr qint64 bytesToJudgeBy = 1 << 17;
constexpr int rowsToJudgeBy = 60;

/// Bytes that can't be decoded are for the file's reader to ask about. Their ASCII is enough to tell its kind by.
std::string textToJudgeBy(std::string bytes) {
    try {
        return decodeText(bytes).text;
    } catch (const InputError&) {
        std::erase(bytes, '\0');
        return QString::fromStdString(bytes).toStdString();
    }
}

/// A study contains a controller and a tag map, each with a format of its own, and its keys may be in any order.
FileKind kindOfJson(const std::string& text) {
    const auto hasFormat = [&](std::string_view format) {
        const QRegularExpression key(QString::fromStdString(R"("format"\s*:\s*")" + std::string(format) + '"'));
        return key.match(QString::fromStdString(text)).hasMatch();
    };
    if (hasFormat(studyFormat))
        return FileKind::Study;
    return hasFormat(tagMapFormat) ? FileKind::TagMap : FileKind::Controller;
}

FileKind kindOfSheet(const TableSheet& sheet) {
    if (isVariablesTable(sheet))
        return FileKind::Settings;
    return isGainsTable(sheet) ? FileKind::Gains : FileKind::History;
}

FileKind kindOfWorkbook(const std::string& path) {
    Workbook workbook(path, readBytes(path));
    std::set<FileKind> kinds;
    bool longHistory = false;
    for (int index = 0; index < count(workbook.sheetNames()); ++index) {
        const TableSheet sheet = sheetOfCells(splitTable(workbook.sheetText(index, rowsToJudgeBy), '\t'), path);
        const bool namedGains = equalIgnoringCase(trimmed(workbook.sheetNames()[index]), "gains");
        const FileKind kind = namedGains ? FileKind::Gains : kindOfSheet(sheet);
        kinds.insert(kind);
        longHistory = longHistory || (kind == FileKind::History && count(sheet.rows) > rowsToJudgeBy / 2);
    }
    if (kinds.contains(FileKind::Gains) && kinds.contains(FileKind::Settings))
        return FileKind::Controller;
    // A historian's export may have a sheet that lists its tags.
    kinds.erase(FileKind::History);
    return longHistory || kinds.empty() ? FileKind::History : *kinds.begin();
}

} // namespace

FileKind kindOfFile(const std::string& path) {
    QFile file;
    openToRead(file, path);
    const std::string start = file.read(bytesToJudgeBy).toStdString();
    if (startsLikeStore(start))
        return FileKind::History;
    if (startsLikeWorkbook(start)) {
        try {
            return kindOfWorkbook(path);
        } catch (const InputError&) {
            return FileKind::History;
        }
    }
    const std::string text = textToJudgeBy(start);
    const std::string extension = extensionOf(path);
    if (startsLikeJson(text))
        return kindOfJson(file.atEnd() ? text : textToJudgeBy(readBytes(path)));
    if (startsLikeCcf(text) || extension == "ccf")
        return FileKind::Settings;
    if (startsLikeMdl(text) || extension == "mdl")
        return FileKind::Gains;
    if (extension == "json")
        return FileKind::Controller;
    return extension == "clc" ? FileKind::History : kindOfSheet(sheetOfText(text, path));
}

} // namespace shadowpair
