#include "core/io/live/database/odbc/statement.h"

#include "core/controller/diagnostic.h"
#include "core/controller/text.h"
#include "core/io/text/encoding.h"

#include <QDateTime>
#include <QLibrary>
#include <QSqlField>
#include <QSqlResult>
#include <QStringDecoder>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>

namespace shadowpair::live {
namespace {

// From the ODBC standard, so that building needs none of its headers.
constexpr short asChars = 1;        // SQL_C_CHAR
constexpr short asWideChars = -8;   // SQL_C_WCHAR
constexpr short asDouble = 8;       // SQL_C_DOUBLE
constexpr short asTimestamp = 11;   // SQL_C_TIMESTAMP
constexpr short asBytes = -2;       // SQL_C_BINARY, and the first of the three binary types
constexpr short lastBytesType = -4; // SQL_LONGVARBINARY
constexpr short withMoreToSay = 1;  // SQL_SUCCESS_WITH_INFO
constexpr short noMoreData = 100;   // SQL_NO_DATA
constexpr std::int64_t nullLength = -1;
constexpr std::int32_t queryTimeoutAttribute = 0;

struct OdbcTimestamp {
    std::int16_t year;
    std::uint16_t month, day, hour, minute, second;
    std::uint32_t nanoseconds;
};

template <typename Function>
Function* managerFunction([[maybe_unused]] const char* name) {
#if defined(Q_OS_WIN64)
    return std::bit_cast<Function*>(QLibrary::resolve("odbc32", name));
#elif defined(Q_OS_LINUX) && QT_POINTER_SIZE == 8
    return std::bit_cast<Function*>(QLibrary::resolve("odbc", 2, name));
#else
    return nullptr;
#endif
}

struct DriverManager {
    using SetAttribute = short(void* statement, std::int32_t attribute, std::uintptr_t value, std::int32_t length);
    using Describe = short(void* statement, std::uint16_t column, char* name, short capacity, short* nameLength,
                           short* type, std::uint64_t* size, short* digits, short* nullable);
    using GetData = short(void* statement, std::uint16_t column, short type, void* value, std::int64_t capacity,
                          std::int64_t* length);

