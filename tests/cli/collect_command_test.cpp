#include "core/io/controller/controller_file.h"
#include "core/io/historian/tag_map_file.h"
#include "tests/cli/invocation.h"
#include "tests/support/histories.h"
#include "tests/support/synthetic_historian.h"

#include <QFile>
#include <QRegularExpression>
#include <QScopeGuard>

namespace shadowpair::test {

class CollectCommandTest : public QObject {
    Q_OBJECT

    FolderOfTestFiles m_folder;
    std::string m_model = sourcePath("resources/examples/stripper.json");
    std::string m_map = m_folder.write("map.json", tagMapJson({.map = dmcNamedMap()}));
    std::string m_record;

    std::vector<std::string> command(const ServerAddress& address, const std::string& store,
                                     const std::vector<std::string>& more = {"--from", "2026-01-01"}) const {
        std::vector<std::string> words{
            "collect",     m_model, "--tags", m_map,  address.kind == ServerKind::Pi ? "--pi" : "--ip21",
            address.url,   "-o",    store,    "--to", "2026-01-01 02:59",
            "--page-size", "80"};
        words.insert(words.end(), more.begin(), more.end());
        return words;
    }
    QString table(const std::string& history) const {
        const Invocation run({"history", m_model, history, "--tags", m_map});
        return run.exitCode == 0 ? run.out : history.c_str() + run.err;
    }

private slots:
    void initTestCase() {
        if (!SyntheticHistorian::available())
            QSKIP("The synthetic historian needs Debian's Python.");
        m_record = dmcNamedRecord(readController({m_model}).controller, historyStart, 180);
    }

    void aKilledRunGoesOnWhereItStopped() {
        for (const ServerKind kind : {ServerKind::Pi, ServerKind::Ip21}) {
            SyntheticHistorian historian;
            historian.serve(m_record);
            historian.fail("hang", "APC1:Steam.SSMAN", 1, historyStart + 110 * oneMinute);
            const std::string store = m_folder.path(kind == ServerKind::Pi ? "pi.shadowstore" : "ip21.shadowstore");
            const std::vector<std::string> words =
                command(historian.address(kind), store, {"--from", "2026-01-01", "--json"});
            QStringList arguments;
            std::ranges::transform(words, std::back_inserter(arguments), &QString::fromStdString);
            QProcess first;
            first.start(QCoreApplication::applicationDirPath() + "/../bin/shadowpair-cli", arguments);
            QVERIFY(first.waitForStarted() && historian.set({{"await_hang", true}}).value("hanging").toBool());
            first.kill();
            first.waitForFinished();
            QCOMPARE(Invocation({"inspect", store, "--json"})["tags"].toArray().size(),
                     Invocation({"inspect", m_folder.write("all.csv", m_record), "--json"})["tags"].toArray().size());
            QVERIFY(table(store) != table(m_folder.path("all.csv")));

            // The first hour of a busy tag can no longer be read, and need not be.
            historian.serve(QString::fromStdString(m_record)
                                .remove(QRegularExpression("APC1:Feed.SSMAN,2026-01-01T00.*\n"))
                                .toStdString());
            const Invocation second(words);
            QCOMPARE(second.exitCode, 0);
            QCOMPARE(second["server"], "PLANT1");
            QCOMPARE(second["last_time"], "2026-01-01T02:59:00Z");
            QCOMPARE(table(store), table(m_folder.path("all.csv")));
        }
    }

    void thePasswordComesFromTheEnvironmentAndIsNotKept() {
        SyntheticHistorian historian({"tls"});
        historian.serve(m_record);
        historian.set({{"login", "reader:s3cret"}});
        const ServerAddress address = historian.address(ServerKind::Pi);
        const std::string store = m_folder.path("basic.shadowstore");
        const auto words =
            command(address, store, {"--from", "2026-01-01", "--user", "reader", "--ca-file", address.caFile});
        const auto restore = qScopeGuard([] { qunsetenv("SHADOWPAIR_PASSWORD"); });
        qputenv("SHADOWPAIR_PASSWORD", "wrong");
        const Invocation refused(words);
        QVERIFY(refused.exitCode == 1 && refused.err.contains("refused the user name or the password"));
        QVERIFY(!QFile::exists(store.c_str()));
        qputenv("SHADOWPAIR_PASSWORD", "s3cret");
        const Invocation accepted(words);
        QVERIFY2(accepted.out.contains("from 2026-01-01T00:00:00Z to 2026-01-01T02:59:00Z"), qPrintable(accepted.err));
        QVERIFY(!(accepted.out + accepted.err).contains("s3cret") &&
                readBytes(store).find("s3cret") == std::string::npos);
    }

    void badArgumentsLoseNothing() {
        SyntheticHistorian historian;
        historian.serve(m_record);
        const ServerAddress address = historian.address(ServerKind::Pi);
        const std::string store = m_folder.path("new.shadowstore");
        const std::string file = m_folder.write("export.csv", m_record);
        QVERIFY(Invocation(command(address, file)).err.contains("This is no store"));
        QCOMPARE(readBytes(file), m_record);
        QCOMPARE(Invocation(command(address, m_map)).exitCode, 2);
        QVERIFY(Invocation(command(address, m_folder.path("no/new.shadowstore"))).err.contains("no such folder"));
        QVERIFY(Invocation(command(address, store, {})).err.contains("needs --from"));
        QVERIFY(Invocation(command(address, store, {"--from", "2026-02-01"})).err.contains("later than --to"));
        QVERIFY(Invocation(command(address, store, {"--from", "soon"})).err.contains("is not a time"));
        QVERIFY(Invocation({"collect", m_model, "-o", store}).err.contains("--pi URL or --ip21 URL"));
        QCOMPARE(historian.takeRequests().size(), 0);
        QVERIFY(Invocation({"collect", m_model, "--pi", address.url, "--from", "2026-01-01", "-o", store})
                    .err.contains("no tag for any"));
        historian.fail("500", "APC1:Steam.SSMAN", -1, historyStart + 110 * oneMinute);
        const Invocation stopped(command(address, store));
        QVERIFY(stopped.exitCode == 1 && stopped.err.contains("APC1:Steam.SSMAN") &&
                stopped.err.contains("goes on from"));
    }
};

SHADOWPAIR_SUITE(CollectCommandTest);

} // namespace shadowpair::test

#include "collect_command_test.moc"
