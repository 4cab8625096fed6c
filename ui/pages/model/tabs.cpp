#include "ui/pages/model/tabs.h"

#include "core/present/explore/health_words.h"
#include "core/present/explore/repair_words.h"
#include "ui/common/sorted_table.h"
#include "ui/pages/matrix_views.h"
#include "ui/pages/variables/variable_cells.h"

#include <fmt/format.h>

#include <QDoubleSpinBox>
#include <QTabWidget>

namespace shadowpair::pages {
namespace {

/// Nearly collinear gains, and variables that do nothing.
class HealthView : public Page {
public:
    explicit HealthView(Study& study) : Page(study) {
        connect(&m_job, &Job::failed, m_blockWords, &QLabel::setText);
        setBody(down({m_blockWords, {m_blocks, 3}, {m_findings, 2}}));
    }

private:
    std::optional<MissingInput> missingInput() const override { return missingVariables(); }

    void present(Study::Changes changes) override {
        const std::shared_ptr<const Run> run = results().review() != nullptr ? results().review()->actual : nullptr;
        if (!changes.testAnyFlags(Study::Content | Study::Answers))
            return;
        m_job.start(
            [model = document().shownModel(), run, now = timeCursor().shownSnapshot().explanation](Progress& progress) {
                return checkHealth(model, run ? &run->analysis : nullptr, now.answered() ? &now : nullptr, progress);
            },
            [this, model = document().shownModel(), overHistory = run != nullptr](const Health& health) {
                showHealth(health, model, overHistory);
            });
    }

    void showHealth(const Health& health, const Controller& controller, bool overHistory) {
        m_blockWords->setText(
            health.blocks.empty()
                ? "No gains are nearly collinear."
                : qt(collinearityWords(health)) +
                      " Check those gains. If the plant is collinear there, the Repair tab can make them exactly so.");
        m_blocks->setVisible(!health.blocks.empty());
        m_blocks->setTable(collinearBlockTable(health.blocks, controller, overHistory));
        m_blocks->fitColumns({0, 1});
        present::Table findings{{"Other findings"}};
        for (const ModelFinding& finding : health.findings)
            findings.rows.push_back({findingWords(finding, controller)});
        if (findings.rows.empty())
            findings.rows.push_back({"None: every MV has a cost and an effect, every CV can be moved, and every design "
                                     "intent names a constraint."});
        m_findings->setTable(findings);
        m_findings->fitColumns({0});
    }

    QLabel* m_blockWords = plainLabel();
    SortedTable* m_blocks = new SortedTable("collinearBlocks", "Nearly collinear gains");
    SortedTable* m_findings = new SortedTable("findings", "Findings");
    Job m_job;
};

/// The relative gain array of the active set at the cursor, beside our pairing.
class RelativeGainView : public Page {
public:
    explicit RelativeGainView(Study& study) : Page(study) {
        setBody(down({{across({{m_heatmap, 1}, {m_pairs, 1}}), 1}, m_words}));
    }

private:
    std::optional<MissingInput> missingInput() const override { return missingMatrices(); }

    void present(Study::Changes changes) override {
        if (!changes.testAnyFlags(Study::Content | Study::Cursor))
            return;
        const Snapshot& now = timeCursor().shownSnapshot();
        const Pairing& pairing = now.explanation.pairing;
        HeatmapData gains = heatmapOf(MatrixKind::Inverse, now);
        gains.shades = gains.values = relativeGains(now.controller, now.explanation);
        gains.decimals = 2;
        gains.scale = {};
        const present::Table table = relativeGainTable(now);
        std::vector<CellRow> rows;
        for (const MatrixCell pair : gains.outlined) {
            gains.marked.push_back({rowNearestToOne(gains.values, pair.column), pair.column});
            rows.emplace_back(windowRow(table.rows[pair.column]))[1] = labelCell(now, pairing.mvs[pair.row]);
            fadeIfStale(timeCursor(), rows.back());
        }
        m_heatmap->setData(std::move(gains));
        m_pairs->setCells(windowHeadings(table.headings), std::move(rows));
        m_pairs->fitColumns({1});
        setTypeset(m_words,
                   qt(fmt::format("Outlined: our pairs, which follow the costs. Corner mark: the relative gain "
                                  "nearest 1, which follows the gains alone, so the two can differ. At 0, the MV "
                                  "reaches its CV only through the other loops. "
                                  "The scaled condition number of G_A is {}.",
                                  formatNumber(now.explanation.condition, 3))));
    }

    Heatmap* m_heatmap = new Heatmap("relativeGains", "Relative gain array");
    SortedTable* m_pairs = new SortedTable("pairGains", "Relative gains of the pairs");
    QLabel* m_words = plainLabel({}, LabelStyle::Muted);
};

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

void addGainChecks(QTabWidget& tabs, Study& study) {
    tabs.addTab(new HealthView(study), "Health");
    tabs.addTab(new RelativeGainView(study), "Relative gains");
    tabs.addTab(new RepairView(study), "Repair");
}

} // namespace shadowpair::pages
