#pragma once

#include "core/io/historian/query_results.h"
#include "core/io/live/database/odbc.h"

namespace shadowpair::live {

/// The values of :from and :to: whole seconds, as the database writes its times.
struct QueryWindow {
    Time from = 0;
    Time to = 0;
};

/// Gets all the rows of a window from a driver that may cut a result short in silence, in any order of rows.
///
/// The cap is at least the size of the largest result so far, so a smaller result is whole. Any other is replaced by
/// the results of the window's two halves. The same goes for the rows of one tag, which some drivers cap instead.
class Pager {
public:
    /// `results` tells which column names the tags, and must outlive the pager.
    explicit Pager(QueryResults& results) : m_results(&results) {}

    /// Throws InputError if the cap is too low for the rows of one moment.
    QueryRows fetch(DatabaseConnection& connection, const std::string& sql, QueryWindow window);
    /// Returns the size of a result that was found to lack rows, unless a larger one has come since.
    std::optional<int> cap() const { return m_capped ? std::optional(m_mostRows) : std::nullopt; }

private:
    struct Page;
    struct Fetch;

    Page ask(Fetch& fetch, QueryWindow window);
    int mostRowsOfOneTag(const QueryRows& rows, Progress& progress) const;
    void complete(Fetch& fetch, Page page);
    /// Takes a page that no narrower window can confirm.
    void takeUnconfirmed(Fetch& fetch, Page page);
    void checkCap() const;

    QueryResults* m_results;
    int m_mostRows = 0;
    int m_mostOfOneTag = 0;
    bool m_capped = false;        ///< whether a result of `m_mostRows` lacked rows
    bool m_oneMomentFull = false; ///< whether a window that can't be narrowed gave `m_mostRows`
};

} // namespace shadowpair::live
