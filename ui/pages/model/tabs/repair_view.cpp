#include "ui/pages/model/tabs.h"

#include "core/analysis/gain_repair.h"
#include "core/present/explore/repair_words.h"
#include "ui/common/sorted_table.h"
#include "ui/plots/heatmap.h"

#include <QDoubleSpinBox>

namespace shadowpair::pages {
namespace {

HeatmapData changesInPercent(const GainRepair& repair, const Controller& controller) {
    HeatmapData data{.rows = namesOf(controller.cvs),
                     .columns = namesOf(controller.mvs),
                     .values = repair.changes,
                     .shades = repair.changes,
                     .decimals = 1};
    data.scale = {std::ceil(100 * repair.bound() * 5) / 5, "%"};
    for (double& change : data.values.cells())
        change *= 100;
    for (double& shade : data.shades.cells())
        shade *= 100 / data.scale.full;
    return data;
}

/// What a repair of the gains would change, in the gains and in the pairings, before it is accepted.
class RepairView : public Page {
public:
    explicit RepairView(Study& study) : Page(study) {
        m_threshold->setLocale(QLocale::c());
        m_threshold->setDecimals(1);
        m_threshold->setRange(leastRepairThreshold, mostRepairThreshold);
        m_threshold->setValue(usualRepairThreshold);
        m_threshold->setKeyboardTracking(false);
        m_accept->setToolTip(
            "Changes the study's model. Undo takes it back, and the model's own file is left as it is.");
        connect(m_threshold, &QDoubleSpinBox::valueChanged, this, [this] { invalidate(); });
        connect(&m_job, &Job::failed, m_words, &QLabel::setText);
        setBody(
            down({across({captionLabel("Largest relative gain"), m_threshold, {}, m_accept}),
                  m_words,
                  {across({{m_changes, 1}, {m_pairings, 1}}), 1},
                  plainLabel("Each gain is rounded so that every block of two MVs and two CVs is within that relative "
                             "gain, or exactly collinear. The colour is its change; zeros and signs stay.",
                             LabelStyle::Muted)}));
    }

private:
    std::optional<MissingInput> missingInput() const override { return missingVariables(); }

    void present(Study::Changes changes) override {
        if (!changes.testAnyFlags(Study::Content | Study::Answers))
            return;
        m_accept->setEnabled(false);
        const bool canReplay = results().review() != nullptr && results().review()->sources.allows(Source::Replay);
        m_job.start([actual = results().scenario(), canReplay, threshold = m_threshold->value()](
                        Progress& progress) { return tryRepair(actual, canReplay, threshold, progress); },
                    [this](const RepairTrial& trial) { showTrial(trial); });
    }

    void showTrial(const RepairTrial& trial) {
        const Controller controller = withNaming(trial.model, document().naming());
        const bool needed = trial.repair.blocksBefore > 0;
        const bool accepted = trial.model.gains == m_repaired && trial.model.gains != document().modelAsOpened().gains;
        m_words->setText((accepted && !needed ? "The study has the repaired gains, and Undo takes them back. " : "") +
                         qt(repairTrialWords(trial)));
        m_changes->setData(needed ? changesInPercent(trial.repair, controller) : HeatmapData());
        m_pairings->setTable(repairShiftTable(trial, controller));
        m_pairings->fitColumns({2, 3});
        m_pairings->setVisible(needed);
        if (needed)
            m_repaired = trial.repair.gains;
        m_accept->setEnabled(needed && sameAnswers(trial.model, document().model()));
    }

    QDoubleSpinBox* m_threshold = named(new QDoubleSpinBox, "repairThreshold", "Largest relative gain");
    QPushButton* m_accept = button("acceptRepair", "Accept", [this] {
        document().editModel("repair of the gains", [&](Controller& model) { model.gains = m_repaired; });
    });
    QLabel* m_words = named(plainLabel(), "repairWords", {});
    Heatmap* m_changes = elastic(new Heatmap("gainChanges", "Changes of the gains"));
    SortedTable* m_pairings = elastic(new SortedTable("repairPairings", "Changes of the pairings"));
    Matrix m_repaired;
    Job m_job;
};

} // namespace

Page* makeRepairView(Study& study) {
    return new RepairView(study);
}

} // namespace shadowpair::pages
