#include "core/history/tag_proposals.h"
#include "core/io/controller/controller_file.h"
#include "core/io/historian/tag_list.h"
#include "tests/support/checks.h"

namespace shadowpair::test {

class DmcNamesTest : public QObject {
    Q_OBJECT

    Controller m_model = readController({sourcePath("resources/examples/stripper.json")}).controller;

    /// Each variable of a kind gets each of these tags, with its name for the dollar sign.
    void addTags(TagSet& tags, Kind kind, const QStringList& forms) const {
        for (int i = 0; i < m_model.size(kind); ++i)
            for (QString form : forms)
                tags.tags.push_back({form.replace("$", m_model.variable({kind, i}).name.c_str()).toStdString()});
    }
    std::string tagOf(const std::string& signal, const TagMap& map) const {
        return map.tagFor(parseSignal(signal, m_model).value_or(Signal()), m_model).value_or("");
    }

private slots:
    void everyEntryIsProposedWithoutSamples() {
        TagSet tags{.tags = {{"APC2:ONSTS"}, {"APC1:ONSTS"}}};
        addTags(tags, Kind::Mv,
                {"APC1:$.SREQ", "APC1:$.SRVIND", "APC1:$.VIND", "APC1:$.SSMAN", "APC1:$.UMVENG", "APC1:$.CST"});
        addTags(tags, Kind::Cv, {"APC1:$.SREQ", "APC1:$.DEP", "APC1:$.ssdep", "APC1:$.UDEPTG", "APC1:$.CVRANKL"});
        const TagMap map = proposeTagsByName(tags, m_model, {});
        std::vector<std::string> proposed;
        for (const char* signal :
             {"controller.on", "Feed.in_service", "Feed.value", "Feed.target", "Feed.engineering_high", "Feed.cost",
              "Column dP.in_service", "Column dP", "Column dP.target", "Column dP.high", "Column dP.rank_low"})
            proposed.push_back(tagOf(signal, map));
        QCOMPARE(
            joined(proposed, " "),
            "APC1:ONSTS APC1:Feed.SRVIND APC1:Feed.VIND APC1:Feed.SSMAN APC1:Feed.UMVENG APC1:Feed.CST "
            "APC1:Column dP.SREQ APC1:Column dP.DEP APC1:Column dP.ssdep APC1:Column dP.UDEPTG APC1:Column dP.CVRANKL");
        tags.tags[1].name = "APC3:ONSTS";
        QCOMPARE(tagOf("controller.on", proposeTagsByName(tags, m_model, {})), "");
    }

    void oneExampleMapsEveryVariable() {
        TagSet tags{.tags = {{"HS-4711"}, {"Feed_only"}}};
        addTags(tags, Kind::Mv, {"21$X7", "U1/$/Q"});
        TagMap map;
        mapByExample({Field::High, {Kind::Mv, 0}}, "21feedx7", tags, m_model, map);
        mapByExample({Field::Low, {Kind::Mv, 0}}, "Feed_only", tags, m_model, map);
        mapByExample({Field::Cost, {Kind::Mv, 1}}, "HS-4711", tags, m_model, map);
        // A field that has a pattern takes another tag as an exception.
        mapByExample({Field::High, {Kind::Mv, 1}}, "U1/Steam/Q", tags, m_model, map);
        QVERIFY(map.patterns == (std::vector<TagPattern>{{Kind::Mv, Field::High, "21{name}x7"}}));
        QCOMPARE(tagOf("Steam.high", map), "U1/Steam/Q");
        QCOMPARE(map.tags.size(), 3);
    }

    void theListOfTagsIsFilledAndHasTheNeededOnesFirst() {
        const auto rowOf = [&](const std::string& signal, const TagMap& map) {
            for (const TextRow& row : tagsToAskFor(m_model, map))
                if (row[1] == signal)
                    return joined({row[0], row[4], row[5]}, "|");
            return std::string();
        };
        QCOMPARE(rowOf("Steam.target", {}), "Steam.SSMAN|needed|proposed");
        const TagMap map{.tags = {{"Feed.high", "APC1:Feed_ULINDM"}, {"Feed.value", "U1.Feed.SP"}, {"Feed.cost", ""}}};
        QCOMPARE(rowOf("Feed.high", map), "APC1:Feed_ULINDM|needed|mapped");
        QCOMPARE(rowOf("Steam.value", map), "U1.Steam.SP|needed|proposed");
        QCOMPARE(rowOf("Column dP.in_service", map), "APC1:Column dP_SRVDEP|optional|proposed");
        QCOMPARE(rowOf("controller.on", map), "APC1:ONSTS|optional|proposed");
        QCOMPARE(rowOf("Feed.cost", map), "|optional|");
        const TextTable table = tagsToAskFor(m_model, map);
        QVERIFY(
            std::is_partitioned(table.begin() + 1, table.end(), [](const TextRow& row) { return row[4] == "needed"; }));
    }
};

SHADOWPAIR_SUITE(DmcNamesTest);

} // namespace shadowpair::test

#include "dmc_names_test.moc"
