#include "core/history/compressed_record.h"
#include "core/history/reconciliation/precisions.h"
#include "core/io/historian/tag_periods.h"
#include "core/io/study/study_file.h"
#include "tests/io/live_fixture.h"
#include "tests/support/checks.h"
#include "tests/support/synthetic_historian.h"

#include <QScopeGuard>

namespace shadowpair::test {

/// Reads from a synthetic server. No vendor's server has been tried.
class HistorianServerTest : public QObject, LiveFixture {
    Q_OBJECT

    static constexpr int minutes = 180;
    static constexpr Time end = historyStart + (minutes - 1) * oneMinute;
    static constexpr const char* steamTarget = "APC1:Steam.SSMAN";
    /// An hour fills a round, and no test waits long between attempts.
    static constexpr ServerPace quick{.pageSize = 80, .attempts = 3, .firstPause = 1};

    std::string m_record;
    QString m_expected;
    int m_stores = 0;

    static std::shared_ptr<HistorianServer> client(const ServerAddress& address, const std::string& password = {}) {
        return std::make_shared<HistorianServer>(address, password, quick);
    }
    std::string newStore() { return m_scratch.path(fmt::format("{}.shadowstore", ++m_stores)); }
    Collection mapped(const ServerAddress& address, std::optional<Time> from = historyStart, Time to = end) {
        Collection collection{client(address), {}, from, to};
        Warnings ignored;
        collection.tags =
            findMappedTags(*collection.server, m_content.controller, m_content.import.map, {}, ignored, m_progress);
        return collection;
    }
    /// Returns the trouble, if there was any.
    QString collect(const Collection& collection, const std::string& store) {
        LiveHistory live(collectFrom(collection), {.store = store});
        try {
            return QString::fromStdString(poll(live).trouble);
        } catch (const InputError& error) {
            return error.what();
        }
    }
    QString stored(const std::string& store) { return digest(tagsFromFiles({store})); }
    static void addBothKinds() {
        QTest::addColumn<ServerKind>("kind");
        QTest::newRow("PI") << ServerKind::Pi;
        QTest::newRow("IP.21") << ServerKind::Ip21;
    }

private slots:
    void initTestCase() {
        if (!SyntheticHistorian::available())
            QSKIP("The synthetic historian needs Debian's Python.");
        m_content.controller = loadExample("stripper", m_progress).controller;
        m_content.import.map = dmcNamedMap();
        m_record = dmcNamedRecord(m_content.controller, historyStart, minutes);
        m_expected = whole(m_record);
        QVERIFY(m_expected.contains("1 MV-HI 60") && !m_expected.section('\n', -minutes).contains("nan"));
    }

    void aCollectedHistoryIsTheSameAsItsFile_data() { addBothKinds(); }
    void aCollectedHistoryIsTheSameAsItsFile() {
        QFETCH(const ServerKind, kind);
        SyntheticHistorian historian;
        historian.serve(m_record);
        for (const QJsonObject& quirk :
             {QJsonObject(), {{"cap", 7}}, {{"cap", 1000}, {"ceiling", 25}}, {{"empty_bodies", true}}}) {
            historian.set(quirk);
            const std::string store = newStore();
            QCOMPARE(collect(mapped(historian.address(kind)), store), "");
            QCOMPARE(stored(store), m_expected);
        }
        const QJsonObject seen = historian.set({{"take_log", true}});
        QVERIFY(seen["most_at_once"].toInt() <= quick.requests);
        for (const auto& request : seen["log"].toArray())
            QCOMPARE(request.toObject().value("method"), "GET");
    }

    void aStoreGrowsEitherWayAndByNewTags_data() { addBothKinds(); }
    void aStoreGrowsEitherWayAndByNewTags() {
        QFETCH(const ServerKind, kind);
        SyntheticHistorian historian;
        historian.serve(m_record);
        const std::string store = newStore();
        Collection middle =
            mapped(historian.address(kind), historyStart + 70 * oneMinute, historyStart + 80 * oneMinute);
        std::erase_if(middle.tags, [](const std::string& tag) { return tag.find("Steam") != std::string::npos; });
        QCOMPARE(collect(middle, store), "");
        // The time between the store's end and this period's start is fetched too.
        QCOMPARE(collect(mapped(historian.address(kind), end - oneMinute), store), "");
        QCOMPARE(collect({client(historian.address(kind)), {}, historyStart, historyStart}, store), "");
        QCOMPARE(stored(store), m_expected);

        const std::string before = readBytes(store);
        const Collection again = mapped(historian.address(kind));
        historian.takeRequests();
        QCOMPARE(collect(again, store), "");
        QVERIFY(historian.takeRequests().size() <= 2 * count(again.tags));
        QVERIFY(readBytes(store) == before);
    }