    SetAttribute* setAttribute = managerFunction<SetAttribute>("SQLSetStmtAttr");
    Describe* describe = managerFunction<Describe>("SQLDescribeCol");
    GetData* getData = managerFunction<GetData>("SQLGetData");
};

const DriverManager& driverManager() {
    static const DriverManager manager;
    return manager;
}

/// The result is null where the driver manager can't be called.
void* statementOf(const QSqlQuery& query) {
    const DriverManager& manager = driverManager();
    const QVariant handle = query.result()->handle();
    const bool callable = manager.setAttribute && manager.describe && manager.getData;
    return callable && handle.metaType() == QMetaType::fromType<void*>() ? handle.value<void*>() : nullptr;
}

bool isBinaryColumn(void* statement, int column) {
    std::array<char, 256> name{};
    short nameLength = 0;
    short type = 0;
    short digits = 0;
    short nullable = 0;
    std::uint64_t size = 0;
    driverManager().describe(statement, static_cast<std::uint16_t>(column + 1), name.data(), 256, &nameLength, &type,
                             &size, &digits, &nullable);
    return type <= asBytes && type >= lastBytesType;
}

/// Bytes that are not text could be a float or an integer, in either order, so they make a bad sample that says so.
QString textOfBytes(const QByteArray& bytes) {
    const bool wide = bytes.size() % 2 == 0 && !bytes.isEmpty() && bytes[1] == 0;
    QStringDecoder decoder(wide ? QStringDecoder::Utf16LE : QStringDecoder::Utf8, QStringDecoder::Flag::Stateless);
    QString text = decoder(bytes);
    if (text.size() > 1 && text.endsWith(QChar::Null))
        text.chop(1);
    // Raw numbers can spell letters of any script by chance, but seldom plain ones alone.
    const bool plain =
        std::ranges::all_of(text, [](QChar letter) { return letter.isPrint() && letter.unicode() < 256; });
    return plain && !decoder.hasError() ? text : "Bad bytes: CAST the column to a number in the query";
}

std::string cellOfVariant(const QVariant& value) {
    if (value.isNull())
        return {};
    switch (value.typeId()) {
    case QMetaType::Double: return exactNumber(value.toDouble());
    case QMetaType::QDateTime: return value.toDateTime().toString(u"yyyy-MM-dd HH:mm:ss.zzz").toStdString();
    case QMetaType::QByteArray: return quotedCell(textOfBytes(value.toByteArray()));
    default: return quotedCell(value.toString());
    }
}

} // namespace

std::string quotedCell(QString text) {
    return text.isEmpty() ? "" : '"' + text.replace('"', "\"\"").toStdString() + '"';
}

void limitQueryTime(const QSqlQuery& query, int seconds) {
    if (void* statement = statementOf(query))
        driverManager().setAttribute(statement, queryTimeoutAttribute, static_cast<std::uintptr_t>(seconds), 0);
}

RowReader::RowReader(const QSqlQuery& query, std::string encoding)
    : m_query(query),
      m_record(query.record()),
      m_statement(statementOf(query)),
      m_encoding(encoding.empty() ? "windows-1252" : std::move(encoding)) {
    for (int column = 0; m_statement != nullptr && column < m_record.count(); ++column) {
        // To Qt every type that it doesn't know is bytes. The driver can write such a variant as text.
        const int type = m_record.field(column).metaType().id();
        if (type == QMetaType::QByteArray && isBinaryColumn(m_statement, column))
            m_contents.push_back(Content::Bytes);
        else if (type == QMetaType::QDateTime)
            m_contents.push_back(Content::Timestamp);
        else
            m_contents.push_back(type == QMetaType::Double ? Content::Number : Content::Text);
    }
}

std::string RowReader::cell(int column) {
    if (m_statement == nullptr)
        return cellOfVariant(m_query.value(column));
    switch (m_contents[column]) {
    case Content::Number: {
        double number = 0;
        return readFixed(column, asDouble, &number, sizeof number) ? exactNumber(number) : "";
    }
    case Content::Timestamp: {
        OdbcTimestamp time{};
        return readFixed(column, asTimestamp, &time, sizeof time)
                   ? fmt::format("{:04}-{:02}-{:02} {:02}:{:02}:{:02}.{:03}", time.year, time.month, time.day,
                                 time.hour, time.minute, time.second, time.nanoseconds / 1'000'000)
                   : "";
    }
    case Content::Bytes:
        if (const auto bytes = readWhole(column, asBytes, 0))
            return quotedCell(textOfBytes(*bytes));
        refuseColumn(column);
    case Content::Text:
        if (const auto wide = readWhole(column, asWideChars, 2))
            return quotedCell(QStringDecoder(QStringDecoder::Utf16)(*wide));
        m_contents[column] = Content::NarrowText;
        break;
    case Content::NarrowText: break;
    }
    return quotedCell(readNarrowText(column));
}

/// Letters are never replaced, since two tags could then get one name.
QString RowReader::readNarrowText(int column) const {
    const auto bytes = readWhole(column, asChars, 1);
    if (!bytes)
        refuseColumn(column);
    try {
        return QString::fromStdString(decodeText(bytes->toStdString(), {}, m_encoding).text);
    } catch (const EncodingQuestion&) {
        throw InputError(fmt::format("The driver gives the column {} neither as Unicode nor in {}. Use a Unicode "
                                     "driver, or name the encoding in the reading options.",
                                     inQuotes(m_record.fieldName(column).toStdString()), m_encoding));
    }
}

bool RowReader::readFixed(int column, short type, void* value, std::size_t size) const {
    std::int64_t length = 0;
    if (driverManager().getData(m_statement, static_cast<std::uint16_t>(column + 1), type, value,
                                static_cast<std::int64_t>(size), &length) < 0)
        refuseColumn(column);
    return length != nullLength;
}

std::optional<QByteArray> RowReader::readWhole(int column, short type, int terminator) const {
    QByteArray bytes;
    alignas(char16_t) std::array<char, 512> piece{};
    const std::int64_t capacity = std::ssize(piece) - terminator;
    for (bool more = true; more;) {
        std::int64_t length = 0;
        const short result = driverManager().getData(m_statement, static_cast<std::uint16_t>(column + 1), type,
                                                     piece.data(), std::ssize(piece), &length);
        if (result < 0)
            return std::nullopt;
        if (result == noMoreData || length == nullLength)
            break;
        const bool filled = length < 0 || length > capacity; // a driver need not know how much is left
        bytes.append(piece.data(), filled ? capacity : length);
        more = filled && result == withMoreToSay;
    }
    return bytes;
}

void RowReader::refuseColumn(int column) const {
    throw InputError(fmt::format("The driver can't give the column {}. Leave it out of the query, or CAST it to a "
                                 "number, a time or text.",
                                 inQuotes(m_record.fieldName(column).toStdString())));
}

} // namespace shadowpair::live
