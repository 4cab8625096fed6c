#include "ui/pages/model/repair_view.h"

#include "core/analysis/what_if.h"
#include "ui/common/layouts.h"
#include "ui/common/qt_text.h"
#include "ui/common/sorted_table.h"
#include "ui/common/theme.h"
#include "ui/plots/heatmap.h"

#include <fmt/format.h>

#include <QDoubleSpinBox>
#include <QLabel>
#include <QPushButton>

namespace shadowpair::pages {

struct RepairTrial {
    Controller model;
    GainRepair repair;
    std::array<Tally, 2> counts;        ///< before and after; with no history, of the one interval
    std::optional<Agreement> agreement; ///< over a history
};

namespace {

Tally tallyOfInterval(const Scenario& scenario) {
    Solver solver;
    const Snapshot now = takeSnapshot(scenario, 0, solver);
    Tally counts{.total = 1, .analysed = now.answered() ? 1 : 0};
    counts.mvs.resize(scenario.model.mvs.size());
    for (int mv = 0; now.answered() && mv < count(counts.mvs); ++mv)
        counts.mvs[mv] = {{now.explanation.pairing.labels[mv], 1}};
    return counts;
}

/// A record stays what it was, whatever the gains, so both sides are replayed if that can be done.
RepairTrial tryRepair(const Scenario& actual, bool canReplay, double threshold, Progress& progress) {
    progress.begin("Repairing");
    RepairTrial trial{actual.model, repairGains(actual.model, threshold)};
    if (trial.repair.blocksBefore == 0)
        return trial;
    std::array<Scenario, 2> sides;
    sides.fill(canReplay ? replayOf(actual) : actual);
    sides[1].model.gains = trial.repair.gains;
    if (!actual.history) {
        trial.counts = {tallyOfInterval(sides[0]), tallyOfInterval(sides[1])};
        return trial;
    }
    const Period whole = actual.history->whole();
    const Analysis before = analyse(sides[0], whole, progress);
    const Analysis after = analyse(sides[1], whole, progress);
    trial.counts = {tally(before, whole, actual.model), tally(after, whole, actual.model)};
    trial.agreement = compare(before, after);
    return trial;
}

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

/// The label whose share rose most, or with `direction` -1 fell most.
Cell biggestMover(const RepairTrial& trial, int mv, int direction, const Controller& controller) {
    const auto share = [&](int side, Label label) {
        return trial.counts[side].percent(trial.counts[side].countOf(mv, label));
    };
    const std::vector<LabelCount>& labels = trial.counts[direction > 0 ? 1 : 0].mvs[mv];
    if (labels.empty())
        return textCell("no answer");
    const Label label = std::ranges::max(labels, {}, [&](const LabelCount& each) {
                            return direction * (share(1, each.label) - share(0, each.label));
                        }).label;
    Cell cell = textCell(labelText(label, controller));
    cell.tip =
        qt(formatPercent(share(0, label)) + " of the time before, and " + formatPercent(share(1, label)) + " after.");
    return cell;
}

std::string pairingChangeWords(const RepairTrial& trial, int changedMvs) {
    if (const auto& agreement = trial.agreement; agreement && agreement->compared > 0)
        return fmt::format("Some label or give-up would differ in {} of the history's intervals.",
                           formatPercent(100.0 * (agreement->compared - agreement->agreed) / agreement->compared));
    return changedMvs == 0 ? "No label changes." : counted(changedMvs, "label") + " would change.";
}

} // namespace

RepairView::RepairView(Study& study)
    : Page(study),
      m_threshold(named(new QDoubleSpinBox, "repairThreshold", "Largest relative gain")),
      m_accept(button("acceptRepair", "Accept",
                      [this, &study] {
                          study.editModel("repair of the gains", [&](Controller& model) { model.gains = m_repaired; });
                      })),
      m_words(named(plainLabel(), "repairWords", {})),
      m_changes(new Heatmap("gainChanges", "Changes of the gains")),
      m_pairings(new SortedTable("repairPairings", "Changes of the pairings")) {
    m_threshold->setLocale(QLocale::c());
    m_threshold->setDecimals(1);
    m_threshold->setRange(leastRepairThreshold, mostRepairThreshold);
    m_threshold->setValue(usualRepairThreshold);
    m_threshold->setKeyboardTracking(false);
    m_accept->setToolTip("Changes the study's model. Undo takes it back, and the model's own file is left as it is.");
    m_changes->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    m_pairings->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    connect(m_threshold, &QDoubleSpinBox::valueChanged, this, [this] { invalidate(); });
    connect(&m_job, &Job::failed, m_words, &QLabel::setText);
    setBody(down({across({captionLabel("Largest relative gain"), m_threshold, {}, m_accept}),
                  m_words,
                  {across({{m_changes, 1}, {m_pairings, 1}}), 1},
                  plainLabel("Each gain is rounded so that every block of two MVs and two CVs is within that relative "
                             "gain, or exactly collinear. The colour is its change; zeros and signs stay.",
                             LabelStyle::Muted)}));
}

void RepairView::present(Study::Changes changes) {
    if (!changes.testAnyFlags(Study::Content | Study::Answers))
        return;
    m_accept->setEnabled(false);
    const bool canReplay = study().review() != nullptr && study().review()->sources.allows(Source::Replay);
    m_job.start([actual = study().scenario(), canReplay, threshold = m_threshold->value()](
                    Progress& progress) { return tryRepair(actual, canReplay, threshold, progress); },
                [this](const RepairTrial& trial) { showTrial(trial); });
}

void RepairView::showTrial(const RepairTrial& trial) {
    const Controller controller = withNaming(trial.model, study().naming());
    const bool needed = trial.repair.blocksBefore > 0;
    std::vector<CellRow> rows;
    for (int mv = 0; needed && mv < count(controller.mvs); ++mv)
        if (const double shift = shiftBetween(trial.counts[0], trial.counts[1], mv); shift > 0)
            rows.push_back({textCell(controller.mvs[mv].name), percentCell(shift),
                            biggestMover(trial, mv, -1, controller), biggestMover(trial, mv, 1, controller)});
    std::ranges::stable_sort(rows, std::greater(), [](const CellRow& row) { return row[1].order; });
    const bool accepted = trial.model.gains == m_repaired && trial.model.gains != study().modelAsOpened().gains;
    m_words->setText((accepted && !needed ? "The study has the repaired gains, and Undo takes them back. " : "") +
                     qt(needed
                            ? "If accepted: " + repairWords(trial.repair) + " " + pairingChangeWords(trial, count(rows))
                            : fmt::format("No block has a relative gain above {}, so there is nothing to repair.",
                                          formatNumber(trial.repair.threshold))));
    m_changes->setData(needed ? changesInPercent(trial.repair, controller) : HeatmapData());
    m_pairings->setCells({{"MV"},
                          {"Shift", "The share of time that goes to other labels."},
                          {"From", "The label that loses most."},
                          {"To", "The label that gains most."}},
                         std::move(rows));
    m_pairings->fitColumns({2, 3});
    m_pairings->setVisible(needed);
    if (needed)
        m_repaired = trial.repair.gains;
    m_accept->setEnabled(needed && sameAnswers(trial.model, study().model()));
}

} // namespace shadowpair::pages