    void followingFindsSamplesThatCameLate_data() { addBothKinds(); }
    void followingFindsSamplesThatCameLate() {
        QFETCH(const ServerKind, kind);
        std::string withoutLateOnes;
        for (const std::string& line : splitAtAny(m_record, "\n"))
            if (!line.starts_with("APC1:Steam.") || line.find("2026-01-01") == std::string::npos ||
                line.find("T00:0") != std::string::npos)
                withoutLateOnes += line + "\n";
        SyntheticHistorian historian;
        historian.serve(withoutLateOnes);
        historian.set({{"now", static_cast<double>(historyStart + 150 * oneMinute)}});
        LiveHistory live(collectFrom(mapped(historian.address(kind))), {.store = newStore()});
        QVERIFY(poll(live).grew);
        QVERIFY(followed(live) != m_expected);
        QVERIFY(!poll(live).grew);
        historian.serve(m_record);
        historian.set({{"now", QJsonValue()}});
        QVERIFY(poll(live).grew);
        QCOMPARE(followed(live), m_expected);
    }

    void aFaultNeverPassesForData_data() {
        QTest::addColumn<ServerKind>("kind");
        QTest::addColumn<QString>("fault");
        QTest::addColumn<QString>("cause");
        QTest::addColumn<bool>("passes");
        const auto add = [](ServerKind kind, const char* fault, const char* cause, bool passes) {
            QTest::addRow("%s: %s", kind == ServerKind::Pi ? "PI" : "IP.21", fault) << kind << fault << cause << passes;
        };
        for (const ServerKind kind : {ServerKind::Pi, ServerKind::Ip21}) {
            add(kind, "429", "busy or out of service (HTTP 429). It was asked 3 times.", true);
            add(kind, "broken stream", "broke off", true);
            add(kind, "bad JSON", "is not JSON", true);
            add(kind, "error inside", "The archive timed out.", true);
            add(kind, "other JSON", "unknown form", false);
        }
        add(ServerKind::Pi, "503", "HTTP 503", true);
        add(ServerKind::Pi, "empty", "is not JSON", true);
        add(ServerKind::Pi, "error on a value", "The archive timed out.", true);
        add(ServerKind::Pi, "500", "HTTP 500. The archive is offline.", false);
        add(ServerKind::Pi, "403", "may not read", false);
        add(ServerKind::Pi, "wait a day", "asks not to be tried", false);
        add(ServerKind::Pi, "login page", "web page", false);
        add(ServerKind::Pi, "backwards", "not in the order", false);
        add(ServerKind::Ip21, "XML error", "did not understand", false);
    }
    void aFaultNeverPassesForData() {
        QFETCH(const ServerKind, kind);
        QFETCH(const QString, fault);
        QFETCH(const QString, cause);
        QFETCH(const bool, passes);
        SyntheticHistorian historian;
        historian.serve(m_record);
        historian.fail(fault, steamTarget, -1, historyStart + 110 * oneMinute);
        const std::string store = newStore();
        const QString trouble = collect(mapped(historian.address(kind)), store);
        QVERIFY2(trouble.contains(steamTarget) && trouble.contains(cause), qPrintable(trouble));
        // Every tag ends with the last whole round.
        QCOMPARE(stored(store).section('\n', -120), m_expected.section('\n', -minutes, -minutes + 119));
        QCOMPARE(timesOfRows(tagsFromFiles({store})).back(), historyStart + 119 * oneMinute);

        historian.fail(fault, steamTarget, passes ? quick.attempts - 1 : 0);
        QCOMPARE(collect(mapped(historian.address(kind)), store), "");
        QCOMPARE(stored(store), m_expected);
    }

    void oneEmptyBodyFromIp21IsNoGap() {
        SyntheticHistorian historian;
        historian.serve(m_record);
        historian.fail("empty", steamTarget, 1, historyStart + 59 * oneMinute);
        const std::string store = newStore();
        QCOMPARE(collect(mapped(historian.address(ServerKind::Ip21)), store), "");
        QCOMPARE(stored(store), m_expected);
    }

