#include "core/io/controller/controller_json.h"
#include "core/io/historian/historian_file.h"
#include "core/io/historian/packed_tags.h"
#include "core/io/study/study_file.h"
#include "tests/io/controller_support.h"
#include "tests/support/checks.h"
#include "tests/support/histories.h"

#include <QCryptographicHash>
#include <fmt/format.h>

#ifdef Q_OS_UNIX
#include <csignal>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#endif

namespace shadowpair::test {
namespace {

std::string studyFixture() {
    return sourcePath("tests/fixtures/studies/version_1.shadowpair");
}

StudyFile studyAt(const std::string& path) {
    Warnings warnings;
    StudyFile study = readStudy(path, warnings);
    if (!warnings.empty())
        QTest::qFail(warnings.front().c_str(), __FILE__, __LINE__);
    return study;
}

StudyFile savedAndRead(const StudyFile& study) {
    const ControllerFolder folder;
    writeStudy(study, folder.path("étude.shadowpair"));
    return studyAt(folder.path("étude.shadowpair"));
}

bool sameSeries(const Series& a, const Series& b) {
    return std::ranges::equal(a.samples(), b.samples(), sameSample);
}

Scenario scenarioOfStudy(const StudyFile& study) {
    const StudyContent& content = study.content;
    return withCase(scenarioOf(content.controller, *study.embedded, Source::Replay, content.import.map),
                    content.whatIf());
}

/// The intervals of the period whose outcome differs once the incident has been through a file.
int changedByExport(const StudyFile& study, Period period) {
    const Scenario whole = scenarioOfStudy(study);
    const auto history =
        scenarioOf(study.content.controller, *study.embedded, Source::Replay, study.content.import.map).history;
    const Scenario part = scenarioOfStudy(savedAndRead(incidentOf(study, *study.embedded, *history, period)));
    const Analysis before = analyseWhole(whole);
    const Analysis after = analyseWhole(part);
    int changed = 0;
    for (int interval = period.first; interval < period.end; ++interval) {
        const int there = part.history->intervalAt(history->time(interval));
        if (there < 0 || part.history->time(there) != history->time(interval) ||
            before.outcomeAt(interval) != after.outcomeAt(there))
            ++changed;
    }
    return changed;
}

} // namespace

class StudyFileTest : public QObject {
    Q_OBJECT

private slots:
    void readsEveryKeyOfVersion1() {
        const StudyFile study = studyAt(studyFixture());
        const VariableRef fuel{Kind::Mv, 0};
        const VariableRef outlet{Kind::Cv, 0};
        const Time last = historyStart + 2 * oneMinute;
        QCOMPARE(study.content.import.map.tags.at("Fuel.high"), "FC1.HI");
        QVERIFY(study.content.source == Source::Replay);
        QVERIFY(study.content.whatIf() ==
                (Case{{{{Field::High, outlet}, 7.5}, SettingChange::undoing({Field::High, fuel}, last)}}));
        QVERIFY(study.content.bookmarks.at(0) == (Bookmark{last, "Limit lowered", "First line\nSecond line", fuel}));
        QVERIFY(study.view == (SavedView{last - oneMinute, {{historyStart, last}}, outlet, "timeline", 2}));
        QCOMPARE(study.files.at(0).path, controllerFixture("paper_history.csv"));
        const StudyFile again = savedAndRead(study);
        QVERIFY(again.content == study.content && again.view == study.view && again.files == study.files);
        for (const auto& tags : {study.embedded, again.embedded}) {
            QCOMPARE(tags->tags.at(0).samples.samples(), (std::vector{5.0, 5.0, 2.5}));
            QCOMPARE(tags->tags[0].unit, "t/h");
            QCOMPARE(tags->tags[0].times->back(), last);
            QCOMPARE(tags->tags.at(1).samples[0], 2.25);
            QCOMPARE(tags->texts->textOf(tags->tags[1].samples[2]), "I/O Timeout");
            QCOMPARE(tags->clock.repeatedHours, std::vector<Time>{1'761'440'400'000});
            QCOMPARE(tags->warnings, Warnings{"1 row was left out."});
        }
    }

