#include "core/analysis/diagnosis.h"
#include "core/analysis/incidents.h"
#include "core/io/historian/historian_file.h"
#include "tests/support/checks.h"
#include "tests/support/planted_plant.h"
#include "tests/support/scratch.h"
#include "tests/support/sites.h"

#include <fmt/format.h>

namespace shadowpair::test {
namespace {

/// The figures that an engineer would quote.
struct Quoted {
    Diagnosis diagnosis;
    IncidentLog log;
    double percentOnVertex = 100; ///< for the MV that is there least

    explicit Quoted(const PlantedPlant& plant) : Quoted(plant, tagsOf(plant.record)) {}

    Quoted(const PlantedPlant& plant, const TagSet& tags) {
        Progress progress(1);
        const Scenario scenario = autoScenario(plant.model, tags);
        const Review review = reviewScenario(scenario, progress);
        diagnosis = diagnose(scenario, progress);
        log = findIncidents(review, scenario.history->whole(), progress);
        const Tally& counts = review.actual->whole;
        for (int mv = 0; mv < count(plant.model.mvs); ++mv) {
            const int atLimit = sharesOf(counts, mv, plant.model).atOwnLimit;
            const bool holds = plant.model.mvs[mv].name <= "MV" + std::to_string(plant.heldCount);
            percentOnVertex = std::min(percentOnVertex, counts.percent(holds ? counts.analysed - atLimit : atLimit));
        }
    }
};

void forEachSample(PlantedPlant& plant, const std::string& prefix, const std::function<void(double&)>& change) {
    for (auto& [name, samples] : plant.record)
        if (name.starts_with(prefix))
            std::ranges::for_each(samples, change);
}

void withFarLimits(PlantedPlant& plant) {
    for (Cv& cv : plant.model.cvs)
        if (!cv.ramp)
            cv.low = cv.name == "CV2" ? -1e30 : -9999;
}

void withOtherUnits(PlantedPlant& plant) {
    Units units{std::vector(plant.model.mvs.size(), 1.0), std::vector(plant.model.cvs.size(), 1.0)};
    units.mvs[0] = 1e3;
    units.cvs[0] = 1e-3;
    plant.model = restated(plant.model, units);
    forEachSample(plant, "MV1.", [](double& sample) { sample *= 1e3; });
    forEachSample(plant, "CV1.", [](double& sample) { sample *= 1e-3; });
}

void inReverseOrder(PlantedPlant& plant) {
    const Controller model = plant.model;
    std::ranges::reverse(plant.model.mvs);
    std::ranges::reverse(plant.model.cvs);
    for (int cv = 0; cv < count(model.cvs); ++cv)
        for (int mv = 0; mv < count(model.mvs); ++mv)
            plant.model.gains(cv, mv) = model.gains(count(model.cvs) - 1 - cv, count(model.mvs) - 1 - mv);
}

void withNoiseInTheLastDigit(PlantedPlant& plant) {
    Dice dice(1);
    forEachSample(plant, "MV", [&](double& sample) { sample *= 1 + dice.between(-4e-16, 4e-16); });
    for (int cv = 0; cv < count(plant.model.cvs); ++cv)
        for (int mv = 0; mv < count(plant.model.mvs); ++mv)
            plant.model.gains(cv, mv) += 1e-14;
}

void asAShorterExport(PlantedPlant& plant) {
    for (auto& [name, samples] : plant.record)
        samples = {samples.begin() + 200, samples.end() - 150};
}

void withoutPredictions(PlantedPlant& plant) {
    std::erase_if(plant.record, [](const auto& column) { return column.first.ends_with(".prediction"); });
}

/// Each tag is read up to a whole interval late, and the historian interpolates.
void readAtDifferentMoments(PlantedPlant& plant) {
    Dice dice(1);
    for (auto& [name, samples] : plant.record)
        if (const double lag = dice.between(0, 1); !name.ends_with(".high"))
            for (int row = count(samples) - 1; row > 0; --row)
                samples[row] = std::lerp(samples[row], samples[row - 1], lag);
}

/// Writes the record with a line for each sample, and a file for each 300 intervals, and reads it back.
TagSet fromLongFiles(const Columns& record) {
    std::vector<std::string> texts(3, "Tag,Time,Value\n");
    for (const auto& [name, samples] : record)
        for (int row = 0; row < count(samples); ++row)
            texts.at(row / 300) +=
                fmt::format("{},2026-01-01T{:02}:{:02}:00Z,{}\n", name, row / 60, row % 60, samples[row]);
    const FolderOfTestFiles folder;
    Progress progress(1);
    return readTags({folder.write("b.csv", texts[1]), folder.write("a.csv", texts[0]), folder.write("c.csv", texts[2])},
                    {}, progress);
}

void addPlants() {
    QTest::addColumn<unsigned>("seed");
    QTest::addColumn<int>("structure");
    QTest::addColumn<bool>("compress");
    for (const auto& [structure, name] :
         {std::pair{Structure::Dense, "dense"}, {Structure::Train, "train"}, {Structure::WithRamp, "ramp"}})
        for (const unsigned seed : {1U, 2U})
            for (const bool compress : {false, true})
                QTest::addRow("%s %u %s", name, seed, compress ? "compressed" : "exact")
                    << seed << static_cast<int>(structure) << compress;
}

PlantedPlant fetchPlant() {
    QFETCH(unsigned, seed);
    QFETCH(int, structure);
    QFETCH(bool, compress);
    PlantedPlant plant = plantVertex(seed, static_cast<Structure>(structure));
    if (compress)
        plant.record = compressed(plant.record, seed);
    return plant;
}

} // namespace

class PlantedRecordsTest : public QObject {
    Q_OBJECT

private slots:
    void theFormOfARecordChangesNoFigure_data() { addPlants(); }
    void theFormOfARecordChangesNoFigure() {
        const std::vector<std::pair<const char*, void (*)(PlantedPlant&)>> forms{
            {"as it is", [](PlantedPlant&) {}},    {"far limits", withFarLimits},
            {"other units", withOtherUnits},       {"another order", inReverseOrder},
            {"noise", withNoiseInTheLastDigit},    {"a shorter export", asAShorterExport},
            {"no predictions", withoutPredictions}};
        for (const auto& [name, restate] : forms) {
            PlantedPlant plant = fetchPlant();
            restate(plant);
            const Quoted quoted(plant);
            QVERIFY2(quoted.diagnosis.suspects.empty(), name);
            QVERIFY2(quoted.diagnosis.fit.percent() >= 98 && quoted.diagnosis.fit.testsGains, name);
            QVERIFY2(quoted.percentOnVertex == 100, name);
            QVERIFY2(count(quoted.log.incidents) == 1 && quoted.log.incidents[0].confirmed != false, name);
            COMPARE_WITHIN(quoted.log.total.value_or(0) / plant.loss, 1, 0.005);
        }
    }

