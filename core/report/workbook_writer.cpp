#include "core/controller/diagnostic.h"
#include "core/io/text/files.h"
#include "core/report/painting.h"

#include <QBuffer>
#include <QPainter>
#include <QTemporaryDir>
#include <xlsxwriter.h>

namespace shadowpair::report {
namespace {

constexpr double picturePixelsPerPoint = 2;
constexpr int mostCellLetters = 32'767;

QByteArray pngOf(const Picture& picture) {
    QImage image((QSizeF(Picture::width, picture.height) * picturePixelsPerPoint).toSize(), QImage::Format_RGB32);
    image.fill(Qt::white);
    QPainter painter(&image);
    painter.scale(picturePixelsPerPoint / point, picturePixelsPerPoint / point);
    paintPicture(painter, picture, 0);
    painter.end();
    QBuffer buffer;
    image.save(&buffer, "PNG");
    return buffer.data();
}

/// A sheet for each section. Text goes in as strings alone, so none is ever a formula.
class SheetWriter {
public:
    explicit SheetWriter(lxw_workbook* workbook) : m_workbook(workbook) {
        for (lxw_format* format : {m_title, m_strong, m_heading})
            format_set_bold(format);
        format_set_font_size(m_title, 14);
        format_set_bg_color(m_heading, headingGround);
        format_set_num_format(m_percent, "0.0#%");
        format_set_text_wrap(m_wrapped);
        for (lxw_format* format : {m_wrapped, m_percent, m_plain, m_strong})
            format_set_align(format, LXW_ALIGN_VERTICAL_TOP);
    }

    lxw_error write(const Document& document) {
        for (const Section& section : document.sections) {
            m_sheet = workbook_add_worksheet(m_workbook, section.sheet.c_str());
            if (m_sheet == nullptr)
                return LXW_ERROR_MEMORY_MALLOC_FAILED;
            m_row = 0;
            m_widths.clear();
            if (&section == &document.sections.front()) {
                text(m_row++, 0, document.title, m_title);
                text(m_row++, 0, document.subtitle, nullptr);
                ++m_row;
            }
            text(m_row++, 0, section.title, m_title);
            for (const auto& block : section.blocks)
                std::visit([this](const auto& part) { this->add(part); }, block);
            for (const auto& [column, width] : m_widths)
                worksheet_set_column(m_sheet, column, column, width, nullptr);
            worksheet_set_landscape(m_sheet);
            worksheet_fit_to_pages(m_sheet, 1, 0);
        }
        return m_error;
    }

private:
    void note(lxw_error error) { m_error = std::max(m_error, error); }

    void text(lxw_row_t row, lxw_col_t column, const std::string& words, lxw_format* format) {
        note(worksheet_write_string(m_sheet, row, column,
                                    QString::fromStdString(words).left(mostCellLetters).toUtf8().constData(), format));
    }

    /// A row for each line, since a spreadsheet doesn't fit the height of a merged cell to its text.
    void add(const Paragraph& paragraph) {
        const bool heading = paragraph.style == Paragraph::Style::Heading;
        m_row += heading ? 1 : 0;
        const std::string words = (paragraph.style == Paragraph::Style::Bullet ? "• " : "") + paragraph.text;
        for (const QString& line : wrapped(words, fontOf(7), Picture::width * point))
            text(m_row++, 0, line.toStdString(), heading ? m_strong : nullptr);
    }

    void add(const Picture& picture) {
        const QByteArray png = pngOf(picture);
        const std::vector<unsigned char> bytes(png.begin(), png.end());
        note(worksheet_insert_image_buffer(m_sheet, m_row, 0, bytes.data(), bytes.size()));
        m_row += static_cast<lxw_row_t>(picture.height * picturePixelsPerPoint / LXW_DEF_ROW_HEIGHT_PIXELS) + 2;
    }

    void widen(lxw_col_t column, const std::string& words) {
        m_widths[column] =
            std::clamp(1.1 * static_cast<double>(words.size()) + 2, std::max(m_widths[column], 10.0), 60.0);
    }

    void add(const Cell& cell, lxw_row_t row, lxw_col_t column) {
        const std::string words = cell.dot ? lookOf(*cell.dot).shape + (" " + cell.text) : cell.text;
        if (cell.number)
            note(worksheet_write_number(m_sheet, row, column, *cell.number, cell.strong ? m_strong : m_plain));
        else if (!words.empty())
            text(row, column, words, cell.spans ? nullptr : (cell.strong ? m_strong : m_wrapped));
        if (cell.percent)
            note(worksheet_write_number(m_sheet, row, words.empty() ? column : column + 1, *cell.percent / 100,
                                        m_percent));
        if (!cell.spans)
            widen(column, words);
    }

    /// A share beside words gets a column of its own.
    void add(const Table& table) {
        lxw_col_t column = 0;
        for (std::size_t i = 0; i < table.headings.size(); ++i, ++column) {
            text(m_row, column, table.headings[i], m_heading);
            widen(column, table.headings[i]);
            bool twoColumns = false;
            for (lxw_row_t row = 0; row < table.rows.size(); ++row)
                if (const std::vector<Cell>& cells = table.rows[row]; i < cells.size()) {
                    add(cells[i], m_row + 1 + row, column);
                    twoColumns |= cells[i].percent && !cells[i].text.empty();
                }
            if (twoColumns)
                text(m_row, ++column, "Share", m_heading);
        }
        m_row += static_cast<lxw_row_t>(table.rows.size()) + 2;
    }

    lxw_workbook* m_workbook;
    lxw_format* m_title = workbook_add_format(m_workbook);
    lxw_format* m_heading = workbook_add_format(m_workbook);
    lxw_format* m_strong = workbook_add_format(m_workbook);
    lxw_format* m_plain = workbook_add_format(m_workbook);
    lxw_format* m_wrapped = workbook_add_format(m_workbook);
    lxw_format* m_percent = workbook_add_format(m_workbook);
    lxw_worksheet* m_sheet = nullptr;
    lxw_row_t m_row = 0;
    std::map<lxw_col_t, double> m_widths;
    lxw_error m_error = LXW_NO_ERROR;
};

} // namespace

std::string workbookOf(const Document& document) {
    // The library writes only to a named file, and not atomically.
    const QTemporaryDir folder;
    const std::string path = folder.filePath("report.xlsx").toStdString();
    lxw_workbook* workbook = folder.isValid() ? workbook_new(path.c_str()) : nullptr;
    if (workbook == nullptr)
        throw InputError("Can't make a temporary file for the workbook.");
    const lxw_error written = SheetWriter(workbook).write(document);
    if (const lxw_error error = std::max(written, workbook_close(workbook)); error != LXW_NO_ERROR)
        throw InputError(std::string("Can't make the workbook: ") + lxw_strerror(error));
    return readBytes(path);
}

} // namespace shadowpair::report
