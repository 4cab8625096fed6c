#include "tests/history/planted_plant.h"
#include "tests/history/proposed_map.h"
#include "tests/support/checks.h"

namespace shadowpair::test {
namespace {

TagSet withOpaqueNames(TagSet tags) {
    for (int i = 0; i < count(tags.tags); ++i)
        tags.tags[i].name = "T" + std::to_string(i * 37 % 1009);
    return tags;
}

/// As a historian with a deadband keeps it: rounded, and each tag at its own times.
TagSet compressedRecord(TagSet tags) {
    for (Tag& tag : tags.tags) {
        std::vector<Time> times;
        std::vector<double> kept;
        for (int row = 0; row < tag.samples.size(); ++row)
            if (kept.empty() || std::abs(tag.samples[row] - kept.back()) > 0.01) {
                times.push_back((*tag.times)[row]);
                kept.push_back(std::round(tag.samples[row] * 1000) / 1000);
            }
        tag.times = std::make_shared<const std::vector<Time>>(times);
        tag.samples = Series(kept);
    }
    return tags;
}

struct ProposalScore {
    int right = 0;
    QString wrong;
};

/// `truth` has the same tags under their native names.
ProposalScore scoreProposals(const TagSet& tags, const TagSet& truth, const Controller& model) {
    Warnings warnings;
    ProposalScore score;
    for (const auto& [signal, tag] : matchTags(tags, model, withProposals(tags, model, {}), warnings))
        if (signalName(signal, model) == truth.tags[tag].name)
            ++score.right;
        else
            score.wrong += QString::fromStdString(signalName(signal, model) + "=" + truth.tags[tag].name + "; ");
    return score;
}

} // namespace

class ContentProposalsTest : public QObject {
    Q_OBJECT

private slots:
    void meaninglessSuffixesBecomePatterns() {
        for (unsigned seed = 1; seed <= 5; ++seed) {
            const Controller model = plantedPlant(seed, 8, 14);
            const TagSet record = plantedRecord(model, seed, 1500);
            for (const TagSet& truth : {record, compressedRecord(record)}) {
                const TagSet tags = withMeaninglessSuffixes(truth);
                QCOMPARE(scoreProposals(tags, truth, model).right, count(tags.tags));
                QCOMPARE(withProposals(tags, model, {}).patterns.size(), 8);
            }
        }
    }

    void opaqueNamesAreSettledByTheModel() {
        for (unsigned seed = 1; seed <= 5; ++seed) {
            const Controller model = plantedPlant(seed, 8, 14);
            const TagSet record = plantedRecord(model, seed, 1500);
            for (const TagSet& truth : {record, compressedRecord(record)}) {
                const ProposalScore score = scoreProposals(withOpaqueNames(truth), truth, model);
                QCOMPARE(score.wrong, QString());
                QVERIFY2(score.right >= count(truth.tags) / 2, std::to_string(score.right).c_str());
            }
        }
    }

    void aFieldThatTheFileLacksIsNotFilled() {
        for (unsigned seed = 1; seed <= 3; ++seed)
            for (const char* lacking : {".prediction", ".target", ".value", ".low"}) {
                const Controller model = plantedPlant(seed, 8, 14);
                TagSet truth = plantedRecord(model, seed, 600);
                std::erase_if(truth.tags, [&](const Tag& tag) { return tag.name.ends_with(lacking); });
                QCOMPARE(scoreProposals(withMeaninglessSuffixes(truth), truth, model).wrong, QString());
                QCOMPARE(scoreProposals(withOpaqueNames(truth), truth, model).wrong, QString());
            }
    }

    void anotherPlantsRecordSettlesNothing() {
        const TagSet truth = plantedRecord(plantedPlant(1, 8, 14), 1, 600);
        for (unsigned seed = 2; seed <= 20; ++seed)
            QCOMPARE(scoreProposals(withOpaqueNames(truth), truth, plantedPlant(seed, 8, 14)).wrong, QString());
    }

    void twinTagsAreLeftOut() {
        const Controller model = plantedPlant(1, 8, 14);
        TagSet tags = plantedRecord(model, 1, 600);
        const std::vector<Tag> twins = tags.tags;
        tags.tags.insert(tags.tags.end(), twins.begin(), twins.end());
        QVERIFY(withProposals(withOpaqueNames(tags), model, {}) == TagMap());
    }

    void eachHasAReasonAndWhatIsSettledStays() {
        const Controller model = plantedPlant(1, 8, 14);
        const TagSet tags = withMeaninglessSuffixes(plantedRecord(model, 1, 600));
        Progress progress;
        const Proposals proposals = proposeTags(tags, model, {.tags = {{"CV1.target", ""}}}, progress);
        QCOMPARE(proposals.map.tags.at("CV1.target"), "");
        QCOMPARE(count(proposals.byContent), count(tags.tags) - 1);
        for (const auto& entry : proposals.byContent)
            QVERIFY(!entry.second.reason.empty());
        QVERIFY(withProposals(tags, model, proposals.map) == proposals.map);
    }
};

SHADOWPAIR_SUITE(ContentProposalsTest);

} // namespace shadowpair::test

#include "content_proposals_test.moc"
