#include "core/io/live/database/look_back.h"

#include "core/controller/matrix.h"
#include "core/controller/text.h"
#include "core/io/historian/namesakes.h"

#include <QDeadlineTimer>
#include <fmt/format.h>

namespace shadowpair::live {
namespace {

constexpr Time firstStepBack = 30 * oneMinute;
/// Rows that lie a year apart in one result would be set aside as strays.
constexpr Time longestStepBack = 360 * oneDay;
constexpr Time farthestBack = 20 * longestStepBack;
/// No further step is taken after this many rows, or this long.
constexpr std::size_t mostRowsBack = 1'000'000;
constexpr std::chrono::seconds longestLookBack(60);

std::string sqlQuoted(const std::string& text, char quote) {
    const QString mark(QChar::fromLatin1(quote));
    return (mark + QString::fromStdString(text).replace(mark, mark + mark) + mark).toStdString();
}

/// The tags that have no row yet, as a condition in SQL.
class UnseenTags {
public:
    explicit UnseenTags(const QueryColumns& columns)
        : m_naming(columns.naming), m_emptyColumns(columns.values.begin(), columns.values.end()) {}

    void strikeOff(const QueryRows& rows) {
        m_columns = rows.columns;
        for (const std::string& line : rows.lines)
            for (const TextRow& cells : splitTable(line, ','))
                if (m_naming.empty())
                    std::erase_if(m_emptyColumns, [&](int column) { return !cellOf(cells, column).empty(); });
                else
                    m_seenByField[std::string(m_naming.size() > 1 ? cellOf(cells, m_naming[1]) : "")].emplace(
                        cellOf(cells, m_naming[0]));
    }

    /// Only a wide result shows which tags there are, so only there can all be found.
    bool allFound() const { return m_emptyColumns.empty(); }

    /// The result is empty if no row can be ruled out.
    std::string condition() const {
        std::vector<std::string> parts;
        if (m_naming.empty() && !m_columns.empty()) {
            for (const int column : m_emptyColumns)
                parts.push_back(columnName(column) + " IS NOT NULL");
            return joined(parts, " OR ");
        }
        for (const auto& [field, names] : m_seenByField) {
            std::vector<std::string> literals;
            for (const std::string& name : names)
                if (canQuote(name))
                    literals.push_back(sqlQuoted(name, '\''));
            if (!literals.empty() && canQuote(field))
                parts.push_back(fmt::format(
                    "NOT ({} IN ({}){})", columnName(m_naming[0]), joined(literals, ", "),
                    m_naming.size() > 1 ? " AND " + columnName(m_naming[1]) + " = " + sqlQuoted(field, '\'') : ""));
        }
        return joined(parts, " AND ");
    }

private:
    /// To some databases a backslash escapes the quote after it, and the rest of the text would be code.
    static bool canQuote(const std::string& text) {
        return !text.ends_with('\\') && text.find("\\'") == std::string::npos;
    }
    std::string columnName(int column) const { return sqlQuoted(std::string(cellOf(m_columns, column)), '"'); }