    void keepsEveryKindOfOverride() {
        StudyFile study;
        study.content.controller = paperController();
        study.content.whatIf().changes = {{{Field::Low, {Kind::Mv, 0}}, {}},
                                          {{Field::Cost, {Kind::Mv, 0}}, 1.0 / 3},
                                          {{Field::InService, {Kind::Cv, 2}}, false},
                                          {{Field::Gain, {Kind::Cv, 1}, 1}, 2.5},
                                          {{Field::GainMultiplier, {Kind::Cv, 0}, 1}, 3.0}};
        QVERIFY(savedAndRead(study).content == study.content);
    }

    void packsSamplesExactly() {
        Dice dice(1);
        for (int kind = 0; kind < 3; ++kind) {
            std::vector<double> samples{-0.0, infinity, -infinity, staleSample, textSample(9), 5e-324, -1e308};
            for (int i = 0; i < 5000; ++i) {
                const double value = dice.between(-50, 50) / 3;
                samples.push_back(kind == 0 ? std::round(value * 100) / 100
                                            : (kind == 1 ? static_cast<float>(value) : value));
            }
            const std::string packed = packSeries(Series(samples));
            QVERIFY(sameSeries(unpackSeries(packed), Series(samples)));
            QVERIFY(kind != 0 || packed.size() < 4 * samples.size());
        }
        QCOMPARE(unpackSeries(packSeries({})).size(), 0);
    }

    void followsAMovedFolderAndNoticesChanges() {
        const ControllerFolder folder;
        QVERIFY(QDir().mkpath(folder.path("old/données").c_str()));
        const std::string rows = "time,MV1.value\n2026-01-01 00:00,1\n2026-01-01 00:01,";
        const std::string history = folder.write("old/données/a.csv", rows + "2\n");
        writeStudy({.content = {paperController()}, .files = {{history, sha256Of(rows + "2\n")}}},
                   folder.path("old/s.shadowpair"));
        QVERIFY(QDir().rename(folder.path("old").c_str(), folder.path("new").c_str()));
        const auto opened = [&] {
            LoadedStudy study = loadStudyFile(folder.path("new/s.shadowpair"));
            Progress progress(1);
            if (movedFilesOf(study.data).empty())
                loadHistory(study, Hashing::IfLinked, progress);
            return study;
        };
        QCOMPARE(opened().data.paths.at(0), folder.path("new/données/a.csv"));
        QVERIFY(opened().data.tags && opened().warnings.empty());
        folder.write("new/données/a.csv", rows + "3\n");
        QVERIFY(opened().warnings.at(0).starts_with("a.csv: The file has changed"));
        QVERIFY(QFile::remove(folder.path("new/données/a.csv").c_str()));
        QCOMPARE(movedFilesOf(opened().data), std::vector{folder.path("new/données/a.csv")});
    }

