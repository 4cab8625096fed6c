#pragma once

// Nearly every row of a history is written in a few plain forms, which are read here. An XML parser is too slow
// for them: expat alone takes more than three times as long as `unzip -t`.

#include <string_view>
#include <vector>

namespace shadowpair::xlsx {

struct SheetCell {
    int column = -1; ///< -1 if the cell has no reference
    std::string_view type;
    std::size_t style = 0;
    std::string_view text; ///< as a cell of one tab-separated line
    bool formula = false;
};

struct PlainRow {
    int number = 0; ///< 0 if the row has none
    std::vector<SheetCell> cells;
};

/// The column, from 0, of a reference such as "AB12".
inline int columnOfReference(std::string_view reference) {
    int column = 0;
    for (const char letter : reference.substr(0, 4))
        if (letter >= 'A' && letter <= 'Z')
            column = column * 26 + (letter - 'A' + 1);
    return column - 1;
}

/// Reads the row that `xml` starts with, and returns its length. Returns 0 unless it is whole and wholly plain: with no
/// prefix, entity, escape, rich text or letter outside ASCII.
std::size_t readPlainRow(std::string_view xml, PlainRow& row);

} // namespace shadowpair::xlsx
