#pragma once

// Records and cells of delimited text. A record is a line, or several if a quoted cell contains line breaks.

#include "core/io/historian/text/byte_source.h"
#include "core/io/text/encoding.h"
#include "core/io/text/table.h"

#include <optional>

namespace shadowpair::historian {

inline constexpr std::size_t longestLine = 16 << 20;
inline constexpr int mostColumns = 20'000;

struct Delimiters {
    char separator = ',';
    char newline = '\n';
};

/// Takes the first cell and its separator off `rest`. The cell keeps its quotes.
std::string_view takeCell(std::string_view& rest, char separator);
/// Splits a record into cells, and stops after one more than `mostColumns`.
void splitRecord(std::string_view record, char separator, std::vector<std::string_view>& cells);
/// The cell without blanks and outer quotes.
std::string_view bareCell(std::string_view cell);
/// The cell as the user sees it, with doubled quotes made single.
std::string cellAsText(std::string_view cell);
TextRow recordAsText(std::string_view record, char separator);
/// Whether the record contains nothing but separators, blanks and quotes.
bool isBlankRecord(std::string_view record, char separator);

/// A source has turned out not to be UTF-8. `readAsText` catches this, converts the source and starts again.
struct NotUtf8 : std::exception {};

class RecordReader {
public:
    /// Reads from `begin`, and never past `end`.
    RecordReader(const ByteSource& source, Delimiters delimiters, std::int64_t begin, std::int64_t end);

    /// The next record in UTF-8, without its line end. It is valid until the next call. Throws InputError for a line
    /// past the limit, and NotUtf8.
    std::optional<std::string_view> next();
    /// Moves past the next line end, whatever quotes there are.
    void skipLine();

    /// Where the next record starts.
    std::int64_t offset() const { return m_bufferOffset + static_cast<std::int64_t>(m_at); }
    /// The line on which the last record started, from 1 at `begin`.
    std::int64_t line() const { return m_line; }
    std::int64_t linesRead() const { return m_linesRead; }
    /// Whether the last record had a line end.
    bool terminated() const { return m_terminated; }

private:
    std::string_view unread() const { return {m_buffer.data() + m_at, m_filled - m_at}; }
    bool fill();
    std::size_t lineEnd(std::size_t from);
    std::size_t recordEnd(std::size_t firstLineEnd);

    const ByteSource& m_source;
    Delimiters m_delimiters;
    std::string m_buffer;
    std::int64_t m_bufferOffset;
    std::int64_t m_end;
    std::size_t m_at = 0;
    std::size_t m_filled = 0;
    std::int64_t m_line = 0;
    std::int64_t m_linesRead = 0;
    bool m_terminated = true;
    std::uint8_t m_flags = 0; ///< whether the buffer has quotes, and whether it has bytes beyond ASCII
};

} // namespace shadowpair::historian
