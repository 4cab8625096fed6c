#include "core/io/text/workbook_writing.h"

#include "core/controller/diagnostic.h"
#include "core/io/text/files.h"

#include <QRegularExpression>
#include <QTemporaryDir>

#include <algorithm>
#include <memory>

namespace shadowpair {

std::string workbookBytes(const std::function<lxw_error(lxw_workbook*)>& fill) {
    // The library writes only to a named file, and not atomically.
    const QTemporaryDir folder;
    if (!folder.isValid())
        throw InputError("Can't make a temporary folder: " + folder.errorString().toStdString() + ".");
    const std::string path = folder.filePath("workbook.xlsx").toStdString();
    std::unique_ptr<lxw_workbook, decltype(&workbook_close)> workbook(workbook_new(path.c_str()), workbook_close);
    if (!workbook)
        throw std::bad_alloc();
    const lxw_error filled = fill(workbook.get());
    if (const lxw_error error = std::max(filled, workbook_close(workbook.release())); error != LXW_NO_ERROR)
        throw InputError(std::string("Can't make the workbook: ") + lxw_strerror(error));
    return readBytes(path);
}

lxw_error writeTextCell(lxw_worksheet* sheet, lxw_row_t row, lxw_col_t column, const std::string& text,
                        lxw_format* format) {
    // In a workbook _x0041_ stands for A, unless its first underscore is itself written in that way.
    static const QRegularExpression startOfEscape("_(?=x[0-9A-Fa-f]{4}_)");
    const QByteArray escaped = QString::fromStdString(text).replace(startOfEscape, "_x005F_").toUtf8();
    return worksheet_write_string(sheet, row, column, escaped.constData(), format);
}

} // namespace shadowpair