    void aHashCoversEveryByteThatWasRead() {
        const ControllerFolder folder;
        std::string rows = "time,Feed,Note\n";
        for (int minute = 0; minute < 1000; ++minute)
            rows += fmt::format("{},1,{}\n", Clock().iso(minute * oneMinute + 20'000 * oneDay), std::string(1000, 'x'));
        for (const int threads : {1, 2}) {
            FileHashes hashes;
            Progress progress(threads);
            readTags({folder.write("a.csv", rows)}, {}, progress, {}, &hashes);
            QCOMPARE(hashes.at(folder.path("a.csv")),
                     QCryptographicHash::hash(QByteArray::fromStdString(rows), QCryptographicHash::Sha256)
                         .toHex()
                         .toStdString());
        }
    }

    void aFingerprintOfAnEarlierReleaseStillServes() {
        const ControllerFolder folder;
        const HistoryFile file{folder.write("a.csv", "1,2"), "3:" + sha256Of("1,2")};
        QVERIFY(!hasChanged(file, sha256Of("1,2")));
        QVERIFY(hasChanged(file, sha256Of("1,3")));
    }

    void theFoldersInAnEarlierReleasesWarningsAreDropped() {
        TagSet tags = tagsOf({{"Feed", {1, 2}}});
        tags.warnings = {"In the original files: /home/a b/unit/x.csv, line 3: It is in t/h.",
                         R"(1 row is left out. C:/Users/me/y.csv, line 2: "1/2/3" is no time.)"};
        QCOMPARE(tagsFromJson(tagsToJson(tags)).warnings,
                 (Warnings{"In the original files: x.csv, line 3: It is in t/h.",
                           R"(1 row is left out. y.csv, line 2: "1/2/3" is no time.)"}));
    }

    void refusesWhatItCannotRead() {
        const ControllerFolder folder;
        const std::string text = readBytes(studyFixture());
        const auto why = [&](const std::string& bytes) {
            return whyRefused([&] { studyAt(folder.write("s.shadowpair", bytes)); });
        };
        QVERIFY(why(edited(text, "\n  \"version\": 1", "\"version\": 4")).contains("newer ShadowPair"));
        QVERIFY(why(edited(text, R"("variable": "Fuel")", R"("variable": "Fual")")).contains("bookmarks[0].variable"));
        QVERIFY(why(edited(text, R"("field": "high")", R"("field": "min_move")")).contains("no setting"));
        QVERIFY(why(edited(text, R"(["I/O Timeout"])", "[]")).contains("don't fit"));
        QVERIFY(why(edited(text, R"("samples": "AAAA)", R"("samples": "AAAAAAAA)")).contains("damaged"));
        for (std::size_t length = 0; length < text.size() - 1; length += 97)
            QVERIFY(why(text.substr(0, length)).contains("s.shadowpair"));
    }

    void slipsInTheTagMapNameTheStudysOwnPath() {
        const ControllerFolder folder;
        const auto withMember = [&](const std::string& member) {
            return folder.write("s.shadowpair", R"({"format": "shadowpair-study", "version": 1, "controller": )" +
                                                    controllerToJson(paperController()).written() +
                                                    R"(, "tag_map": {"format": "shadowpair-tags", "version": 1,)"
                                                    "\n" +
                                                    member + "}}");
        };
        QVERIFY(whyRefused([&] {
                    studyAt(withMember(R"("date_order": "ydm")"));
                }).contains("s.shadowpair, tag_map.date_order:"));
        Warnings warnings;
        readStudy(withMember(R"("time_zone": "UTC")"), warnings);
        QVERIFY(warnings.at(0).find("s.shadowpair, tag_map.time_zone:") != std::string::npos);
    }

    void refusesAnEmbeddedHistoryWithoutOrderlyTimes() {
        StudyFile study = studyAt(studyFixture());
        const auto tags = std::make_shared<TagSet>(*study.embedded);
        study.embedded = tags;
        tags->clock.repeatedHours = {2 * oneDay, oneDay};
        QVERIFY(whyRefused([&] { savedAndRead(study); }).contains("hours must ascend"));
        tags->clock.repeatedHours.clear();
        tags->tags = {{.name = "FC1.HI", .times = std::make_shared<std::vector<Time>>()}};
        QVERIFY(whyRefused([&] { savedAndRead(study); }).contains("times is empty"));
    }

    void excerptsOfTablesGiveTheSameAnswers() {
        for (unsigned seed = 0; seed < 10; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            StudyFile study{{randomController(dice)}};
            TagSet tags = tagsOf(wanderingColumns(study.content.controller, dice, 200));
            auto times = std::make_shared<std::vector<Time>>(*tags.tags[0].times);
            for (int row = 100; row < 200; ++row)
                (*times)[row] += (row == 100 ? 1 : 2) * oneHour + 25 * oneSecond;
            for (Tag& tag : tags.tags)
                tag.times = times;
            study.embedded = std::make_shared<TagSet>(tags);
            for (const Period period : {Period{40, 160}, Period{99, 103}, Period{7, 8}})
                QCOMPARE(changedByExport(study, period), 0);
        }
    }

    void excerptsOfLongRowsKeepOldLimitsAndUndoneEdits() {
        std::string rows = "Tag,Time,Value\nFC1.HI,2025-03-01 00:00:00,5\nFC1.HI,2026-01-01 00:09:30,1.5\n"
                           "Outlet.high,2025-04-01 00:00:00,7\nFuel.low,2026-01-01 00:02:00,0\n";
        for (int minute = 0; minute < 60; minute += minute == 30 ? 12 : 3)
            rows += fmt::format("Outlet.prediction,2026-01-01 00:{:02}:07,{}\n", minute,
                                minute == 48 ? "Bad" : std::to_string(minute % 8));
        StudyFile study = studyAt(studyFixture());
        Progress progress;
        study.embedded = std::make_shared<TagSet>(readTagsFromBytes("long.csv", rows, {}, progress));
        study.content.import.map.staleHours = 0.1;
        study.content.clearWhatIf();
        for (const Period period : {Period{0, 1}, Period{20, 55}, Period{38, 45}})
            QCOMPARE(changedByExport(study, period), 0);
        study.content.whatIf().set(
            SettingChange::undoing({Field::High, {Kind::Mv, 0}}, historyStart + 10 * oneMinute + 7 * oneSecond));
        QCOMPARE(changedByExport(study, {20, 55}), 0);
    }

    void whatIfsAndBookmarksFollowTheirVariables() {
        StudyContent content{paperController()};
        content.whatIf().changes = {{{Field::High, {Kind::Cv, 0}}, 1.0}, {{Field::High, {Kind::Cv, 2}}, 2.0}};
        content.bookmarks = {{.variable = VariableRef{Kind::Cv, 0}}, {.variable = VariableRef{Kind::Cv, 1}}};
        Controller changed = content.controller;
        changed.rename({Kind::Cv, 2}, "Renamed");
        replaceController(content, changed);
        QCOMPARE(content.whatIf().changes.size(), 2U);
        changed.remove({Kind::Cv, 0});
        replaceController(content, changed);
        QVERIFY(content.whatIf().changes == (std::vector<SettingChange>{{{Field::High, {Kind::Cv, 1}}, 2.0}}));
        QVERIFY(!content.bookmarks[0].variable && content.bookmarks[1].variable == (VariableRef{Kind::Cv, 0}));
    }

    /// A limit on the size of files stops the child in mid-write: with an error as on a full disk, or with a kill.
    void aFailedSaveLeavesTheOldFileWhole() {
#ifdef Q_OS_UNIX
        const ControllerFolder folder;
        const std::string old = readBytes(studyFixture());
        const std::string path = folder.write("s.shadowpair", old);
        StudyFile study;
        study.content.controller = paperController();
        for (const int noteLength : {3000, 300'000})
            for (const bool killed : {false, true}) {
                study.content.bookmarks = {{.note = std::string(noteLength, 'x') }};
                const pid_t child = fork();
                if (child == 0) {
                    const rlimit limit{2048, 2048};
                    setrlimit(RLIMIT_FSIZE, &limit);
                    std::ignore = std::signal(SIGXFSZ, killed ? +[](int) { kill(getpid(), SIGKILL); } : SIG_IGN);
                    _exit(
                        whyRefused([&] { writeStudy(study, path); }).contains("Can't write the file: There is no room")
                            ? 0
                            : 1);
                }
                int status = 0;
                QCOMPARE(waitpid(child, &status, 0), child);
                QVERIFY(killed ? WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL : status == 0);
                QCOMPARE(readBytes(path), old);
            }
#else
        QSKIP("It needs a limit on the size of files.");
#endif
    }
};

SHADOWPAIR_SUITE(StudyFileTest);

} // namespace shadowpair::test

#include "study_file_test.moc"
