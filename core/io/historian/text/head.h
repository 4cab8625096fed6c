#pragma once

// The dialect of a text file, and its first rows.

#include "core/history/progress.h"
#include "core/io/historian/read_options.h"
#include "core/io/historian/text/records.h"

namespace shadowpair::historian {

/// Text to be read: a file, or a sheet of a workbook.
struct Sheet {
    ByteSource source;
    std::string name; ///< the name of its tag, should it have just one and no header
    bool inWorkbook = false;
    bool serialsFrom1904 = false;
    std::optional<char> separator;    ///< set for text that was written again; no option can change it
    std::map<int, std::string> units; ///< by column, the units that were taken out of its cells
    Warnings warnings;
    std::string encoding = "utf-8"; ///< the file's own encoding, before it was converted
};

/// Calls `read` with a text file as a sheet. If the file turns out not to be UTF-8, its first `mostBytes` are
/// converted and `read` is called again. Throws InputError for a file that is not text.
void readAsText(const ByteSource& source, const std::string& encoding, const std::function<void(const Sheet&)>& read,
                std::int64_t mostBytes = std::numeric_limits<std::int64_t>::max());
/// Returns the byte that ends the source's lines.
char findNewline(const ByteSource& source);

/// The first records of a sheet.
struct Head {
    struct Start {
        std::int64_t offset = 0;
        std::int64_t line = 1;
    };

    Delimiters delimiters;
    TextTable rows;
    std::vector<Start> starts; ///< where each row starts, and where the one after the last does
    TextTable later; ///< the starts of rows from all through the rest, since a sorted file starts with one tag

    std::string_view cell(int row, int column) const { return cellOf(rows[row], column); }
    /// The rows from this one on, and the later ones.
    std::vector<const TextRow*> samples(int firstRow) const;
};

struct HeadSize {
    int mostRows = 2000;
    int laterPlaces = 32;
};

/// Finds the line end and the separator. Throws InputError for what is not text, or is past a limit.
Head readHead(const Sheet& sheet, const ReadOptions& options, HeadSize size = {});

} // namespace shadowpair::historian