    void aBusyServerIsLeftAloneAsLongAsItAsks() {
        SyntheticHistorian historian;
        historian.serve(m_record);
        historian.fail("wait a second", steamTarget, 1);
        QCOMPARE(
            collect({client(historian.address(ServerKind::Pi)), {steamTarget}, historyStart, historyStart}, newStore()),
            "");
        std::vector<double> times;
        for (const auto& request : historian.takeRequests())
            if (request.toObject().value("path").toString().contains("recorded"))
                times.push_back(request.toObject().value("at").toDouble());
        QVERIFY(times.size() >= 2 && times[1] - times[0] >= 1);
    }

    void cancellingEndsARequestAndKeepsTheRounds() {
        SyntheticHistorian historian;
        historian.serve(m_record);
        historian.fail("hang", steamTarget, 1, historyStart + 110 * oneMinute);
        const std::string store = newStore();
        LiveHistory live(collectFrom(mapped(historian.address(ServerKind::Pi))), {.store = store});
        Progress progress;
        auto work = std::async(std::launch::async, [&] { live.poll({}, m_content.controller, progress); });
        const bool hung = historian.set({{"await_hang", true}}).value("hanging").toBool();
        const double fraction = progress.fraction();
        progress.cancel();
        QVERIFY_THROWS_EXCEPTION(Cancelled, work.get());
        QVERIFY(hung && fraction > 0.3 && fraction < 1);
        QCOMPARE(timesOfRows(tagsFromFiles({store})).back(), historyStart + 119 * oneMinute);
        QCOMPARE(poll(live).trouble, "");
        QCOMPARE(stored(store), m_expected);
    }

    void statesAndMarksAreReadAsWhatTheyMean_data() { addBothKinds(); }
    void statesAndMarksAreReadAsWhatTheyMean() {
        QFETCH(const ServerKind, kind);
        const std::string name = "Désorbeur <1> & 50%+]]>";
        const bool isPi = kind == ServerKind::Pi;
        std::string text = "tag,time,value,mark\n";
        int row = 0;
        for (const char* sample : {"1.5,", "I/O Timeout,system", "Off,system", "2,suspect", "3,bad", "4,edited", "ON,",
                                   "-9999,", isPi ? "5," : "nan,"})
            text += fmt::format("{},{},{}\n", name, Clock{true}.iso(historyStart + 1250 * row++), sample);
        SyntheticHistorian historian;
        historian.serve(text);
        const std::string store = newStore();
        QCOMPARE(collect({client(historian.address(kind)), {name}, historyStart, end}, store), "");
        const TagSet tags = tagsFromFiles({store});
        QCOMPARE(samplesText(tags),
                 QString::fromStdString(name) +
                     (isPi ? ": 1.5 <I/O Timeout> <system state Off> <Questionable> <Bad> 4 <ON> <-9999> 5"
                           : ": 1.5 <Bad> <Bad> <Suspect> <Bad> 4 <ON> <-9999> <NaN>"));
        QCOMPARE(tags.tags[0].times->at(1), historyStart + 1250);
        QCOMPARE(tags.tags[0].unit, isPi ? "t/h" : "");
    }

    void samplesOfOneTimeThatOverflowAPageAreRefused() {
        std::string text = "tag,time,value\n";
        for (int row = 0; row <= quick.pageSize; ++row)
            text += fmt::format("A,2026-01-01T00:05:00Z,{}\n", row);
        SyntheticHistorian historian;
        historian.serve(text);
        QVERIFY(collect({client(historian.address(ServerKind::Pi)), {"A"}, historyStart, end}, newStore())
                    .contains("More samples are stamped 2026-01-01T00:05:00Z"));
    }

