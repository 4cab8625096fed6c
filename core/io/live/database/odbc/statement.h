#pragma once

// What Qt has no call for is asked of the driver manager that its plugin has loaded.

#include <QSqlQuery>
#include <QSqlRecord>
#include <optional>
#include <string>
#include <vector>

namespace shadowpair::live {

void limitQueryTime(const QSqlQuery& query, int seconds);

/// The cells of a query's rows, for CSV. Qt would turn each timestamp into this computer's local time, which has no
/// such time in spring's missing hour, and would hand over a variant's value as raw bytes.
class RowReader {
public:
    /// The query must have been run. `encoding` is that of text which comes neither as Unicode nor as UTF-8.
    RowReader(const QSqlQuery& query, std::string encoding);

    /// Returns a cell of the current row. Drivers give each cell once, and in order. Throws InputError.
    std::string cell(int column);

private:
    enum class Content : std::uint8_t { Text, NarrowText, Number, Timestamp, Bytes };

    /// Returns false for NULL.
    bool readFixed(int column, short type, void* value, std::size_t size) const;
    /// Returns nothing if the driver can't give the column as this type.
    std::optional<QByteArray> readWhole(int column, short type, int terminator) const;
    QString readNarrowText(int column) const;
    [[noreturn]] void refuseColumn(int column) const;

    const QSqlQuery& m_query;
    QSqlRecord m_record;
    void* m_statement;
    std::string m_encoding;
    std::vector<Content> m_contents;
};

std::string quotedCell(QString text);

} // namespace shadowpair::live
