#include "core/io/live/odbc.h"

#include <QDateTime>
#include <QLibrary>
#include <QScopeGuard>
#include <QSqlDatabase>
#include <QSqlDriver>
#include <QSqlError>
#include <QSqlQuery>
#include <QSqlRecord>
#include <QSqlResult>
#include <QTimeZone>
#include <QUuid>

namespace shadowpair {
namespace {

constexpr int loginSeconds = 10;
constexpr int querySeconds = 120;

/// Qt 6.4 pastes a user and password into the connection string as they are.
QString connectionValue(const std::string& text) {
    QString value = QString::fromStdString(text);
    const bool plain = text.find_first_of(";{}= ") == std::string::npos;
    return plain ? value : '{' + value.replace("}", "}}") + '}';
}

[[noreturn]] void refuseForDriver(const char* what, const QSqlError& error, const FollowedDatabase& database) {
    QString cause = error.databaseText().isEmpty() ? error.text() : error.databaseText();
    if (!database.password.empty())
        cause.replace(connectionValue(database.password), "***")
            .replace(QString::fromStdString(database.password), "***");
    throw InputError(std::string(what) + ": " + cause.simplified().toStdString());
}

void connectTo(QSqlDatabase& connection, const FollowedDatabase& database) {
    QString name = QString::fromStdString(database.query.connection).trimmed();
    if (name.startsWith("DSN=", Qt::CaseInsensitive) && !name.contains("DRIVER=", Qt::CaseInsensitive) &&
        !name.contains("SERVER=", Qt::CaseInsensitive))
        name.remove(0, 4); // Qt puts it back
    connection.setDatabaseName(name);
    connection.setConnectOptions(
        QString("SQL_ATTR_ACCESS_MODE=SQL_MODE_READ_ONLY;SQL_ATTR_LOGIN_TIMEOUT=%1;SQL_ATTR_CONNECTION_TIMEOUT=%2")
            .arg(loginSeconds)
            .arg(querySeconds));
    if (!connection.open(connectionValue(database.query.user), connectionValue(database.password)))
        refuseForDriver("Can't connect to the historian", connection.lastError(), database);
}

/// Qt has no option for this, so it asks the driver manager that Qt's plugin has loaded.
void limitQueryTime([[maybe_unused]] const QSqlQuery& query) {
#if defined(Q_OS_WIN64) || defined(Q_OS_LINUX)
#ifdef Q_OS_WIN64
    static const QFunctionPointer function = QLibrary::resolve("odbc32", "SQLSetStmtAttrW");
#else
    static const QFunctionPointer function = QLibrary::resolve("odbc", 2, "SQLSetStmtAttr");
#endif
    using SetAttribute = short (*)(void* statement, std::int32_t attribute, std::uintptr_t value, std::int32_t length);
    constexpr std::int32_t queryTimeout = 0; // SQL_ATTR_QUERY_TIMEOUT
    const QVariant handle = query.result()->handle();
    if (function != nullptr && handle.metaType() == QMetaType::fromType<void*>())
        std::bit_cast<SetAttribute>(function)(handle.value<void*>(), queryTimeout, querySeconds, 0);
#endif
}

std::string fetchedCell(const QVariant& value) {
    if (value.isNull())
        return {};
    switch (value.typeId()) {
    case QMetaType::Double: return exactNumber(value.toDouble());
    case QMetaType::QDateTime: return value.toDateTime().toString(u"yyyy-MM-dd HH:mm:ss.zzz").toStdString();
    default: return '"' + value.toString().replace('"', "\"\"").toStdString() + '"';
    }
}

std::string fetchRows(QSqlQuery& query, Progress& progress) {
    constexpr std::size_t mostBytes = 1U << 30U;
    const QSqlRecord record = query.record();
    std::string text;
    const auto addRow = [&](const auto& cellAt) {
        for (int column = 0; column < record.count(); ++column)
            text.append(fetchedCell(cellAt(column))).push_back(column + 1 < record.count() ? ',' : '\n');
    };
    while (query.next()) {
        progress.check();
        if (text.empty())
            addRow([&](int column) { return record.fieldName(column); });
        addRow([&](int column) { return query.value(column); });
        if (text.size() > mostBytes)
            throw InputError("The query gives more than 1 GB. Read fewer hours or fewer tags.");
    }
    return text;
}

} // namespace

std::string fetchAsCsv(const FollowedDatabase& database, const std::string& sql, Time from, Time to,
                       Progress& progress) {
    if (!QSqlDatabase::isDriverAvailable("QODBC"))
        throw InputError("Qt's ODBC plugin is not installed. On Debian it is the package libqt6sql6-odbc.");
    progress.begin("Asking the historian");
    // A connection belongs to the thread that made it, so none outlives the call.
    const QString name = QUuid::createUuid().toString();
    const auto forget = qScopeGuard([&] { QSqlDatabase::removeDatabase(name); });
    QSqlDatabase connection = QSqlDatabase::addDatabase("QODBC", name);
    connectTo(connection, database);
    const bool transacts = connection.driver()->hasFeature(QSqlDriver::Transactions);
    if (transacts && !connection.transaction())
        refuseForDriver("Can't begin a transaction", connection.lastError(), database);
    const auto rollBack = qScopeGuard([&] {
        if (transacts)
            connection.rollback();
    });
    QSqlQuery query(connection);
    query.setForwardOnly(true);
    if (!query.prepare(QString::fromStdString(sql)))
        refuseForDriver("The historian refused the query", query.lastError(), database);
    limitQueryTime(query);
    // UTC only carries the figures past this computer's clock changes: an ODBC timestamp has no zone.
    query.bindValue(":from", QDateTime::fromMSecsSinceEpoch(from, QTimeZone::utc()));
    query.bindValue(":to", QDateTime::fromMSecsSinceEpoch(to, QTimeZone::utc()));
    if (!query.exec())
        refuseForDriver("The query failed", query.lastError(), database);
    std::string text = fetchRows(query, progress);
    if (query.lastError().isValid())
        refuseForDriver("The query was cut short", query.lastError(), database);
    return text;
}

} // namespace shadowpair