    void anotherLayoutInSeveralFilesChangesNoFigure_data() { addPlants(); }
    void anotherLayoutInSeveralFilesChangesNoFigure() {
        const PlantedPlant plant = fetchPlant();
        const Quoted quoted(plant, fromLongFiles(plant.record));
        QVERIFY(quoted.diagnosis.suspects.empty() && quoted.diagnosis.fit.percent() >= 98);
        QCOMPARE(quoted.percentOnVertex, 100.0);
        COMPARE_WITHIN(quoted.log.total.value_or(0) / plant.loss, 1, 0.005);
    }

    void tagsThatAreReadApartAccuseOnlyAWrongGain_data() { addPlants(); }
    void tagsThatAreReadApartAccuseOnlyAWrongGain() {
        PlantedPlant plant = fetchPlant();
        readAtDifferentMoments(plant);
        const Quoted right(plant);
        QVERIFY(right.diagnosis.suspects.empty() && right.log.incidents.at(0).confirmed != false);
        plant.model.gains(0, 0) /= 1.6;
        const Quoted wrong(plant);
        QCOMPARE(count(wrong.diagnosis.suspects), 1);
        QVERIFY(wrong.diagnosis.suspects[0].variable == (VariableRef{Kind::Cv, 0}));
        COMPARE_WITHIN(wrong.log.incidents.at(0).cost.value_or(0) / plant.loss, 1, 0.1);
    }

