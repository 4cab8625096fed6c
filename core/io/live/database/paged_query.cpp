#include "core/io/live/database/paged_query.h"

#include "core/controller/matrix.h"
#include "core/controller/text.h"

#include <fmt/format.h>

#include <unordered_set>

namespace shadowpair::live {
namespace {

/// No driver caps a tag at fewer rows. Without this floor, a result with one row for each tag would seem cut short.
constexpr int lowestCapOfOneTag = 10;

using LineSet = std::unordered_set<std::string_view>;

LineSet distinctLines(const QueryRows& rows) {
    return {rows.lines.begin(), rows.lines.end()};
}

bool hasOtherLines(const QueryRows& rows, const LineSet& known) {
    return std::ranges::any_of(rows.lines, [&](const std::string& line) { return !known.contains(line); });
}

/// Returns a round time near the middle, so that a view that interpolates or averages from :from keeps its steps.
Time roundMiddle(QueryWindow window) {
    const Time length = window.to - window.from;
    for (const Time step : {oneDay, oneHour, 10 * oneMinute, oneMinute})
        if (const Time middle = floorTo(window.from + length / 2, step); middle > window.from + length / 4)
            return middle;
    return floorTo(window.from + length / 2, oneSecond);
}

} // namespace

struct Pager::Page {
    QueryWindow window;
    QueryRows rows;
    int ofOneTag = 0;
};

/// One window's rows, as its pages are gathered from the oldest on.
struct Pager::Fetch {
    DatabaseConnection& connection;
    const std::string& sql;
    QueryRows all;
    QueryRows lastPage;
    std::size_t bytes = 0;

    /// Neighbouring pages overlap, so the rows that the last one had are left out.
    void take(QueryRows page) {
        const LineSet taken = distinctLines(lastPage);
        all.columns = page.columns;
        for (const std::string& line : page.lines)
            if (!taken.contains(line))
                bytes += all.lines.emplace_back(line).size();
        checkResultSize(bytes);
        lastPage = std::move(page);
    }
};

QueryRows Pager::fetch(DatabaseConnection& connection, const std::string& sql, QueryWindow window) {
    Fetch gathered{connection, sql, {}, {}};
    complete(gathered, ask(gathered, window));
    return std::move(gathered.all);
}

Pager::Page Pager::ask(Fetch& fetch, QueryWindow window) {
    Page page{window, fetch.connection.ask(fetch.sql, window.from, window.to)};
    page.ofOneTag = mostRowsOfOneTag(page.rows, fetch.connection.progress());
    m_mostOfOneTag = std::max(m_mostOfOneTag, page.ofOneTag);
    if (count(page.rows.lines) > m_mostRows) {
        m_mostRows = count(page.rows.lines);
        m_capped = m_oneMomentFull = false;
    }
    return page;
}

int Pager::mostRowsOfOneTag(const QueryRows& rows, Progress& progress) const {
    if (count(rows.lines) < std::max(lowestCapOfOneTag, m_mostOfOneTag))
        return 0;
    if (m_results->columns().values.empty())
        m_results->parse(rows.csv(), {}, progress);
    const std::vector<int>& naming = m_results->columns().naming;
    if (naming.empty())
        return 0;
    std::unordered_map<std::string, int> rowsByTag;
    int most = 0;
    for (const std::string& line : rows.lines)
        for (const TextRow& cells : splitTable(line, ','))
            most = std::max(most, ++rowsByTag[std::string(cellOf(cells, naming.front()))]);
    return most;
}

void Pager::complete(Fetch& fetch, Page page) {
    const int size = count(page.rows.lines);
    if (size == 0 || (size < m_mostRows && page.ofOneTag < std::max(lowestCapOfOneTag, m_mostOfOneTag))) {
        fetch.take(std::move(page.rows));
        return;
    }
    const QueryWindow window = page.window;
    if (window.to - window.from <= 2 * oneSecond) {
        takeUnconfirmed(fetch, std::move(page));
        return;
    }
    // The halves share a second, since a query may leave out both its ends.
    const Time middle = roundMiddle(window);
    Page earlier = ask(fetch, {window.from, middle + oneSecond});
    Page later = ask(fetch, {middle, window.to});
    LineSet lines = distinctLines(earlier.rows);
    if (lines == distinctLines(later.rows) && !hasOtherLines(page.rows, lines)) {
        // The rows lie in the shared second, or outside the window. Only asking around them can show any others.
        for (const QueryWindow side :
             {QueryWindow{window.from, middle - oneSecond}, {middle + 2 * oneSecond, window.to}})
            if (hasOtherLines(ask(fetch, side).rows, lines) && size == m_mostRows)
                m_capped = true;
        takeUnconfirmed(fetch, std::move(earlier));
        return;
    }
    lines.insert(later.rows.lines.begin(), later.rows.lines.end());
    m_capped = m_capped || (size == m_mostRows && std::ssize(lines) > size);
    checkCap();
    lines = LineSet();
    page = {};
    complete(fetch, std::move(earlier));
    complete(fetch, std::move(later));
}

void Pager::takeUnconfirmed(Fetch& fetch, Page page) {
    m_oneMomentFull = m_oneMomentFull || count(page.rows.lines) == m_mostRows;
    checkCap();
    fetch.take(std::move(page.rows));
}

void Pager::checkCap() const {
    if (m_capped && m_oneMomentFull)
        throw InputError(fmt::format("The driver or the query gives at most {} at a time, which is too few for all "
                                     "the samples of one moment. Raise that limit, or ask for fewer tags.",
                                     counted(m_mostRows, "row")));
}

} // namespace shadowpair::live
