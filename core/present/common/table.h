#pragma once

// A table in no particular format, which the command line, the window and the report each draw in their own way.

#include "core/pairing/label.h"

namespace shadowpair {

/// The dots of the pairing table. Each has its own shape as well as its colour.
enum class Mark : std::uint8_t {
    None,
    Neutral,  ///< a grey ring
    Ideal,    ///< a green disc
    NotIdeal, ///< a yellow triangle
    GivenUp,  ///< a red diamond
    Stale,    ///< a hollow square, in place of any of them
};

Mark markOf(Intent intent);

} // namespace shadowpair

namespace shadowpair::present {

/// Every text is plain, and stays so in each output.
struct Cell {
    std::string text;
    std::string aside; ///< lesser words that stand beside the text or under it
    std::string tip;   ///< shown only in the window
    /// The finite number that `text` was rounded from. It is what gets sorted, copied and written to a workbook.
    std::optional<double> number;
    std::optional<double> percent; ///< a share, which is written after the text and drawn as a bar
    /// Makes the text a figure that sorts by this value, though it is no plain number, such as "about $30,100".
    std::optional<double> order;
    Mark mark = Mark::None;
    bool strong = false;
    bool muted = false;
    bool spans = false; ///< whether it takes the remaining columns, which only a row's last cell may do

    Cell() = default;
    Cell(std::string words) : text(std::move(words)) {}
    Cell(std::string_view words) : text(words) {}
    Cell(const char* words) : text(words) {}

    /// Returns the text and the aside as one line.
    std::string line() const { return aside.empty() ? text : text + ": " + aside; }
    bool isFigure() const { return number || order || (percent && text.empty()); }
};

/// An unknown number gives a blank cell, and an infinite one "∞" or "-∞".
Cell numberCell(double number, int digits = 4);
Cell countCell(std::int64_t number);
Cell shareCell(double percent, std::string text = {});
Cell withTip(Cell cell, std::string tip);

using Row = std::vector<Cell>;

struct Table {
    Row headings;
    std::vector<Row> rows; ///< a short row ends in blanks
    bool matrix = false;   ///< whether it may be cut into blocks of columns, each of which repeats the first column
    bool together = false; ///< whether it is worth a new page, if it then fits on one

    /// Returns whether the column contains figures, and so is set to the right. The first column never is.
    bool figures(std::size_t column) const;
};

} // namespace shadowpair::present