    void aMissingTagIsNamed_data() { addBothKinds(); }
    void aMissingTagIsNamed() {
        QFETCH(const ServerKind, kind);
        SyntheticHistorian historian;
        historian.serve(m_record + "Spare,2026-01-01T00:00:00Z,1\n");
        const auto server = client(historian.address(kind));
        TagMap map = dmcNamedMap();
        map.patterns.push_back({Kind::Mv, Field::Cost, "apc1:{name}.cst"});
        Warnings warnings;
        const auto find = [&] { findMappedTags(*server, m_content.controller, map, {}, warnings, m_progress); };
        find();
        QVERIFY(QString::fromStdString(joined(warnings, "")).contains("apc1:Feed.cst"));
        map.tags["Feed.high"] = "FC1.HL";
        QVERIFY(whyRefused(find).contains("PLANT1 lacks: FC1.HL."));

        const std::string store = newStore();
        QCOMPARE(collect({server, {"spare", steamTarget}, historyStart, historyStart + oneHour}, store), "");
        historian.serve(m_record);
        QVERIFY(collect({client(historian.address(kind)), {"Spare"}, {}, end}, store).contains("has no tag Spare"));
        QCOMPARE(collect({client(historian.address(kind)), {}, {}, end}, store), "");
        QVERIFY(warnsOf(tagsFromFiles({store}), "no longer has the tag Spare"));
        QVERIFY(collect({server, {steamTarget}, end + oneDay, end + oneDay + oneHour}, newStore())
                    .contains("has no sample"));
    }

    void aTagThatMayNotBeReadIsNotTakenForMissing() {
        SyntheticHistorian historian;
        historian.serve(m_record);
        historian.fail("lookup denied", steamTarget);
        QVERIFY(
            whyRefused([&] { mapped(historian.address(ServerKind::Pi)); }).contains("Steam.SSMAN. No read access."));
    }

    void aStoreTakesOnlyItsOwnServer() {
        SyntheticHistorian historian;
        historian.serve(m_record);
        historian.set({{"servers", QJsonArray{"PLANT1", "PLANT2"}}});
        ServerAddress address = historian.address(ServerKind::Pi);
        const std::string store = newStore();
        QCOMPARE(collect(mapped(address), store), "");
        address.server = "plant2";
        QVERIFY(collect(mapped(address), store).contains("not collected from the PI server PLANT2"));
        address.server = "";
        QCOMPARE(whyRefused([&] { mapped(address); }), "Name the server. The historian has PLANT1 and PLANT2.");
        QCOMPARE(stored(store), m_expected);
    }

    void searchingPagesThroughAllTheTags_data() { addBothKinds(); }
    void searchingPagesThroughAllTheTags() {
        QFETCH(const ServerKind, kind);
        std::string text = m_record;
        std::vector<std::string> names;
        for (int number = 0; number < 150; ++number)
            text += names.emplace_back(fmt::format("Unit 2:FC{}.PV", number)) + ",2026-01-01T00:00:00Z,1\n";
        SyntheticHistorian historian;
        historian.serve(text);
        historian.set({{"ceiling", 30}, {"cap", 13}});
        const auto server = client(historian.address(kind));
        const auto found = server->find(names, m_progress);
        QVERIFY(std::ranges::all_of(found, &std::optional<ServerTag>::has_value));
        QCOMPARE(server->search("unit 2:*", 1000, m_progress).size(), 150);
        QCOMPARE(server->search("unit 2:*", 40, m_progress).size(), 40);
        QCOMPARE(searchForController(*server, m_content.controller, {}, m_progress).size(),
                 tagsFrom(m_record).tags.size());
    }

    void piStatesEachTagsPrecisionAndInterpolation() {
        SyntheticHistorian historian;
        historian.serve("tag,time,value\n"
                        "Feed.target,2026-01-01T00:00:00Z,100\nFeed.target,2026-01-01T00:10:00Z,110\n"
                        "Steam.target,2026-01-01T00:00:00Z,10\nSteam.target,2026-01-01T00:10:00Z,20\n"
                        "Reflux.target,2026-01-01T00:00:00Z,30\nReflux.target,2026-01-01T00:03:30Z,31\n");
        historian.set(
            {{"attributes",
              QJsonObject{{"Feed.target", QJsonObject{{"step", false}, {"compdev", 0.5}, {"excdev", 0.25}}},
                          {"Steam.target", QJsonObject{{"compdev", 2}, {"excdev", 0.125}, {"compressing", 0}}}}}});
        const std::string store = newStore();
        const Collection collection{client(historian.address(ServerKind::Pi)),
                                    {"Feed.target", "Steam.target", "Reflux.target"},
                                    historyStart,
                                    end};
        QCOMPARE(collect(collection, store), "");
        const auto history = std::make_shared<const History>(bindHistory(
            tagsFromFiles({store}), m_content.controller, {.precisions = {{"Reflux.target", 4}}}, m_progress));
        const Reconciliation found = history::findPrecisions(m_content.controller, history, m_progress);
        const auto reading = [&](int mv) {
            return TagReading(history->find({Field::Target, {Kind::Mv, mv}}), *history, found);
        };
        QCOMPARE(reading(0).precision().compression, 0.75);
        QCOMPARE(reading(1).precision().compression, 0.125);
        QCOMPARE(reading(2).precision().compression, 4);
        QCOMPARE(reading(0).at(4), 104);
        QCOMPARE(reading(1).at(4), 10);
    }

