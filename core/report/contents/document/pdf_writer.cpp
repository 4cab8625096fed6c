#include "core/controller/matrix.h"
#include "core/controller/text.h"
#include "core/report/contents/document/painting.h"

#include <QBuffer>
#include <QPainter>
#include <QPdfWriter>

#include <numeric>
#include <utility>

namespace shadowpair::report {
namespace {

constexpr double picturePixel = pageWidth / Picture::width;
constexpr double pageBottom = 750 * point;
constexpr double tablePoints = 7.5;
constexpr double tableLine = 10 * point;
constexpr double cellPadding = 4.5 * point;
constexpr double rowPadding = 2 * point;
constexpr double dotWidth = 10 * point;
constexpr double percentWidth = 36 * point;
constexpr double gapAfterShare = 5 * point;
/// The space that a heading needs below it, so as not to stand alone at the foot of a page.
constexpr double spaceAfterHeading = 50 * point;

double widthOf(const QString& text, const QFont& font) {
    return QFontMetricsF(font).horizontalAdvance(text);
}

double widthBesideText(const Cell& cell) {
    return 2 * cellPadding + (cell.mark != Mark::None ? dotWidth : 0) + (cell.percent ? percentWidth : 0);
}

std::vector<Cell> headingCells(const Table& table) {
    std::vector<Cell> cells = table.headings;
    for (Cell& cell : cells)
        cell.strong = true;
    return cells;
}

std::vector<double> naturalWidths(const Table& table) {
    std::vector<double> widths(table.headings.size());
    const auto fit = [&](const std::vector<Cell>& row) {
        for (std::size_t i = 0; i < row.size() && !row[i].spans; ++i)
            widths[i] = std::max(widths[i],
                                 point + widthBesideText(row[i]) +
                                     widthOf(QString::fromStdString(row[i].text), fontOf(tablePoints, row[i].strong)));
    };
    fit(headingCells(table));
    std::ranges::for_each(table.rows, fit);
    return widths;
}

/// Narrow columns keep their width, and the widest share what is left.
std::vector<double> columnWidths(const Table& table) {
    std::vector<double> widths = naturalWidths(table);
    const double total = std::reduce(widths.begin(), widths.end());
    const double stretch = std::clamp(pageWidth / total, 1.0, table.matrix ? 1.3 : 1.6);
    std::vector<int> order = firstIndices(count(widths));
    std::ranges::sort(order, {}, [&](int column) { return widths[column]; });
    double space = pageWidth;
    for (int i = 0; i < count(order); ++i) {
        widths[order[i]] = std::min(widths[order[i]] * stretch, space / (count(order) - i));
        space -= widths[order[i]];
    }
    return widths;
}

double heightNeeded(const Table& table) {
    const double height = (count(table.rows) + 1) * (tableLine + 2 * rowPadding);
    return table.together && height < 0.8 * pageBottom ? height : 0;
}

/// Returns the height that the blocks from `first` need on the page where they start: up to the first table or picture,
/// if it is near.
double heightNeeded(const Section& section, std::size_t first) {
    double space = 0;
    for (std::size_t i = first; i < std::min(first + 3, section.blocks.size()); ++i) {
        if (const auto* picture = std::get_if<Picture>(&section.blocks[i]))
            return space + picture->height * picturePixel;
        if (const auto* table = std::get_if<Table>(&section.blocks[i]))
            return space + std::max(heightNeeded(*table), spaceAfterHeading);
        space += 32 * point;
    }
    return space;
}

struct PlacedCell {
    Cell cell;
    double left = 0;
    double width = 0;
    bool toRight = false;
    QStringList lines;
};

struct PlacedRow {
    std::vector<PlacedCell> cells;
    int lines = 1;
    double width = 0;

    PlacedRow(const std::vector<Cell>& row, const std::vector<double>& widths, const std::vector<bool>& figures)
        : width(std::reduce(widths.begin(), widths.end())) {
        double left = 0;
        for (std::size_t i = 0; i < row.size(); left += widths[i++]) {
            const double space = row[i].spans ? width - left : widths[i];
            cells.push_back(
                {row[i], left, space, figures[i] && !row[i].spans,
                 wrapped(row[i].text, fontOf(tablePoints, row[i].strong), space - widthBesideText(row[i]))});
            lines = std::max(lines, count(cells.back().lines));
        }
    }
    double height() const { return lines * tableLine + 2 * rowPadding; }
};

/// Lays the document out on pages. It runs twice: without a painter to count the pages, and then with one.
class Pages {
public:
    Pages(const Document& document, QPdfWriter* writer, int pageCount)
        : m_document(document), m_writer(writer), m_pageCount(pageCount) {
        if (writer != nullptr)
            m_painter.begin(writer);
    }

