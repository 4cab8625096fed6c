#pragma once

// What Qt has no call for is asked of the driver manager that its plugin has loaded.

#include <QSqlQuery>
#include <QSqlRecord>
#include <string>
#include <vector>

namespace shadowpair::live {

void limitQueryTime(const QSqlQuery& query, int seconds);

/// The cells of a query's rows, for CSV. Qt would turn each timestamp into this computer's local time, which has no
/// such time in spring's missing hour, and would hand over a variant's value as raw bytes.
class RowReader {
public:
    /// The query must have been run.
    explicit RowReader(const QSqlQuery& query);

    /// Returns a cell of the current row. Drivers give each cell once, and in order. Throws InputError.
    std::string cell(int column) const;

private:
    enum class Content : std::uint8_t { Text, Number, Timestamp, Bytes };

    /// Returns false for NULL.
    bool readFixed(int column, short type, void* value, std::size_t size) const;
    QByteArray readWhole(int column, short type, int terminator) const;
    [[noreturn]] void refuseColumn(int column) const;

    const QSqlQuery& m_query;
    QSqlRecord m_record;
    void* m_statement;
    bool m_unicode;
    std::vector<Content> m_contents;
};

std::string quotedCell(QString text);

} // namespace shadowpair::live
