#include "core/io/text/table.h"

#include "core/controller/text.h"

#include <algorithm>
#include <array>

namespace shadowpair {
namespace {

/// Word processors and PDFs put any of these for a minus.
constexpr auto dashes =
    std::to_array<std::string_view>({"-", "\u2010", "\u2011", "\u2012", "–", "—", "\u2212", "\uFF0D"});

/// Takes a cell's quoted part from the front of the text. A quote that is never closed is an ordinary character.
std::string takeQuotedPart(std::string_view& text) {
    const std::size_t open = text.find_first_not_of(' ');
    if (open == std::string_view::npos || text[open] != '"')
        return {};
    std::string cell;
    for (std::size_t at = open + 1; at < text.size(); ++at) {
        const bool quote = text[at] == '"';
        at += quote ? 1 : 0;
        if (quote && !text.substr(at).starts_with('"')) {
            text.remove_prefix(at);
            return cell;
        }
        cell += text[at];
    }
    return {};
}

bool looksLikeFormula(std::string_view text) {
    // Marks already in front count for nothing, so that taking one off again always gives the text back.
    const std::size_t first = text.find_first_not_of("' ");
    return first != std::string_view::npos &&
           std::string_view("=+-@\t\r").find(text[first]) != std::string_view::npos && !parseNumber(text) &&
           !parseNumber(text, DecimalMark::Comma);
}

} // namespace

TextTable splitTable(std::string_view text, char separator) {
    const std::string ends{separator, '\r', '\n'};
    TextTable table;
    while (!text.empty()) {
        TextRow& row = table.emplace_back();
        for (bool more = true; more;) {
            std::string cell = takeQuotedPart(text);
            const std::size_t end = std::min(text.find_first_of(ends), text.size());
            row.push_back(std::move(cell.append(text.substr(0, end))));
            text.remove_prefix(end);
            more = text.starts_with(separator);
            text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(1, text.size()));
        }
    }
    return table;
}

std::string withPlainSign(std::string_view cell) {
    const auto negative = [](std::string_view figures) { return std::string("-").append(trimmed(figures)); };
    if (cell.starts_with('(') && cell.ends_with(')'))
        return negative(cell.substr(1, cell.size() - 2));
    for (const std::string_view dash : dashes) {
        if (cell.starts_with(dash))
            return negative(cell.substr(dash.size()));
        if (cell.ends_with(dash))
            return negative(cell.substr(0, cell.size() - dash.size()));
    }
    return std::string(cell);
}

bool isDash(std::string_view cell) {
    return cell == "--" || std::ranges::find(dashes, cell) != dashes.end();
}

std::optional<double> numberWithEitherMark(std::string_view cell) {
    if (const auto plain = parseNumber(cell))
        return plain;
    const std::string figures = withPlainSign(cell);
    const auto number = parseNumber(figures);
    return number ? number : parseNumber(figures, DecimalMark::Comma);
}

bool isOneOf(std::string_view cell, std::string_view words) {
    // A wide file's every column is tested against many lists, so only words of the right length are compared.
    for (std::size_t start = 0, end = 0; end <= words.size(); ++end)
        if (end == words.size() || words[end] == ',') {
            if (end - start == cell.size() && equalIgnoringCase(cell, words.substr(start, cell.size())))
                return true;
            start = end + 1;
        }
    return false;
}

std::string spreadsheetCell(std::string_view text, char separator) {
    std::string cell(looksLikeFormula(text) ? "'" : "");
    // A spreadsheet may split at any of these, whichever one was meant.
    if (text.find_first_of(std::string{separator, ';', '\t', '"', '\r', '\n'}) == std::string_view::npos)
        return cell.append(text);
    cell.insert(cell.begin(), '"');
    for (const char letter : text)
        cell.append(letter == '"' ? 2 : 1, letter);
    return cell + '"';
}

std::string_view withoutFormulaGuard(std::string_view cell) {
    return cell.starts_with('\'') && looksLikeFormula(cell) ? cell.substr(1) : cell;
}

std::string spreadsheetText(const TextTable& table, char separator) {
    std::string text;
    for (const TextRow& row : table) {
        for (const std::string& cell : row) {
            if (&cell != &row.front())
                text += separator;
            text += spreadsheetCell(cell, separator);
        }
        text += '\n';
    }
    return text;
}

} // namespace shadowpair