    void aWrongGainIsNamedAndSpoilsNoCost_data() { addPlants(); }
    void aWrongGainIsNamedAndSpoilsNoCost() {
        for (const bool predictions : {true, false}) {
            PlantedPlant plant = fetchPlant();
            plant.model.gains(0, 0) /= 1.6;
            if (!predictions)
                withoutPredictions(plant);
            const Quoted quoted(plant);
            const Suspect& first = quoted.diagnosis.suspects.at(0);
            QVERIFY(first.kind == SuspectKind::Gain && first.variable == (VariableRef{Kind::Cv, 0}));
            const Incident& incident = quoted.log.incidents.at(0);
            COMPARE_WITHIN(incident.cost.value_or(0) / plant.loss, 1, 0.1);
            // Compression may blur the recorded step too much to confirm it, but must never contradict it.
            QFETCH(const bool, compress);
            QVERIFY(incident.confirmed.value_or(compress));
        }
    }

    void severalMissingLimitsAreAllFound_data() { addPlants(); }
    void severalMissingLimitsAreAllFound() {
        PlantedPlant plant = fetchPlant();
        plant.model.mvs[4].high = plant.model.mvs[6].high = 60;
        plant.model.cvs[1].high = plant.model.cvs[2].high = 110;
        const Quoted quoted(plant);
        QStringList names;
        for (const Suspect& suspect : quoted.diagnosis.suspects)
            names << QString::fromStdString(plant.model.variable(suspect.variable).name);
        names.sort();
        QCOMPARE(names.join(' '), "CV2 CV3 MV5 MV7");
        QVERIFY(quoted.diagnosis.mended.percent() >= 98);
        COMPARE_WITHIN(quoted.log.total.value_or(0) / plant.loss, 1, 0.005);
    }

    void aFitWithNeitherPredictionsNorEditsSaysThatItTestsNoGain() {
        PlantedPlant plant = plantVertex(1, Structure::Dense);
        withoutPredictions(plant);
        for (auto& [name, samples] : plant.record)
            samples.resize(300);
        QVERIFY(!Quoted(plant).diagnosis.fit.testsGains);
    }

    void aGrowingRecordIsNotReconciledAgainForEachRow() {
        const PlantedPlant plant = plantVertex(1, Structure::Dense);
        const Columns record = compressed(plant.record, 1);
        const auto firstRows = [&](int rows) {
            Columns part = record;
            for (auto& [name, samples] : part)
                samples.resize(rows);
            return HistoryData{.tags = std::make_shared<const TagSet>(tagsOf(part))};
        };
        const auto foundBy = [](const Evaluation& evaluation) {
            return evaluation.review.actual->scenario.reconciliation;
        };
        const StudyContent content{.controller = plant.model, .source = Source::Reconciled};
        Progress progress(1);
        const Evaluation first = evaluate(content, firstRows(600), progress);
        const Evaluation grown = evaluate(content, firstRows(610), progress, &first, historyStart + 600 * oneMinute);
        QVERIFY(foundBy(first) != nullptr && foundBy(grown) == foundBy(first));
        QCOMPARE(compare(grown.review.actual->analysis, analyseWhole(grown.review.actual->scenario)).agreed, 610);
        QVERIFY(foundBy(evaluate(content, firstRows(900), progress, &grown, historyStart + 610 * oneMinute)) !=
                foundBy(first));
    }
};

SHADOWPAIR_SUITE(PlantedRecordsTest);

} // namespace shadowpair::test

#include "planted_records_test.moc"
