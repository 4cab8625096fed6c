#include "core/controller/matrix.h"
#include "core/controller/text.h"
#include "core/io/text/workbook_writing.h"
#include "core/report/contents/document/painting.h"
#include "core/report/contents/document/sheet_layout.h"

#include <QBuffer>

#include <map>

namespace shadowpair::report {
namespace {

/// Pictures are drawn at twice their size and shown a little above it, so that they are sharp on any screen.
constexpr double pictureScale = 2;
constexpr double shownPictureScale = 1.2;
constexpr int mostCellLetters = 32'767;
constexpr double tallestSheetRow = 409;
constexpr std::uint8_t paperA4 = 9;

QByteArray pngOf(const Picture& picture) {
    QBuffer buffer;
    imageOf(picture, pictureScale).save(&buffer, "PNG");
    return buffer.data();
}

/// Returns the format code that shows a number with the digits of this text, such as "0.00" for "-1.25".
std::string numberFormatLike(std::string_view text) {
    const std::string_view digits = text.substr(0, text.find_first_of("e%"));
    std::string code = text.find(',') == std::string_view::npos ? "0" : "#,##0";
    if (const std::size_t mark = digits.find('.'); mark != std::string_view::npos)
        code += "." + std::string(digits.size() - mark - 1, '0');
    if (digits.size() < text.size())
        code += text.ends_with('%') ? "%" : "E+00";
    return code;
}

struct CellLook {
    int points = 11;
    bool bold = false;
    Colour colour = inkColour;
    bool indented = false;
    bool inTable = false;
    bool heading = false;
    bool toRight = false;
    std::string numberFormat;

    auto operator<=>(const CellLook&) const = default;
};

lxw_format* addFormat(lxw_workbook* workbook, const CellLook& look) {
    lxw_format* format = workbook_add_format(workbook);
    if (format == nullptr)
        throw std::bad_alloc();
    format_set_font_size(format, look.points);
    format_set_font_color(format, look.colour);
    format_set_align(format, look.toRight ? LXW_ALIGN_RIGHT : LXW_ALIGN_LEFT);
    format_set_indent(format, look.indented ? 1 : 0);
    if (look.bold)
        format_set_bold(format);
    if (look.heading)
        format_set_bg_color(format, headingGround);
    if (!look.numberFormat.empty())
        format_set_num_format(format, look.numberFormat.c_str());
    if (look.inTable) {
        format_set_align(format, LXW_ALIGN_VERTICAL_TOP);
        format_set_text_wrap(format);
        format_set_bottom(format, LXW_BORDER_THIN);
        format_set_bottom_color(format, ruleColour);
    }
    return format;
}

/// Writes a sheet for each section. Figures keep all their digits, and are shown rounded as in the other forms.
class SheetWriter {
public:
    explicit SheetWriter(lxw_workbook* workbook) : m_workbook(workbook) {}

    lxw_error write(const Document& document) {
        for (const Section& section : document.sections) {
            if (section.forms == Section::Forms::Pages)
                continue;
            m_sheet = workbook_add_worksheet(m_workbook, section.sheet.c_str());
            if (m_sheet == nullptr)
                return LXW_ERROR_MEMORY_MALLOC_FAILED;
            m_row = 0;
            setUpSheet(section);
            if (&section == &document.sections.front()) {
                text(m_row++, 0, document.title, {.points = 18, .bold = true});
                text(m_row++, 0, document.subtitle, {.colour = mutedColour});
                ++m_row;
            }
            text(m_row++, 0, section.title, {.points = 14, .bold = true, .colour = accentColour});
            m_before = Paragraph::Style::Heading;
            for (const auto& block : section.blocks)
                std::visit([this](const auto& part) { this->add(part); }, block);
        }
        return m_error;
    }

private:
    void note(lxw_error error) { m_error = std::max(m_error, error); }

    lxw_format* formatOf(const CellLook& look) {
        lxw_format*& format = m_formats[look];
        return format = format != nullptr ? format : addFormat(m_workbook, look);
    }

    void text(lxw_row_t row, int column, const std::string& words, const CellLook& look) {
        note(writeTextCell(m_sheet, row, static_cast<lxw_col_t>(column),
                           QString::fromStdString(words).left(mostCellLetters).toStdString(), formatOf(look)));
    }

    void setUpSheet(const Section& section) {
        std::vector<Table> tables;
        for (const auto& block : section.blocks)
            if (const auto* table = std::get_if<Table>(&block))
                tables.push_back(spreadOut(*table));
        m_columns = SheetColumns(tables);
        lxw_col_t column = 0;
        for (const double width : m_columns.widths()) {
            note(worksheet_set_column(m_sheet, column, column, width, nullptr));
            ++column;
        }
        worksheet_gridlines(m_sheet, LXW_HIDE_ALL_GRIDLINES);
        worksheet_set_paper(m_sheet, paperA4);
        worksheet_set_landscape(m_sheet);
        worksheet_fit_to_pages(m_sheet, 1, 0);
    }

    /// Leaves a row empty, unless a heading is just above.
    void setApart() { m_row += m_before == Paragraph::Style::Heading ? 0 : 1; }