    void aPasswordGoesOnlyOverTlsToATrustedServer() {
        SyntheticHistorian historian({"tls"});
        const std::string password = "pä:ss w%rd";
        historian.set({{"login", QString::fromStdString(R"(PLANT\reader:)" + password)}});
        ServerAddress address = historian.address(ServerKind::Pi);
        address.user = R"(PLANT\reader)";
        const auto refusal = [&](const std::string& url, const std::string& caFile) {
            return whyRefused(
                [&] { client({address.kind, url, "", address.user, caFile}, password)->connect(m_progress); });
        };
        const int port = historian.port();
        QVERIFY(refusal(address.url, "").contains("certificate is not trusted"));
        QVERIFY(refusal(address.url, historian.path("other_ca.pem")).contains("certificate is not trusted"));
        QVERIFY(refusal(fmt::format("https://127.0.0.1:{}/piwebapi", port), address.caFile)
                    .contains("certificate is not trusted"));
        QVERIFY(refusal(fmt::format("http://localhost:{}/piwebapi", port), "").contains("never sent over plain HTTP"));
        QVERIFY(refusal(fmt::format("https://a:b@localhost:{}/piwebapi", port), "").contains("must not contain"));
        QVERIFY(refusal("file:" + address.caFile, "").contains("must look like"));
        QVERIFY(refusal(address.url, historian.path("none.pem")).contains("no such file"));
        QCOMPARE(historian.takeRequests().size(), 0);
        QCOMPARE(refusal(address.url + "/", address.caFile), "not refused");
        QVERIFY(refusal(address.url + "x", address.caFile).contains("HTTP 404. Check the address."));

        historian.takeRequests();
        const auto mistyped = client(address, "wrong");
        for (int attempt = 0; attempt < 3; ++attempt)
            QVERIFY(
                whyRefused([&] { mistyped->connect(m_progress); }).contains("refused the user name or the password"));
        QCOMPARE(historian.takeRequests().size(), 1);

        SyntheticHistorian other;
        qputenv("https_proxy", fmt::format("http://127.0.0.1:{}", other.port()).c_str());
        const auto restore = qScopeGuard([] { qunsetenv("https_proxy"); });
        QVERIFY(refusal(fmt::format("https://localhost:{}/moved/{}", port, other.port()), address.caFile)
                    .contains("redirects to"));
        QCOMPARE(other.takeRequests().size(), 0);
    }

    void kerberosLogsInThroughAKdc() {
        if (!SyntheticHistorian::hasKerberos())
            QSKIP("This needs Debian's krb5-kdc, krb5-admin-server, krb5-user and python3-gssapi.");
        SyntheticHistorian historian({"tls", "kerberos"});
        historian.serve(m_record);
        for (const ServerKind kind : {ServerKind::Pi, ServerKind::Ip21}) {
            const std::string store = newStore();
            QCOMPARE(collect(mapped(historian.address(kind)), store), "");
            QCOMPARE(stored(store), m_expected);
        }
        QCOMPARE(historian.takeRequests().last().toObject().value("user"), "engineer@PLANT.TEST");
        QVERIFY(QFile::remove(QString::fromStdString(historian.path("ticket"))));
        QVERIFY(whyRefused([&] { mapped(historian.address(ServerKind::Pi)); }).contains("refused the Kerberos login"));
    }

    void aStudyNamesItsServer() {
        StudyFile study{m_content};
        study.content.historian = {ServerKind::Ip21, "https://localhost/x.dll", "PLANT1", "reader", "ca.pem"};
        writeStudy(study, m_scratch.path("s.shadowpair"));
        Warnings warnings;
        QVERIFY(readStudy(m_scratch.path("s.shadowpair"), warnings).content.historian == study.content.historian);
        QCOMPARE(warnings, Warnings());
    }
};

SHADOWPAIR_SUITE(HistorianServerTest);

} // namespace shadowpair::test

#include "historian_server_test.moc"