    /// Returns the number of pages.
    int layOut() {
        footer();
        lines(m_document.title, 20, true, inkColour);
        lines(m_document.subtitle, 9, false, mutedColour);
        for (const Section& section : m_document.sections) {
            if (section.forms == Section::Forms::Workbook)
                continue;
            m_y += 16 * point;
            if (section.start == Section::Start::NewPage)
                turnPageFor(pageBottom);
            else if (const double height = section.start == Section::Start::KeptTogether ? heightOf(section) : 0;
                     height < pageBottom)
                turnPageFor(height);
            add(section);
        }
        return m_page;
    }

private:
    /// Measures a section by laying it out unseen, so far above the page that no page is turned.
    double heightOf(const Section& section) {
        constexpr double farAbove = -1e9;
        QPdfWriter* writer = std::exchange(m_writer, nullptr);
        const double y = std::exchange(m_y, farAbove);
        add(section);
        m_writer = writer;
        return std::exchange(m_y, y) - farAbove;
    }

    void add(const Section& section) {
        turnPageFor(40 * point + heightNeeded(section, 0));
        lines(section.title, 13, true, accentColour);
        fill({0, m_y + point, pageWidth, 0.6 * point}, ruleColour);
        m_y += 7 * point;
        for (std::size_t i = 0; i < section.blocks.size(); ++i) {
            const auto* paragraph = std::get_if<Paragraph>(&section.blocks[i]);
            if (paragraph != nullptr && paragraph->style == Paragraph::Style::Heading) {
                m_y += 6 * point;
                turnPageFor(heightNeeded(section, i));
            }
            std::visit([this](const auto& part) { this->add(part); }, section.blocks[i]);
        }
    }

    void fill(const QRectF& box, Colour colour) {
        if (m_writer != nullptr)
            m_painter.fillRect(box, QColor(colour));
    }

    void write(double x, double top, const QString& text, const QFont& font, Colour colour, bool toRight = false) {
        if (m_writer == nullptr || text.isEmpty())
            return;
        m_painter.setFont(font);
        m_painter.setPen(QColor(colour));
        m_painter.drawText(QPointF(toRight ? x - widthOf(text, font) : x, top + font.pixelSize()), text);
    }

    void footer() {
        const QFont font = fontOf(7);
        const double top = pageBottom + 16 * point;
        write(0, top,
              QFontMetricsF(font).elidedText(QString::fromStdString(m_document.title).simplified(), Qt::ElideRight,
                                             0.8 * pageWidth),
              font, mutedColour);
        write(pageWidth, top, QString("Page %1 of %2").arg(m_page).arg(m_pageCount), font, mutedColour, true);
    }

    /// Turns the page unless this height still fits on it, and returns whether it did.
    bool turnPageFor(double height) {
        if (m_y + height <= pageBottom || m_y == 0)
            return false;
        if (m_writer != nullptr)
            m_writer->newPage();
        ++m_page;
        m_y = 0;
        footer();
        return true;
    }

    void lines(const std::string& text, double points, bool bold, Colour colour,
               Paragraph::Style style = Paragraph::Style::Body) {
        const QFont font = fontOf(points, bold);
        const double indent = style == Paragraph::Style::Bullet || style == Paragraph::Style::Quote ? 11 * point : 0;
        const double height = 1.4 * points * point;
        const QStringList all = wrapped(text, font, pageWidth - indent);
        turnPageFor(std::min(count(all), 3) * height);
        if (style == Paragraph::Style::Bullet)
            write(2 * point, m_y, "•", font, colour);
        for (const QString& line : all) {
            turnPageFor(height);
            if (style == Paragraph::Style::Quote)
                fill({point, m_y, 2 * point, height}, accentColour);
            write(indent, m_y, line, font, colour);
            m_y += height;
        }
    }

    void add(const Paragraph& paragraph) {
        using enum Paragraph::Style;
        const double points = paragraph.style == Note ? 7.5 : (paragraph.style == Lead ? 10.5 : 9);
        lines(paragraph.text, points, paragraph.style == Heading, paragraph.style == Note ? mutedColour : inkColour,
              paragraph.style);
        m_y += 4 * point;
    }

