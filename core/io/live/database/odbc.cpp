#include "core/io/live/database/odbc.h"

#include "core/io/live/database/odbc/statement.h"
#include "core/io/text/c_locale.h"

#include <QDateTime>
#include <QRegularExpression>
#include <QScopeGuard>
#include <QSqlDatabase>
#include <QSqlDriver>
#include <QSqlError>
#include <QTimeZone>

#include <future>
#include <thread>

namespace shadowpair {
namespace {

constexpr int loginSeconds = 10;
constexpr int querySeconds = 120;
/// The limit keeps cancelling and asking again from heaping work on a historian that is already slow.
constexpr int mostQueriesAtOnce = 4;

std::atomic<int> runningQueries = 0;

/// The connection is not in Qt's list of connections, which Qt would close from another thread at the program's end.
class UnlistedConnection : public QSqlDatabase {
public:
    UnlistedConnection() : QSqlDatabase(QStringLiteral("QODBC")) {}
};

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
    static const QRegularExpression ofBinding(R"(\bbind|\bparameter|not implemented)",
                                              QRegularExpression::CaseInsensitiveOption);
    if (error.type() == QSqlError::StatementError && database.query.timesAs == TimesAs::Parameters &&
        error.text().contains(ofBinding))
        cause += " If the driver can't bind times, send them as text.";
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

std::string fetchRows(QSqlQuery& query, const Progress& progress) {
    constexpr std::size_t mostBytes = 1U << 30U;
    const QSqlRecord record = query.record();
    const live::RowReader reader(query);
    std::string text;
    const auto addRow = [&](const auto& cellAt) {
        for (int column = 0; column < record.count(); ++column)
            text.append(cellAt(column)).push_back(column + 1 < record.count() ? ',' : '\n');
    };
    while (query.next()) {
        progress.check();
        if (text.empty())
            addRow([&](int column) { return live::quotedCell(record.fieldName(column)); });
        addRow([&](int column) { return reader.cell(column); });
        if (text.size() > mostBytes)
            throw InputError("The query gives more than 1 GB. Read fewer hours or fewer tags.");
    }
    return text;
}

/// A connection belongs to the thread that made it, so none outlives the call.
std::string runQuery(const FollowedDatabase& database, const TimedSql& timed, const Progress& progress) {
    UnlistedConnection connection;
    connectTo(connection, database);
    progress.check();
    const bool transacts = connection.driver()->hasFeature(QSqlDriver::Transactions);
    if (transacts && !connection.transaction())
        refuseForDriver("Can't begin a transaction", connection.lastError(), database);
    const auto rollBack = qScopeGuard([&] {
        if (transacts)
            connection.rollback();
    });
    QSqlQuery query(connection);
    query.setForwardOnly(true);
    if (!query.prepare(QString::fromStdString(timed.sql)))
        refuseForDriver("The historian refused the query", query.lastError(), database);
    live::limitQueryTime(query, querySeconds);
    // UTC only carries the figures past this computer's clock changes: an ODBC timestamp has no zone.
    for (const Time time : timed.parameters)
        query.addBindValue(QDateTime::fromMSecsSinceEpoch(time, QTimeZone::utc()));
    if (!query.exec())
        refuseForDriver("The query failed", query.lastError(), database);
    std::string text = fetchRows(query, progress);
    if (query.lastError().isValid())
        refuseForDriver("The query was cut short", query.lastError(), database);
    return text;
}

} // namespace

bool anyQueryRunning() {
    return runningQueries > 0;
}

std::string fetchAsCsv(const FollowedDatabase& database, const std::string& sql, Time from, Time to,
                       Progress& progress) {
    constexpr std::chrono::milliseconds betweenChecks(20);
    if (!QSqlDatabase::isDriverAvailable("QODBC"))
        throw InputError("Qt's ODBC plugin is not installed. On Debian it is the package libqt6sql6-odbc.");
    progress.begin("Asking the historian");
    for (progress.check(); runningQueries >= mostQueriesAtOnce; progress.check())
        std::this_thread::sleep_for(betweenChecks);
    // Not every driver can be interrupted safely, so the query has a thread that owns all it uses and can be left.
    const auto wanted = std::make_shared<Progress>(1);
    std::packaged_task<std::string()> task(
        [database, timed = withTimes(sql, database.query.timesAs, from, to), wanted] {
            ++runningQueries;
            const auto ended = qScopeGuard([] { --runningQueries; });
            std::string text;
            inCLocale([&] { text = runQuery(database, timed, *wanted); });
            return text;
        });
    std::future<std::string> result = task.get_future();
    std::thread worker(std::move(task));
    auto leave = qScopeGuard([&] {
        wanted->cancel();
        worker.detach();
    });
    while (result.wait_for(betweenChecks) != std::future_status::ready)
        progress.check();
    leave.dismiss();
    worker.join();
    return result.get();
}

} // namespace shadowpair