    std::vector<int> m_naming;
    TextRow m_columns;
    std::set<int> m_emptyColumns;
    std::map<std::string, std::set<std::string>> m_seenByField;
};

/// Returns the query in a form to select from, unless the server would cap its rows before they are selected.
std::optional<std::string> uncappedSubquery(DatabaseConnection& connection, const std::string& sql, QueryWindow first,
                                            std::optional<int> cap) {
    std::optional<std::string> inner = asSubquery(sql);
    if (!inner || !cap)
        return inner;
    try {
        const QueryRows total = connection.ask("SELECT COUNT(*) FROM (" + *inner + ") q", first.from, first.to);
        const TextTable cells = splitTable(joined(total.lines, "\n"), ',');
        return !cells.empty() && parseNumber(cellOf(cells.front(), 0)).value_or(0) > *cap ? inner : std::nullopt;
    } catch (const InputError&) {
        return std::nullopt;
    }
}

/// Returns the row of a tag's last sample up to `time`. An empty cell is no sample.
std::optional<int> lastSampleRow(const Tag& tag, Time time) {
    auto row = static_cast<int>(std::ranges::upper_bound(*tag.times, time) - tag.times->begin());
    while (--row >= 0)
        if (!sameSample(tag.samples[row], emptySample))
            return row;
    return std::nullopt;
}

Tag oneSampleAt(Time time, const Tag& tag, int row) {
    return {tag.name, tag.description, tag.unit, std::make_shared<const std::vector<Time>>(1, time),
            tag.samples.slice({row, row + 1})};
}

} // namespace

LookBack lookBack(DatabaseConnection& connection, const std::string& sql, QueryWindow first, const Pager& pager,
                  const QueryColumns& columns) {
    std::optional<std::string> inner = uncappedSubquery(connection, sql, first, pager.cap());
    Pager plain = pager;
    Pager selecting = pager; // It may see results that the query's own LIMIT would have cut.
    UnseenTags unseen(columns);
    const auto fetch = [&](QueryWindow window) {
        if (const std::string condition = unseen.condition(); inner && !condition.empty())
            try {
                return selecting.fetch(connection, "SELECT * FROM (" + *inner + ") q WHERE " + condition, window);
            } catch (const InputError&) {
                inner.reset(); // Not every historian's SQL has subqueries.
            }
        return plain.fetch(connection, sql, window);
    };
    LookBack found;
    const QDeadlineTimer deadline(longestLookBack);
    std::size_t rows = 0;
    for (Time to = first.from, step = firstStepBack; !unseen.allFound() && to > first.from - farthestBack;
         to -= step, step = std::min(3 * step, longestStepBack)) {
        if (rows > mostRowsBack || deadline.hasExpired()) {
            found.stoppedAt = to;
            break;
        }
        unseen.strikeOff(found.steps.emplace_back(fetch({to - step, to + oneSecond})));
        rows += found.steps.back().lines.size();
    }
    return found;
}

void OpeningSamples::note(const TagSet& earlier, Time time) {
    for (const Tag& tag : earlier.tags)
        if (const auto row = lastSampleRow(tag, time))
            m_openings.try_emplace(tag.name, Opening{oneSampleAt((*tag.times)[*row], tag, *row), {}});
}

std::vector<std::string> OpeningSamples::names() const {
    std::vector<std::string> all;
    all.reserve(m_openings.size());
    for (const auto& [name, opening] : m_openings)
        all.push_back(name);
    return all;
}

void OpeningSamples::addTo(TagSet& batch, Time start, Progress& progress) {
    const bool earliest = !m_start || start < *m_start;
    std::unordered_map<std::string, const Tag*> byName;
    for (const Tag& tag : batch.tags)
        byName.emplace(tag.name, &tag);
    std::vector<Tag> added;
    for (auto& [name, opening] : m_openings) {
        const Tag* own = byName[name];
        const auto ownRow = [own](Time time) { return own != nullptr ? lastSampleRow(*own, time) : std::nullopt; };
        for (Copy& copy : opening.copies)
            if (const auto row = ownRow(copy.at); row && (*own->times)[*row] >= copy.original) {
                copy.original = (*own->times)[*row];
                added.push_back(oneSampleAt(copy.at, *own, *row));
            }
        if (earliest && !ownRow(start)) {
            opening.copies.push_back({start, opening.tag.times->front()});
            added.push_back(oneSampleAt(start, opening.tag, 0));
        }
    }
    std::ranges::move(added, std::back_inserter(batch.tags));
    const std::int64_t repeated = batch.repeatedTimes;
    joinNamesakes(batch, progress);
    batch.repeatedTimes = repeated;
    m_start = earliest ? start : m_start;
}

} // namespace shadowpair::live