    void add(const Picture& picture) {
        turnPageFor(picture.height * picturePixel);
        if (m_writer != nullptr)
            paintPicture(m_painter, picture, m_y, picturePixel);
        m_y += picture.height * picturePixel + 6 * point;
    }

    void paintMarks(const PlacedCell& placed) {
        const Cell& cell = placed.cell;
        const QFont font = fontOf(tablePoints);
        if (cell.percent) {
            QRectF bar(placed.left + point, m_y - point, placed.width - point - gapAfterShare, tableLine + 2 * point);
            fill(bar, shareGround);
            bar.setWidth(bar.width() * *cell.percent / 100);
            fill(bar, shareColour);
            write(placed.left + placed.width - gapAfterShare - 2 * point, m_y,
                  QString::fromStdString(formatPercent(*cell.percent)), font, inkColour, true);
        }
        if (cell.mark != Mark::None)
            write(placed.left + cellPadding, m_y - 1.5 * point, QString::fromUtf8(lookOf(cell.mark).shape), fontOf(9),
                  lookOf(cell.mark).colour);
    }

    void paintLine(const PlacedRow& row, int line) {
        for (const PlacedCell& placed : row.cells) {
            if (line == 0)
                paintMarks(placed);
            const double x = placed.toRight
                                 ? placed.left + placed.width - cellPadding
                                 : placed.left + cellPadding + (placed.cell.mark != Mark::None ? dotWidth : 0);
            write(x, m_y, placed.lines.value(line), fontOf(tablePoints, placed.cell.strong), inkColour, placed.toRight);
        }
        m_y += tableLine;
    }

    void addHeadings(const PlacedRow& headings) {
        fill({0, m_y, headings.width, headings.height()}, headingGround);
        m_y += rowPadding;
        for (int line = 0; line < headings.lines; ++line)
            paintLine(headings, line);
        m_y += rowPadding;
    }

    /// Only a tall row is split between pages.
    void addRow(const PlacedRow& row, const PlacedRow& headings) {
        if (turnPageFor(std::min(row.height(), pageBottom / 4)))
            addHeadings(headings);
        m_y += rowPadding;
        for (int line = 0; line < row.lines; ++line) {
            if (turnPageFor(tableLine))
                addHeadings(headings);
            paintLine(row, line);
        }
        m_y += rowPadding;
        fill({0, m_y - 0.2 * point, row.width, 0.4 * point}, ruleColour);
    }

    void add(const Table& whole) {
        const std::vector<double> natural = naturalWidths(whole);
        const double widest = *std::max_element(natural.begin() + (natural.size() > 1 ? 1 : 0), natural.end());
        const bool fits = std::reduce(natural.begin(), natural.end()) <= pageWidth;
        const auto columns = static_cast<std::size_t>(std::max(4.0, (pageWidth - natural[0]) / widest));
        for (const Table& table : blocksOf(whole, fits ? natural.size() : columns)) {
            const std::vector<double> widths = columnWidths(table);
            const std::vector<bool> figures = figureColumns(table);
            const PlacedRow headings(headingCells(table), widths, figures);
            turnPageFor(heightNeeded(table));
            turnPageFor(headings.height() +
                        std::min(PlacedRow(table.rows.front(), widths, figures).height(), pageBottom / 4));
            addHeadings(headings);
            for (const std::vector<Cell>& row : table.rows)
                addRow(PlacedRow(row, widths, figures), headings);
            m_y += 8 * point;
        }
    }

    const Document& m_document;
    QPdfWriter* m_writer;
    QPainter m_painter;
    int m_pageCount;
    int m_page = 1;
    double m_y = 0;
};

} // namespace

std::string pdfOf(const Document& document) {
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    QPdfWriter writer(&buffer);
    writer.setTitle(QString::fromStdString(document.title));
    writer.setCreator("ShadowPair");
    writer.setResolution(qRound(72 * point));
    writer.setPageLayout({QPageSize(QPageSize::A4), QPageLayout::Portrait, QMarginsF(42, 42, 20, 10)});
    Pages(document, &writer, Pages(document, nullptr, 0).layOut()).layOut();
    return buffer.data().toStdString();
}

} // namespace shadowpair::report
