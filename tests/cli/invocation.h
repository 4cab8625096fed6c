#pragma once

#include "app/cli/support/command_line.h"
#include "tests/support/checks.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

#include <sstream>

namespace shadowpair::test {

/// One run of the command line.
struct Invocation {
    explicit Invocation(const std::vector<std::string>& arguments) {
        std::ostringstream outStream;
        std::ostringstream errStream;
        exitCode = cli::runCommandLine(arguments, {outStream, errStream});
        out = QString::fromStdString(outStream.str());
        err = QString::fromStdString(errStream.str());
    }

    /// Through Qt's parser, so that ours doesn't vouch for itself.
    QJsonValue operator[](const char* key) const { return QJsonDocument::fromJson(out.toUtf8()).object().value(key); }

    int exitCode = 0;
    QString out;
    QString err;
};

inline std::string paperModel() {
    return sourcePath("resources/examples/paper.json");
}

inline std::string paperHistory() {
    return sourcePath("tests/fixtures/controllers/paper_history.csv");
}

/// One key of each object in a list, with spaces between.
inline QString eachOf(const QJsonValue& list, const char* key) {
    QStringList values;
    for (const auto& item : list.toArray())
        values << item.toObject().value(key).toVariant().toString();
    return values.join(' ');
}

} // namespace shadowpair::test
