#include "tests/history/proposed_map.h"
#include "tests/support/checks.h"
#include "tests/support/histories.h"

namespace shadowpair::test {
namespace {

TagSet tagsNamed(const std::vector<std::string>& names) {
    Columns columns;
    for (const std::string& name : names)
        columns[name] = {1, 1};
    return tagsOf(columns);
}

/// Such as "MV1.high=A.HL; ".
std::string proposalsFor(const TagSet& tags, const Controller& controller, const TagMap& map = {}) {
    Warnings warnings;
    std::string words;
    for (const auto& [signal, tag] : matchTags(tags, controller, withProposals(tags, controller, map), warnings))
        words += signalName(signal, controller) + "=" + tags.tags[tag].name + "; ";
    return words;
}

} // namespace

class ProposalsTest : public QObject {
    Q_OBJECT

private slots:
    void suffixesBecomePatterns() {
        const TagSet tags = tagsNamed({"U:mv1.ULINDM", "U:MV2.ULINDM", "U:CV3.LDEPTG", "U:MV1.ZZ", "U:MV10.HL"});
        QCOMPARE(proposalsFor(tags, paperController()),
                 "CV3.low=U:CV3.LDEPTG; MV1.high=U:mv1.ULINDM; MV2.high=U:MV2.ULINDM; ");
        QCOMPARE(withProposals(tags, paperController(), {}).patterns.size(), 2);
    }

    void aNameIsFoundWithOtherPunctuationUnlessTwoAreThenAlike() {
        Controller controller = paperController();
        controller.rename({Kind::Mv, 0}, "WELL1.OP");
        controller.rename({Kind::Cv, 0}, "GAS.PV");
        controller.rename({Kind::Cv, 1}, "GAS PV");
        QCOMPARE(
            proposalsFor(tagsNamed({"U_WELL1_OP.VIND", "U_WELL1_OP.ZZ", "U_WELL11_OP.HL", "U_GAS_PV.HL"}), controller),
            "WELL1.OP.value=U_WELL1_OP.VIND; ");
    }

    void aMappedTagBringsItsSiblings() {
        const TagSet tags = tagsNamed({"FC7.HL", "FC7.SP", "FC8.SP"});
        QCOMPARE(proposalsFor(tags, paperController(), {.tags = {{"MV2.high", "FC7.HL"}}}),
                 "MV2.value=FC7.SP; MV2.high=FC7.HL; ");
    }

    void onlyADescriptionOfOneVariableIsProposed() {
        Controller controller = paperController();
        controller.mvs[0].description = "Feed rate";
        controller.cvs[0].description = controller.cvs[1].description = "Level";
        TagSet tags = tagsNamed({"FC1", "LC1"});
        tags.tags[0].description = "FEED RATE";
        tags.tags[1].description = "Level";
        QCOMPARE(proposalsFor(tags, controller), "MV1.value=FC1; ");
    }

    void whatIsSettledStays() {
        const TagSet tags = tagsNamed({"MV1.high", "MV1.HL", "MV2.LL", "CV1.prediction"});
        const TagMap map{.tags = {{"MV2.low", ""}}};
        QVERIFY(withProposals(tags, paperController(), map) == map);
        QVERIFY(!needsMapping(tags, paperController(), map));
        QVERIFY(needsMapping(tagsNamed({"A", "B"}), paperController(), {}));
    }
};

SHADOWPAIR_SUITE(ProposalsTest);

} // namespace shadowpair::test

#include "proposals_test.moc"
