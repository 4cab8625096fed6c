#include "core/io/study/case_table.h"
#include "core/io/study/study_file.h"
#include "core/present/explore/case_tables.h"
#include "tests/money/two_feeds.h"
#include "tests/support/checks.h"
#include "tests/support/scratch.h"

namespace shadowpair::test {

class NamedCasesTest : public QObject {
    Q_OBJECT

    static NamedCase caseOf(const std::string& name, const std::string& setting) {
        return {name, {{parseChange(twoFeeds(), setting)}}};
    }

    static std::string columnOf(const present::Table& table, int column) {
        std::vector<std::string> cells;
        for (const present::Row& row : table.rows)
            cells.push_back((row[column].strong ? "*" : "") + row[column].line());
        return joined(cells, "|");
    }

    Progress m_progress;

private slots:
    void eachCaseStandsBesideTheBase() {
        Controller feeds = twoFeeds();
        feeds.mvs[0].ideal = {"MV-HI"};
        feeds.mvs[1].ideal = {"CV1-HI"};
        feeds.mvs[1].maxStep = 1;
        const std::vector cases{caseOf("More", "CV1.high=16"), caseOf("Dearer", "MV2.cost=-5"),
                                caseOf("Crossed", "MV1.low=20"), caseOf("Tight", "CV1.high=-1")};
        const std::vector<CaseSummary> summaries = compareCasesAt({feeds}, cases, 0, m_progress);
        const present::Table table = caseResultsTable(summaries, feeds);
        QCOMPARE(columnOf(table, 1), "|none|100%|yes|MV-HI: 10|CV1-HI: 5");
        QCOMPARE(columnOf(table, 2), "*saves 1 $/h|none|100%|yes|MV-HI: 10|*CV1-HI: 6");
        QCOMPARE(columnOf(table, 3), "*other costs|none|*0%|*no|*CV1-HI: 7.5|*MV-HI: 7.5");
        QVERIFY(summaries[3].problem.find("crossed") != std::string::npos);
        QCOMPARE(table.rows[1][5].text, "CV1-HI by 1");
    }

    void overAPeriodTheMoneyIsATotalAndTheTargetsAreMeans() {
        const Review review = reviewOfFeeds(twoFeeds(), {{"MV1.high", stretches({{120, 10}, {60, 7}})}});
        const std::vector cases{caseOf("No clamp", "MV1.high=10")};
        const std::vector<CaseSummary> summaries =
            compareCasesOver(review.actual->scenario, cases, {0, 180}, m_progress);
        COMPARE_WITHIN(summaries[0].mvs[0].target, 9, 1e-9);
        COMPARE_WITHIN(summaries[0].mvs[1].percent, 200.0 / 3, 1e-9);
        COMPARE_WITHIN(summaries[1].change.best() * summaries[1].hours, -3 * 3 + 2.5, 1e-9);
        QCOMPARE(caseResultsTable(summaries, twoFeeds()).rows[0][2].text, "saves $6.5");
    }

    void aTableOfCasesReadsAlikeInEitherDirection() {
        const std::vector expected{
            NamedCase{"More feed",
                      {{parseChange(twoFeeds(), "MV1.high=12.5"), parseChange(twoFeeds(), "MV2.cost=-2")}}},
            caseOf("No limit", "MV1.high=none")};
        for (const char* text :
             {"\tBase\tMore feed\tNo limit\nMV1.high\t10\t12.5\tnone\nMV2.cost\t-1\t-2\t\n",
              "Case\tMV1 high limit\tmv2 LP cost\r\nMore feed\t12,5\t−2\r\n\r\nNo limit\tnone\t-\r\n"})
            QVERIFY2(parseCaseTable(splitTable(text, '\t'), twoFeeds()) == expected, text);
        QCOMPARE(parseCaseTable({{"MV1.high", "8", "9"}}, twoFeeds()).at(1).name, "Case 2");
        const auto refusalOf = [](const TextTable& table) -> QString {
            try {
                parseCaseTable(table, twoFeeds());
            } catch (const InputError& error) {
                return error.what();
            }
            return {};
        };
        QVERIFY(refusalOf({{"", "A"}, {"MV1.hihg", "3"}}).contains("Did you mean \"MV1.high\""));
        QVERIFY(refusalOf({{"", "A"}, {"MV1.high", "lots"}}).startsWith("In case \"A\", MV1.high"));
    }

    void showingACaseLosesNoWhatIf() {
        StudyContent content{twoFeeds()};
        content.addCase("A", caseOf("", "MV1.high=9").settings);
        content.whatIf().set(parseChange(twoFeeds(), "MV2.high=6"));
        content.showCase(0);
        content.whatIf().set(parseChange(twoFeeds(), "MV1.high=8"));
        content.clearWhatIf();
        QVERIFY(content.whatIf().empty());
        QVERIFY(content.cases == (std::vector{caseOf("A", "MV1.high=8"), caseOf("What-if", "MV2.high=6")}));
    }

    void aStudyOfVersion3KeepsItsCasesAndRevisions() {
        Controller later = twoFeeds();
        later.mvs[0].name = "MV3";
        later.mvs[1].site.costRank = 2;
        later.cvs[0].penaltyHigh = 7;
        later.cvs[0].site.price = 0.5;
        StudyContent content{twoFeeds()};
        addRevision(content.controller, {historyStart, "Süd.json", later});
        content.addCase("More", caseOf("", "MV1.high=12").settings);
        content.showCase(content.addCase("Old model", {{SettingChange::undoing({Field::Revision}, historyStart)}}));
        const FolderOfTestFiles folder;
        writeStudy({content}, folder.path("now.shadowpair"));
        for (const std::string& path :
             {folder.path("now.shadowpair"), sourcePath("tests/fixtures/studies/version_3.shadowpair")}) {
            Warnings warnings;
            QVERIFY2(readStudy(path, warnings).content == content && warnings.empty(), path.c_str());
        }
    }

    void aControllerOfVersion3HasCostRanksAndPenalties() {
        const Controller read =
            loadControllerFiles({sourcePath("tests/fixtures/controllers/version_3.json")}, {}).content.controller;
        QVERIFY(read.mvs[0].site.costRank == 2 && read.mvs[0].site.price == -40 && read.mvs[0].site.targetPenalty == 3);
        QVERIFY(read.cvs[0].penaltyLow == 5 && read.cvs[0].penaltyHigh == 7);
    }
};

SHADOWPAIR_SUITE(NamedCasesTest);

} // namespace shadowpair::test

#include "cases_test.moc"
