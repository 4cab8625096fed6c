#include "core/report/contents/document.h"

#include <algorithm>
#include <utility>

namespace shadowpair::report {
namespace {

void dropEmptyColumns(Table& table) {
    for (auto column = std::ssize(table.headings) - 1; column > 0; --column) {
        const auto fills = [&](const std::vector<Cell>& row) {
            return column < std::ssize(row) && (!row[column].text.empty() || row[column].percent);
        };
        if (std::ranges::any_of(table.rows, fills))
            continue;
        table.headings.erase(table.headings.begin() + column);
        for (std::vector<Cell>& row : table.rows)
            if (column < std::ssize(row))
                row.erase(row.begin() + column);
    }
}

} // namespace

DotLook lookOf(Mark mark) {
    switch (mark) {
    case Mark::Ideal: return {"●", 0x009e73, "on design intent"};
    case Mark::NotIdeal: return {"▲", 0xe0a000, "off design intent"};
    case Mark::GivenUp: return {"■", alarmColour, "given up"};
    default: return {"○", mutedColour, "no design intent set"};
    }
}

std::vector<Table> blocksOf(const Table& table, std::size_t mostColumns) {
    const std::size_t columns = table.headings.size() - 1;
    if (!table.matrix || columns <= mostColumns)
        return {table};
    std::vector<Table> blocks((columns + mostColumns - 1) / mostColumns,
                              Table{.matrix = true, .together = table.together});
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        const auto cut = [&](const auto& row) {
            std::vector part{row.front()};
            for (std::size_t column = columns * i / blocks.size(); column < columns * (i + 1) / blocks.size(); ++column)
                part.push_back(row[column + 1]);
            return part;
        };
        blocks[i].headings = cut(table.headings);
        for (const std::vector<Cell>& row : table.rows)
            blocks[i].rows.push_back(cut(row));
    }
    return blocks;
}

std::vector<bool> figureColumns(const Table& table) {
    std::vector<bool> figures(table.headings.size());
    for (std::size_t column = 0; column < figures.size(); ++column)
        figures[column] = table.figures(column);
    return figures;
}

void Section::say(std::string text, Paragraph::Style style) {
    if (!text.empty())
        blocks.emplace_back(Paragraph{std::move(text), style});
}

void Section::list(const std::vector<std::string>& texts, Paragraph::Style style) {
    for (const std::string& text : texts)
        say(text, style);
}

void Section::tabulate(std::string heading, Table table) {
    if (table.rows.empty())
        return;
    for (std::vector<Cell>& row : table.rows)
        for (Cell& cell : row)
            if (!cell.aside.empty())
                cell.text += "\n" + std::exchange(cell.aside, {});
    if (!table.matrix)
        dropEmptyColumns(table);
    say(std::move(heading), Paragraph::Style::Heading);
    blocks.emplace_back(std::move(table));
}

} // namespace shadowpair::report
