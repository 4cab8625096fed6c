#include "app/cli/support/text_output.h"

#include "core/io/text/control_characters.h"

#include <fmt/format.h>

#include <algorithm>

namespace shadowpair::cli {
namespace {

/// fmt pads by the width on a terminal, where many East Asian characters take two columns.
std::size_t displayWidth(std::string_view text) {
    const std::size_t ample = 2 * text.size();
    return ample - (fmt::formatted_size("{:<{}}", text, ample) - text.size());
}

std::string terminalText(const present::Cell& cell) {
    const char* mark =
        cell.mark == Mark::NotIdeal ? " !" : (cell.mark == Mark::Ideal || cell.mark == Mark::Neutral ? " *" : "");
    if (cell.percent && cell.text.empty())
        return formatPercent(*cell.percent);
    return printable(cell.line() + mark);
}

/// Appends a text to each line, unless all but the heading are empty.
void addColumn(std::vector<std::string>& lines, const std::vector<std::string>& texts, bool toRight) {
    if (std::all_of(texts.begin() + 1, texts.end(), [](const std::string& text) { return text.empty(); }))
        return;
    const std::size_t width = displayWidth(std::ranges::max(texts, {}, displayWidth));
    for (std::size_t row = 0; row < lines.size(); ++row) {
        const std::string padding(width - displayWidth(texts[row]), ' ');
        lines[row] += (toRight ? padding + texts[row] : texts[row] + padding) + "  ";
    }
}

} // namespace

std::string printable(std::string_view text) {
    std::string plain = printableLines(text);
    std::ranges::replace(plain, '\n', ' ');
    return plain;
}

std::string printableLines(std::string_view text) {
    std::string plain;
    while (!text.empty()) {
        const std::size_t control = text.front() == '\n' ? 0 : controlLength(text);
        plain += control > 0 ? ' ' : text.front();
        text.remove_prefix(std::max<std::size_t>(control, 1));
    }
    return plain;
}

std::string printedName(const Controller& controller) {
    return controller.name.empty() ? "Controller" : printable(controller.name);
}

std::string alignedTable(std::string_view title, const present::Table& table) {
    if (table.rows.empty())
        return {};
    std::vector<std::string> lines(table.rows.size() + 1);
    for (std::size_t column = 0; column < table.headings.size(); ++column) {
        std::vector texts{terminalText(table.headings[column])};
        std::vector<std::string> sharesBesideTexts(1);
        for (const present::Row& row : table.rows) {
            const present::Cell cell = column < row.size() ? row[column] : present::Cell();
            texts.push_back(terminalText(cell));
            sharesBesideTexts.push_back(cell.percent && !cell.text.empty() ? formatPercent(*cell.percent) : "");
        }
        addColumn(lines, texts, table.figures(column));
        addColumn(lines, sharesBesideTexts, true);
    }
    std::string text = title.empty() ? "\n" : fmt::format("\n{}\n", title);
    for (const std::string& line : lines)
        text.append(line, 0, line.find_last_not_of(' ') + 1).push_back('\n');
    return text;
}

} // namespace shadowpair::cli