    /// Writes a row for each line, since a spreadsheet doesn't fit the height of a merged cell to its text.
    void add(const Paragraph& paragraph) {
        using enum Paragraph::Style;
        const Paragraph::Style style = paragraph.style;
        if (style != m_before && (style != Bullet || m_before != Lead))
            setApart();
        CellLook look{.points = style == Note ? 10 : (style == Heading || style == Lead ? 12 : 11),
                      .bold = style == Heading,
                      .colour = style == Note ? mutedColour : inkColour,
                      .indented = style == Quote};
        const std::string words = (style == Bullet ? "• " : "") + paragraph.text;
        for (const QString& line : wrapped(words, fontOf(0.65 * look.points), pageWidth)) {
            text(m_row++, 0, line.toStdString(), look);
            look.indented = look.indented || style == Bullet;
        }
        m_before = style;
    }

    void add(const Picture& picture) {
        setApart();
        const QByteArray png = pngOf(picture);
        const std::vector<unsigned char> bytes(png.begin(), png.end());
        std::string description = attributeText(picture.description);
        lxw_image_options options{};
        options.description = description.data();
        options.x_scale = options.y_scale = shownPictureScale / pictureScale;
        note(worksheet_insert_image_buffer_opt(m_sheet, m_row, 0, bytes.data(), bytes.size(), &options));
        const auto rows = static_cast<int>(picture.height * shownPictureScale / LXW_DEF_ROW_HEIGHT_PIXELS) + 1;
        for (int row = 0; row < rows; ++row)
            endRow(1);
        m_before.reset();
    }

    /// Sets the row's height, since not every spreadsheet fits a row to its text. A quarter point is added because the
    /// default height would count as not set.
    void endRow(int lines) {
        note(
            worksheet_set_row(m_sheet, m_row++, std::min(lines * LXW_DEF_ROW_HEIGHT + 0.25, tallestSheetRow), nullptr));
    }

    /// Writes a cell across the columns `first` to `last`, and returns the number of lines that it needs.
    int addCell(const Cell& cell, int first, int last, CellLook look) {
        const auto column = static_cast<lxw_col_t>(first);
        look.bold = look.heading || cell.strong;
        if (last > first)
            note(
                worksheet_merge_range(m_sheet, m_row, column, m_row, static_cast<lxw_col_t>(last), "", formatOf(look)));
        if (!cell.number && !cell.percent) {
            text(m_row, first, cell.text, look);
            return m_columns.linesOf(cell.text, first, last);
        }
        look.numberFormat = numberFormatLike(cell.number ? cell.text : formatPercent(*cell.percent));
        note(worksheet_write_number(m_sheet, m_row, column, cell.number ? *cell.number : *cell.percent / 100,
                                    formatOf(look)));
        return 1;
    }

    void addRow(const Table& table, const std::vector<Cell>& cells, const std::vector<bool>& figures, bool heading) {
        const int columns = count(table.headings);
        int lines = 1;
        for (int column = 0; column < columns;) {
            const Cell cell = column < count(cells) ? cells[column] : Cell();
            const int last = m_columns.lastOf(table, cell.spans ? columns - 1 : column);
            lines = std::max(lines, addCell(cell, column, last,
                                            {.indented = true,
                                             .inTable = true,
                                             .heading = heading,
                                             .toRight = figures[column] && !cell.spans}));
            column = last + 1;
        }
        endRow(lines);
    }

    void addShareBars(int column, lxw_row_t firstRow) {
        lxw_conditional_format bars{};
        bars.type = LXW_CONDITIONAL_DATA_BAR;
        bars.min_rule_type = bars.max_rule_type = LXW_CONDITIONAL_RULE_TYPE_NUMBER;
        bars.max_value = 1;
        bars.bar_color = shareColour;
        bars.bar_solid = bars.bar_no_border = LXW_TRUE;
        const auto at = static_cast<lxw_col_t>(column);
        note(worksheet_conditional_format_range(m_sheet, firstRow, at, m_row - 1, at, &bars));
    }

    void add(const Table& whole) {
        const Table table = spreadOut(whole);
        const std::vector<bool> figures = figureColumns(table);
        setApart();
        addRow(table, table.headings, figures, true);
        const lxw_row_t firstRow = m_row;
        for (const std::vector<Cell>& row : table.rows)
            addRow(table, row, figures, false);
        for (int column = 0; column < count(table.headings); ++column) {
            const auto containsShare = [&](const std::vector<Cell>& row) {
                return column < count(row) && row[column].percent;
            };
            const auto containsNumber = [&](const std::vector<Cell>& row) {
                return column < count(row) && row[column].number;
            };
            if (std::ranges::any_of(table.rows, containsShare) && std::ranges::none_of(table.rows, containsNumber))
                addShareBars(column, firstRow);
        }
        m_before.reset();
    }

    lxw_workbook* m_workbook;
    std::map<CellLook, lxw_format*> m_formats;
    lxw_worksheet* m_sheet = nullptr;
    SheetColumns m_columns{std::vector<Table>()};
    lxw_row_t m_row = 0;
    std::optional<Paragraph::Style> m_before; ///< the style of the last block, if it was a paragraph
    lxw_error m_error = LXW_NO_ERROR;
};

} // namespace

std::string workbookOf(const Document& document) {
    return workbookBytes([&](lxw_workbook* workbook) { return SheetWriter(workbook).write(document); });
}

} // namespace shadowpair::report
