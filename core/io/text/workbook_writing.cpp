#include "core/io/text/workbook_writing.h"

#include "core/controller/diagnostic.h"
#include "core/io/text/archive_reader.h"
#include "core/io/text/c_locale.h"
#include "core/io/text/files.h"

#include <QDir>
#include <QLibrary>
#include <QRegularExpression>
#include <QTemporaryDir>
#include <QXmlStreamReader>

#include <algorithm>
#include <bit>
#include <memory>

namespace shadowpair {
namespace {

/// The library opens its scratch files by narrow names, in which an older Windows can't spell every user's folder.
/// The short form of a path is plain.
QByteArray narrowFolderName(QString path) {
    path = QDir::toNativeSeparators(path);
#ifdef Q_OS_WIN64
    using Shorten = unsigned long (*)(const wchar_t* path, wchar_t* shortPath, unsigned long size);
    std::wstring shortPath(1024, 0);
    if (const auto shorten = std::bit_cast<Shorten>(QLibrary::resolve("kernel32", "GetShortPathNameW")))
        if (const auto length = shorten(path.toStdWString().c_str(), shortPath.data(), 1024);
            length > 0 && length < 1024)
            path = QString::fromWCharArray(shortPath.data(), length);
#endif
    return QFile::encodeName(path);
}

bool isWholePart(std::string_view name, const QByteArray& bytes) {
    if (name.ends_with(".png"))
        return bytes.endsWith("IEND\xAE\x42\x60\x82");
    QXmlStreamReader xml(bytes);
    while (!xml.atEnd())
        xml.readNext();
    return !xml.hasError();
}

/// The library doesn't notice when a full disk cuts one of its scratch files short, and packs what there is.
bool isWholeWorkbook(std::string_view bytes) {
    ArchiveReader archive(bytes);
    while (archive.next()) {
        QByteArray part(static_cast<qsizetype>(archive.statedSize()), 0);
        if (archive.read({part.data(), archive.statedSize()}) != archive.statedSize() ||
            !isWholePart(archive.name(), part))
            return false;
    }
    return !bytes.empty() && !archive.damaged();
}

/// Whether XML forbids the character, or may take it for the end of a line.
bool upsetsXml(char16_t letter) {
    return (letter < u' ' && letter != u'\t' && letter != u'\n') || (letter >= 0x7F && letter <= 0x9F) ||
           letter >= 0xFFFE;
}

} // namespace

std::string workbookBytes(const std::function<lxw_error(lxw_workbook*)>& fill) {
    // The library writes only to a named file, and not atomically.
    const QTemporaryDir folder;
    if (!folder.isValid())
        throw InputError("Can't make a temporary folder: " + folder.errorString().toStdString() + ".");
    const std::string path = folder.filePath("workbook.xlsx").toStdString(); // taken as UTF-8 on Windows too
    QByteArray scratch = narrowFolderName(folder.path());
    lxw_workbook_options options{};
    options.tmpdir = scratch.data();
    lxw_error filled = LXW_NO_ERROR;
    lxw_error closed = LXW_NO_ERROR;
    inCLocale([&] {
        std::unique_ptr<lxw_workbook, decltype(&workbook_close)> workbook(workbook_new_opt(path.c_str(), &options),
                                                                          workbook_close);
        if (!workbook)
            throw std::bad_alloc();
        filled = fill(workbook.get());
        closed = workbook_close(workbook.release());
    });
    // A picture is measured from a scratch copy, so that is what fails first on a full disk.
    if (filled != LXW_NO_ERROR && filled != LXW_ERROR_CREATING_TMPFILE && filled != LXW_ERROR_IMAGE_DIMENSIONS)
        throw InputError(std::string("Can't make the workbook: ") + lxw_strerror(filled));
    std::string bytes = std::max(filled, closed) == LXW_NO_ERROR ? readBytes(path) : "";
    if (!isWholeWorkbook(bytes))
        throw InputError("Can't write the workbook, which is put together in " +
                         QDir::toNativeSeparators(QDir::tempPath()).toStdString() + ". That disk may be full.");
    return bytes;
}

lxw_error writeTextCell(lxw_worksheet* sheet, lxw_row_t row, lxw_col_t column, const std::string& text,
                        lxw_format* format) {
    // In a workbook _x0041_ stands for A, unless its first underscore is itself written in that way.
    static const QRegularExpression startOfEscape("_(?=x[0-9A-Fa-f]{4}[_\\p{Cc}])");
    const QString guarded = QString::fromStdString(text).replace(startOfEscape, "_x005F_");
    QString escaped;
    for (const QChar letter : guarded)
        if (upsetsXml(letter.unicode()))
            escaped += "_x" + QString::number(letter.unicode(), 16).toUpper().rightJustified(4, '0') + '_';
        else
            escaped += letter;
    return worksheet_write_string(sheet, row, column, escaped.toUtf8().constData(), format);
}

std::string attributeText(const std::string& text) {
    QString plain = QString::fromStdString(text);
    std::ranges::replace_if(plain, [](QChar letter) { return upsetsXml(letter.unicode()); }, QChar(u' '));
    return plain.toStdString();
}

} // namespace shadowpair
