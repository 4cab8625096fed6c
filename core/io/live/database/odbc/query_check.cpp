// checkQuery: a guard against slips. What a function called from a SELECT may do is for the account's rights to limit.

#include "core/io/live/database/odbc.h"

#include <fmt/format.h>

#include <QDateTime>
#include <QLocale>
#include <QRegularExpression>
#include <QTimeZone>

namespace shadowpair {
namespace {

void refusePassword(const std::string& connection) {
    static const QRegularExpression secret(R"((pwd|passw|secret|token)[\w ]*=|(^|;)\s*pass\s*=|://[^/;@]*:[^/;@]*@)",
                                           QRegularExpression::CaseInsensitiveOption);
    if (QString::fromStdString(connection).contains(secret))
        throw InputError("Take the password out of the connection, which is saved. Type it in its own field, which "
                         "is not.");
}

struct SqlParts {
    QString sent; ///< without comments
    QString code; ///< without quoted text and names either
};

/// A query's tokens are comments, quoted texts and names, the two times, and otherwise single characters.
QRegularExpressionMatchIterator sqlTokens(const QString& sql) {
    static const QRegularExpression token(
        R"(--[^\r\n]*|/\*.*?\*/|'[^']*'|"[^"]*"|`[^`]*`|\[[^\]'";]*\]|(?<time>(?<!:):(?:from|to)\b)|.)",
        QRegularExpression::DotMatchesEverythingOption);
    return token.globalMatch(sql);
}

SqlParts splitSql(const QString& sql) {
    SqlParts parts;
    for (const QRegularExpressionMatch& match : sqlTokens(sql)) {
        const QString text = match.captured();
        const bool comment = text.startsWith("--") || text.startsWith("/*");
        parts.sent += comment ? " " : text;
        parts.code += text.size() > 1 && !match.hasCaptured("time") ? " " : text;
    }
    if (parts.code.contains('\'') || parts.code.contains('"') || parts.code.contains('`') || parts.code.contains("/*"))
        throw InputError("The query has a quote or a comment that is not closed.");
    for (QString* text : {&parts.sent, &parts.code}) {
        *text = text->trimmed();
        if (text->endsWith(';'))
            text->chop(1);
    }
    return parts;
}

QString writingWordIn(const QString& code) {
    static const QRegularExpression word(
        R"(\b(insert|update|delete|merge|into|drop|alter|create|truncate|grant|revoke|deny|)"
        R"(exec|execute|call|commit|attach|pragma|backup|restore|shutdown|kill|dbcc)\b)",
        QRegularExpression::CaseInsensitiveOption);
    return word.match(code).captured();
}

/// A PI path may end in a backslash, as in '\\Server\Plant\'. Some databases take that for an escaped quote, and then
/// see other parts of the query as code, so those must be harmless too.
void checkWithBackslashEscapes(QString sql) {
    static const QRegularExpression quoted(R"('(?:[^'\\]++|\\.)*+'?|"(?:[^"\\]++|\\.)*+"?)",
                                           QRegularExpression::DotMatchesEverythingOption);
    if (!sql.contains("\\'") && !sql.contains("\\\""))
        return;
    sql.replace(quoted, " ");
    if (sql.contains(';') || sql.contains("--") || sql.contains("/*") || !writingWordIn(sql).isEmpty())
        throw InputError("Databases differ on what a backslash before a quote means, and to some this query could be "
                         "more than a SELECT. Write it without one.");
}

std::string timeLiteral(Time time, TimesAs form) {
    const QString text =
        QLocale::c().toString(QDateTime::fromMSecsSinceEpoch(time, QTimeZone::utc()),
                              QString(form == TimesAs::MonthName ? "dd-MMM-yyyy HH:mm:ss" : "yyyy-MM-dd HH:mm:ss"));
    return QString(form == TimesAs::OdbcEscape ? "{ts '%1'}" : "'%1'").arg(text).toStdString();
}

} // namespace

TimedSql withTimes(const std::string& sql, TimesAs form, Time from, Time to) {
    TimedSql timed;
    const QString text = QString::fromStdString(sql);
    for (const QRegularExpressionMatch& match : sqlTokens(text)) {
        const Time time = match.captured() == ":from" ? from : to;
        if (!match.hasCaptured("time")) {
            timed.sql += match.captured().toStdString();
        } else if (form == TimesAs::Parameters) {
            timed.sql += '?';
            timed.parameters.push_back(time);
        } else {
            timed.sql += timeLiteral(time, form);
        }
    }
    return timed;
}

std::optional<std::string> asSubquery(const std::string& sql) {
    static const QRegularExpression closing(R"(\b(order\s+by|limit|fetch\s+first)\s([^()'"]|"\w+")*$)",
                                            QRegularExpression::CaseInsensitiveOption);
    static const QRegularExpression limiting(R"(\b(limit|top|fetch|rownum)\b)",
                                             QRegularExpression::CaseInsensitiveOption);
    const QString inner = QString::fromStdString(sql).remove(closing);
    return splitSql(inner).code.contains(limiting) ? std::nullopt : std::optional(inner.toStdString());
}

std::string checkedSql(const DatabaseQuery& query) {
    if (trimmed(query.connection).empty())
        throw InputError("Give a data source name or a connection string.");
    refusePassword(query.connection);
    refusePassword(query.user);
    if (std::isnan(query.hoursBack) || query.hoursBack <= 0 || query.hoursBack > 1e6)
        throw InputError("The hours to read must be above 0, and at most 1,000,000.");
    const SqlParts sql = splitSql(QString::fromStdString(query.sql));
    static const QRegularExpression select(R"(^[\s(]*(select|with)\b)", QRegularExpression::CaseInsensitiveOption);
    if (!sql.code.contains(select) || sql.code.contains(';'))
        throw InputError("The query must be a single SELECT, since ShadowPair never writes to a historian.");
    if (const QString writes = writingWordIn(sql.code); !writes.isEmpty())
        throw InputError(fmt::format("{} could write to the historian. If it is a column's name, put it in quotes.",
                                     inQuotes(writes.toStdString())));
    checkWithBackslashEscapes(sql.sent);
    for (const QString name : {":from", ":to"})
        if (!sql.code.contains(QRegularExpression("(?<!:)" + name + "\\b")))
            throw InputError("The query needs both :from and :to, without quotes, as in: WHERE time >= :from AND "
                             "time <= :to");
    return sql.sent.toStdString();
}

void checkQuery(const DatabaseQuery& query) {
    checkedSql(query);
}

} // namespace shadowpair
