#include "core/controller/text.h"
#include "core/present/drawing/svg.h"
#include "core/report/contents/document.h"

#include <QPainter>
#include <QString>
#include <fmt/format.h>

#include <array>
#include <span>
#include <utility>

namespace shadowpair::report {
namespace {

constexpr std::string_view styleSheet = R"(
body { font: 15px/1.45 "Segoe UI", "Helvetica Neue", "DejaVu Sans", sans-serif; color: var(--ink); background: #fff;
  max-width: 66em; margin: 2em auto; padding: 0 1em; overflow-wrap: break-word;
  -webkit-print-color-adjust: exact; print-color-adjust: exact }
h1 { margin-bottom: 0 }
h2 { color: var(--accent); border-bottom: 1px solid var(--rule); margin-top: 1.8em }
h3 { margin: 1.3em 0 .3em }
h2, h3 { break-after: avoid }
a { color: var(--accent); margin-right: 1em; white-space: nowrap }
p { margin: .5em 0; white-space: pre-line }
.lead { font-size: 1.15em }
.bullet { display: list-item; margin: .25em 0 .25em 1.3em }
.note { color: var(--muted); font-size: .9em }
.bullet + .note { margin-top: 1.2em }
.quote { border-left: 3px solid var(--accent); padding-left: .8em }
.table { overflow-x: auto }
table { border-collapse: collapse; min-width: 50%; margin: .4em 0 .5em; font-size: .88em; font-variant-numeric: tabular-nums }
table.matrix { min-width: 0 }
th, td { text-align: left; vertical-align: top; white-space: pre-line; padding: .25em .8em; border-bottom: 1px solid var(--rule) }
th { background: var(--ground) }
tr, svg { break-inside: avoid }
.figure { text-align: right; white-space: nowrap }
.short { white-space: nowrap }
.long { overflow-wrap: anywhere; min-width: 11em }
.share { float: right; margin-left: 1.2em }
svg { width: 100%; height: auto }
h2.page { break-before: page }
@page { margin: 15mm }
@media print { body { font-size: 9.5pt; margin: 0; max-width: none } nav { display: none }
  .table { overflow: visible } th.figure, .short { white-space: normal } .long { min-width: 0 }
  td:not(.figure), th { overflow-wrap: anywhere } }
)";

std::string escaped(const std::string& text) {
    return QString::fromStdString(text).toHtmlEscaped().toStdString();
}

/// Adds the picture as an SVG element, with its text in the page's font.
void addHtml(std::string& html, const Picture& picture) {
    // The resolution is the recording's, so that Qt plays it back unscaled.
    const std::string elements = svgElements({Picture::width, picture.height}, picture.drawing.logicalDpiX(),
                                             [&](QPainter& painter) { painter.drawPicture(0, 0, picture.drawing); });
    html += fmt::format(R"(<svg viewBox="0 0 {} {}" stroke-linejoin="bevel" role="img" aria-label="{}">{}</svg>)",
                        Picture::width, picture.height, escaped(picture.description), elements);
    html += '\n';
}

/// A time or a label stays on one line, and a long name breaks before it pushes the table off the page.
const char* classOfWords(const std::string& text) {
    constexpr std::size_t mostOnOneLine = 20;
    return text.size() <= mostOnOneLine ? "short" : "long";
}

std::string htmlOfCell(const Cell& cell, bool figures, std::size_t columnsLeft) {
    std::string attributes = fmt::format(R"( class="{}")", figures && !cell.spans ? "figure" : classOfWords(cell.text));
    std::string content = cell.strong ? "<strong>" + escaped(cell.text) + "</strong>" : escaped(cell.text);
    if (cell.spans)
        attributes += fmt::format(R"( colspan="{}")", columnsLeft);
    if (cell.mark != Mark::None) {
        const DotLook look = lookOf(cell.mark);
        content.insert(0, fmt::format(R"(<span style="color:#{:06x}" title="{}">{}</span>&nbsp;)", look.colour,
                                      look.meaning, look.shape));
    }
    if (cell.percent) {
        attributes += fmt::format(
            R"css( style="background:linear-gradient(to right,#{:06x} {:.1f}%,#{:06x} 0);border-right:.5em solid #fff")css",
            shareColour, *cell.percent, shareGround);
        content += fmt::format(R"( <span class="share">{}</span>)", formatPercent(*cell.percent));
    }
    return fmt::format("<td{}>{}</td>", attributes, content);
}

void addHtml(std::string& html, const Table& whole) {
    for (const Table& table : blocksOf(whole, 8)) {
        html += fmt::format(R"(<div class="table"><table{}><thead><tr>)", table.matrix ? R"( class="matrix")" : "");
        const std::vector<bool> figures = figureColumns(table);
        for (std::size_t column = 0; column < figures.size(); ++column)
            html += fmt::format("<th{}>{}</th>", figures[column] ? R"( class="figure")" : "",
                                escaped(table.headings[column].text));
        html += "</tr></thead><tbody>\n";
        for (const std::vector<Cell>& row : table.rows) {
            html += "<tr>";
            for (std::size_t column = 0; column < figures.size() && (column < row.size() || !row.back().spans);
                 ++column)
                html +=
                    htmlOfCell(column < row.size() ? row[column] : Cell(), figures[column], figures.size() - column);
            html += "</tr>\n";
        }
        html += "</tbody></table></div>\n";
    }
}

void addHtml(std::string& html, const Paragraph& paragraph) {
    constexpr std::array classes{"body", "lead", "", "bullet", "note", "quote"};
    html += paragraph.style == Paragraph::Style::Heading
                ? fmt::format("<h3>{}</h3>\n", escaped(paragraph.text))
                : fmt::format("<p class=\"{}\">{}</p>\n", classes[static_cast<std::size_t>(paragraph.style)],
                              escaped(paragraph.text));
}

} // namespace

std::string htmlOf(const Document& document) {
    std::string html = fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"/><meta name="viewport" content="width=device-width, initial-scale=1"/>
<title>{0}</title>
<style>:root {{ --ink: #{2:06x}; --muted: #{3:06x}; --rule: #{4:06x}; --ground: #{5:06x}; --accent: #{6:06x} }}{7}</style>
</head><body><h1>{0}</h1><p class="note">{1}</p><nav>)",
                                   escaped(document.title), escaped(document.subtitle), inkColour, mutedColour,
                                   ruleColour, headingGround, accentColour, styleSheet);
    std::vector<const Section*> sections;
    for (const Section& section : document.sections)
        if (section.forms != Section::Forms::Workbook)
            sections.push_back(&section);
    for (std::size_t i = 0; i < sections.size(); ++i)
        html += fmt::format("<a href=\"#s{}\">{}</a>\n", i, escaped(sections[i]->sheet));
    html += "</nav>\n";
    for (std::size_t i = 0; i < sections.size(); ++i) {
        html += fmt::format("<h2 id=\"s{}\"{}>{}</h2>\n", i,
                            sections[i]->start == Section::Start::NewPage ? R"( class="page")" : "",
                            escaped(sections[i]->title));
        for (const auto& block : sections[i]->blocks)
            std::visit([&](const auto& part) { addHtml(html, part); }, block);
    }
    return html + "</body></html>\n";
}

} // namespace shadowpair::report
