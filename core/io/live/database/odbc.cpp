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

#include <condition_variable>
#include <mutex>
#include <utility>

namespace shadowpair {
namespace {

constexpr int loginSeconds = 10;
constexpr int querySeconds = 120;
/// The limit keeps cancelling and asking again from heaping work on a historian that is already slow.
constexpr int mostQueriesAtOnce = 4;
constexpr std::chrono::milliseconds betweenChecks(20);

std::atomic<int> runningQueries = 0;

/// The connection is not in Qt's list of connections, which Qt would close from another thread at the program's end.
class UnlistedConnection : public QSqlDatabase {
public:
    UnlistedConnection() : QSqlDatabase(QStringLiteral("QODBC")) {}
};

/// Outside braces, some drivers decode + and % as in a URL.
QString connectionValue(const std::string& text) {
    QString value = QString::fromStdString(text);
    const bool plain = text.find_first_of(";{}=+% \t") == std::string::npos;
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
    // Qt 6.4 would paste these into the string as they are, and later versions would escape them again.
    for (const auto& [key, value] : {std::pair{";UID=", database.query.user}, {";PWD=", database.password}})
        name += value.empty() ? QString() : key + connectionValue(value);
    connection.setDatabaseName(name);
    connection.setConnectOptions(
        QString("SQL_ATTR_ACCESS_MODE=SQL_MODE_READ_ONLY;SQL_ATTR_LOGIN_TIMEOUT=%1;SQL_ATTR_CONNECTION_TIMEOUT=%2")
            .arg(loginSeconds)
            .arg(querySeconds));
    if (!connection.open())
        refuseForDriver("Can't connect to the historian", connection.lastError(), database);
}

QueryRows fetchRows(QSqlQuery& query, const std::string& encoding, const Progress& progress) {
    const QSqlRecord record = query.record();
    live::RowReader reader(query, encoding);
    QueryRows rows;
    for (int column = 0; column < record.count(); ++column)
        rows.columns.push_back(record.fieldName(column).toStdString());
    for (std::size_t bytes = 0; query.next(); checkResultSize(bytes)) {
        progress.check();
        std::string& line = rows.lines.emplace_back();
        for (int column = 0; column < record.count(); ++column)
            line.append(column > 0 ? "," : "").append(reader.cell(column));
        bytes += line.size();
    }
    return rows;
}

QueryRows runQuery(QSqlDatabase& connection, const FollowedDatabase& database, const TimedSql& timed,
                   const std::string& encoding, const Progress& progress) {
    if (!connection.isOpen())
        connectTo(connection, database);
    progress.check();
    // PI's driver refuses to begin a transaction, though it says that it has them.
    const bool transacts = connection.driver()->hasFeature(QSqlDriver::Transactions) && connection.transaction();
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
    QueryRows rows = fetchRows(query, encoding, progress);
    if (query.lastError().isValid())
        refuseForDriver("The query was cut short", query.lastError(), database);
    return rows;
}

template <typename Result>
void waitUnlessCancelled(const std::future<Result>& result, const Progress& progress) {
    while (result.wait_for(betweenChecks) != std::future_status::ready)
        progress.check();
}

} // namespace

bool anyQueryRunning() {
    return runningQueries > 0;
}

std::string QueryRows::csv() const {
    if (lines.empty())
        return {};
    TextRow header;
    for (const std::string& name : columns)
        header.push_back(live::quotedCell(QString::fromStdString(name)));
    std::string text = joined(header, ",") + '\n';
    for (const std::string& line : lines)
        text.append(line).push_back('\n');
    return text;
}

void checkResultSize(std::size_t bytes) {
    if (bytes > 1U << 30U)
        throw InputError("The query gives more than 1 GB. Read fewer hours or fewer tags.");
}

/// What the worker shares with the connection's owner, whom it may outlive.
struct DatabaseConnection::Shared {
    using Task = std::packaged_task<QueryRows(QSqlDatabase&)>;

    FollowedDatabase database;
    std::string encoding;
    Progress wanted{1};
    std::mutex mutex;
    std::condition_variable handedOver;
    std::optional<Task> next;

    /// A task that is not valid tells the worker to disconnect.
    void handOver(Task task) {
        const std::scoped_lock lock(mutex);
        next = std::move(task);
        handedOver.notify_one();
    }

    Task take() {
        std::unique_lock lock(mutex);
        handedOver.wait(lock, [&] { return next.has_value(); });
        return std::exchange(next, std::nullopt).value_or(Task());
    }

    void work() {
        UnlistedConnection connection;
        for (Task task = take(); task.valid(); task = take())
            task(connection);
    }
};

DatabaseConnection::DatabaseConnection(const FollowedDatabase& database, const std::string& encoding,
                                       Progress& progress)
    : m_progress(progress), m_shared(std::make_shared<Shared>()) {
    if (!QSqlDatabase::isDriverAvailable("QODBC"))
        throw InputError("Qt's ODBC plugin is not installed. On Debian it is the package libqt6sql6-odbc.");
    for (progress.check(); runningQueries >= mostQueriesAtOnce; progress.check())
        std::this_thread::sleep_for(betweenChecks);
    m_shared->database = database;
    m_shared->encoding = encoding;
    std::packaged_task<void()> life([shared = m_shared] {
        ++runningQueries;
        const auto ended = qScopeGuard([] { --runningQueries; });
        inCLocale([&] { shared->work(); });
    });
    m_closed = life.get_future();
    m_worker = std::thread(std::move(life));
}

DatabaseConnection::~DatabaseConnection() {
    m_shared->wanted.cancel();
    m_shared->handOver({});
    try {
        waitUnlessCancelled(m_closed, m_progress);
        m_worker.join();
    } catch (const Cancelled&) {
        m_worker.detach();
    }
}

QueryRows DatabaseConnection::ask(const std::string& sql, Time from, Time to) {
    m_progress.begin("Asking the historian");
    m_progress.check();
    Shared::Task task([&shared = *m_shared,
                       timed = withTimes(sql, m_shared->database.query.timesAs, from, to)](QSqlDatabase& connection) {
        return runQuery(connection, shared.database, timed, shared.encoding, shared.wanted);
    });
    std::future<QueryRows> rows = task.get_future();
    m_shared->handOver(std::move(task));
    waitUnlessCancelled(rows, m_progress);
    return rows.get();
}

} // namespace shadowpair
