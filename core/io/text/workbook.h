#pragma once

// The sheets of an .xlsx workbook. Each failure is an InputError that names the file.

#include "core/io/text/table.h"

#include <cstdint>
#include <functional>
#include <limits>
#include <map>
#include <memory>

namespace shadowpair {

/// Whether a file with these first bytes is a zip archive, as a workbook is.
bool startsLikeWorkbook(std::string_view bytes);
/// Whether a file with these first bytes is an .xls workbook, or one with a password.
bool startsLikeOldWorkbook(std::string_view bytes);

/// The text of a cell whose formula has no saved result, or only the 0 that programs save in place of one.
inline constexpr std::string_view uncalculatedFormula = "#UNCALCULATED!";

/// Cells that are shown as one, whose text is in the first. Rows and columns count from 0, and the last are included.
struct MergedRange {
    int firstRow = 0;
    int firstColumn = 0;
    int lastRow = 0;
    int lastColumn = 0;
};

/// Numbers come with a decimal point, cells formatted as dates as "2026-01-31 08:00:00", formulas as their cached
/// values, errors as "#N/A" and the like, and truth values as TRUE and FALSE.
class Workbook {
public:
    /// `file` is only for messages. `heartbeat` is called often while parts are unpacked, and may throw to stop the
    /// work.
    Workbook(const std::string& file, std::string bytes, std::function<void()> heartbeat = {});
    ~Workbook();

    const std::vector<std::string>& sheetNames() const { return m_names; }
    bool isHidden(int sheet) const { return m_hidden.at(sheet); }
    /// This costs nothing once the whole sheet has been read. A range may reach past the last cell that is filled.
    std::vector<MergedRange> mergedRanges(int sheet);
    /// Whether serial dates count from 1904.
    bool countsFrom1904() const { return m_from1904; }

    /// The cells, tab-separated and quoted where needed. Line n is row n, so a line break in a cell becomes a space.
    std::string sheetText(int sheet, std::int64_t mostRows = std::numeric_limits<std::int64_t>::max());
    /// Row n of the sheet is at index n - 1. Rows may differ in length.
    TextTable sheetTable(int sheet);

private:
    class Reader;

    std::vector<std::string> m_names;
    std::vector<bool> m_hidden;
    std::map<int, std::vector<MergedRange>> m_merged; ///< known for each sheet that was read to its end
    bool m_from1904 = false;
    std::unique_ptr<Reader> m_reader; ///< it fills in the members above
};

} // namespace shadowpair
