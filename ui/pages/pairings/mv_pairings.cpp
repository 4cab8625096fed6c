#include "ui/pages/pairings/mv_pairings.h"

#include "core/analysis/highlights.h"
#include "ui/common/layouts.h"
#include "ui/common/qt_text.h"
#include "ui/common/sorted_table.h"
#include "ui/common/theme.h"
#include "ui/pages/pairings/give_up_row.h"
#include "ui/study/edits.h"

#include <fmt/format.h>

#include <QCheckBox>
#include <QComboBox>
#include <QHeaderView>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QPushButton>

namespace shadowpair::pages {
namespace {

enum class MvFilter : std::uint8_t { All, NeedsAttention, NotIdeal, Unusual, Paired, AtOwnLimit };

bool passes(MvFilter filter, const Study& study, int mv) {
    if (filter == MvFilter::All || !study.timeCursor().snapshot().answered())
        return filter == MvFilter::All;
    const Label label = study.timeCursor().snapshot().explanation.pairing.labels[mv];
    const Tally* usual = study.timeCursor().tally();
    switch (filter) {
    case MvFilter::NeedsAttention:
        return needsAttention(study.timeCursor().snapshot().controller, study.timeCursor().snapshot().explanation, mv,
                              usual);
    case MvFilter::NotIdeal: return intentOf(label, mv, study.document().model()) == Intent::NotIdeal;
    case MvFilter::Unusual:
        return usual != nullptr && (usual->mvs[mv].empty() || usual->mvs[mv].front().label != label);
    case MvFilter::Paired: return label.paired();
    default: return label.atOwnLimit();
    }
}

/// Each MV's intent becomes the one label that `labelOf` gives, or none.
void takeIntent(Study& study, const std::function<std::optional<Label>(int mv)>& labelOf) {
    study.document().editModel("setting the design intent", [&](Controller& controller) {
        for (int mv = 0; mv < count(controller.mvs); ++mv) {
            controller.mvs[mv].ideal.clear();
            if (const auto label = labelOf(mv); label && label->state() != MvState::Unresolved)
                setIdeal(controller, mv, *label, true);
        }
    });
}

} // namespace

MvPairings::MvPairings(Study& study)
    : Page(study),
      m_search(named(new QLineEdit, "findMv", "Find an MV")),
      m_filter(comboBox(
          "mvFilter", "MVs shown",
          {"All MVs", "Needing attention", "Not ideal now", "Not at S1 now", "Holding a CV now", "At own limit now"})),
      m_grouped(named(new QCheckBox("By subcontroller"), "bySubcontroller", "Group by subcontroller")),
      m_table(new SortedTable("pairingTable", "Pairing table")),
      m_spotWords(captionLabel({}, LabelStyle::Muted)),
      m_ideal(named(new QCheckBox("Ideal"), "ideal", "This label is ideal")),
      m_previous(button("previousEpisode", "◀ Earlier", [this] { step(-1); })),
      m_next(button("nextEpisode", "Later ▶", [this] { step(1); })) {
    auto* giveUps = new GiveUpRow(study);
    m_table->setFooter([giveUps] { return TextTable{giveUps->cells()}; });
    m_search->setPlaceholderText("Find an MV");
    m_search->setClearButtonEnabled(true);
    m_spotWords->setObjectName("episodeWords");
    m_spotWords->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    m_ideal->setToolTip("Whether this label matches the design intent. Ideal labels are in bold.");
    connect(m_search, &QLineEdit::textChanged, this, [this] { invalidate(); });
    connect(m_filter, &QComboBox::currentIndexChanged, this, [this] { invalidate(); });
    m_filter->setItemData(
        static_cast<int>(MvFilter::NeedsAttention),
        "Off their intent. With none set: out of service, clamped, wound up, or doing something rare.",
        Qt::ToolTipRole);
    connect(&study, &Study::replaced, this, [this] {
        // Quietly, since the study is between two states.
        const QSignalBlocker searchQuiet(m_search);
        const QSignalBlocker filterQuiet(m_filter);
        m_search->clear();
        m_filter->setCurrentIndex(0);
    });
    connect(m_grouped, &QCheckBox::toggled, this, [this] { invalidate(); });
    connect(m_ideal, &QCheckBox::clicked, this, &MvPairings::markIdeal);
    connect(m_table, &TableView::reached, this, &MvPairings::reach);
    connect(m_table, &TableView::activated, this, [this] { step(1); });
    connect(m_table, &TableView::clicked, this, [this] {
        // The first click on the present label asks about now, so it doesn't leave.
        const Snapshot& now = this->study().timeCursor().snapshot();
        if (m_spot && !(m_spotIsNew && now.answered() && now.explanation.pairing.labels[m_spot->mv] == m_spot->label))
            step(1);
    });
    connect(m_table, &TableView::menuOpening, this, [this](QMenu* menu) {
        if (!m_spot)
            return;
        menu->addAction(m_ideal->isChecked() ? "Mark as not &ideal" : "Mark as &ideal", m_ideal, &QCheckBox::click);
        menu->addAction("&Earlier episode", this, [this] { step(-1); })->setEnabled(runOfSpot() != nullptr);
        menu->addAction("&Later episode", this, [this] { step(1); })->setEnabled(runOfSpot() != nullptr);
    });
    setBody(down({across({m_search, m_filter, m_grouped, {}, makeIntentButton()}),
                  {m_table, 1},
                  giveUps,
                  across({{m_spotWords, 1}, m_ideal, m_previous, m_next})}));
}

QWidget* MvPairings::makeIntentButton() {
    auto* menu = new QMenu(this);
    QAction* present = menu->addAction("Take the &present labels", this, [this] {
        takeIntent(study(), [this](int mv) { return timeCursor().snapshot().explanation.pairing.labels[mv]; });
    });
    QAction* usual = menu->addAction("Take the &most frequent labels", this, [this] {
        takeIntent(study(), [this](int mv) { return timeCursor().tally()->mvs[mv].front().label; });
    });
    menu->addAction("&Clear it", this, [this] { takeIntent(study(), [](int) { return std::nullopt; }); });
    connect(menu, &QMenu::aboutToShow, this, [this, present, usual] {
        present->setEnabled(timeCursor().snapshot().answered());
        usual->setEnabled(timeCursor().tally() != nullptr && timeCursor().tally()->analysed > 0);
    });
    auto* opener = named(new QPushButton("Design intent"), "designIntent", "Design intent");
    opener->setMenu(menu);
    return opener;
}

std::optional<MissingInput> MvPairings::missingInput() const {
    return timeCursor().tally() != nullptr ? std::nullopt : missingAnswer();
}

std::vector<int> MvPairings::filteredMvs() const {
    std::vector<int> mvs;
    for (int mv = 0; mv < count(document().model().mvs); ++mv)
        if (const Mv& variable = document().model().mvs[mv];
            passes(static_cast<MvFilter>(m_filter->currentIndex()), study(), mv) &&
            qt(variable.name + " " + variable.description).contains(m_search->text().trimmed(), Qt::CaseInsensitive))
            mvs.push_back(mv);
    return mvs;
}

void MvPairings::resizeEvent(QResizeEvent* event) {
    Page::resizeEvent(event);
    QMetaObject::invokeMethod(this, [this] { invalidate(Study::Cursor); }, Qt::QueuedConnection);
}

void MvPairings::present(Study::Changes changes) {
    if (changes != Study::Selection) {
        m_mvs = filteredMvs();
        const bool hasGroups = !document().model().subcontrollers().empty();
        const bool grouped = hasGroups && m_grouped->isChecked();
        m_grouped->setVisible(hasGroups);
        if (grouped) {
            std::ranges::stable_sort(m_mvs, {}, [&](int index) {
                const Mv& mv = timeCursor().snapshot().controller.mvs[index];
                return std::pair(mv.site.subcontrollers.empty(), groupOf(mv));
            });
            m_table->sortByColumn(-1, Qt::AscendingOrder);
        }
        if (m_table->isSortingEnabled() == grouped) // sorting would scatter the groups
            m_table->setSortingEnabled(!grouped);
        PairingSheet sheet = pairingSheet(study(), m_mvs);
        if (grouped)
            addGroupRows(sheet, m_mvs, study());
        m_spots = std::move(sheet.spots);
        m_table->setCells(std::move(sheet.headings), std::move(sheet.rows));
        m_table->hideColumns(sheet.emptyColumns);
        // Shift, the point of a comparison, stands beside the names, where it can't be scrolled out of sight.
        QHeaderView* header = m_table->horizontalHeader();
        const int last = header->count() - 1;
        for (int column = 1; column <= last; ++column)
            header->moveSection(header->visualIndex(column), column);
        // The intent stands beside the labels.
        header->moveSection(last, timeCursor().comparison() != nullptr
                                      ? 1
                                      : (timeCursor().tally() != nullptr ? sheet.wideColumns.back() + 1 : 2));
        std::vector<int> stretched = sheet.wideColumns;
        if (timeCursor().comparison() == nullptr && timeCursor().tally() != nullptr)
            stretched.push_back(last);
        // Where the labels don't fit beside their percentages, each cell takes two lines.
        for (const bool tall : {false, true}) {
            m_table->verticalHeader()->setDefaultSectionSize(theme::line() * (tall ? 12 : 8) / 5);
            m_table->setShowGrid(tall);
            m_table->fitColumns(stretched);
            if (timeCursor().tally() == nullptr || m_table->contentsFit())
                break;
        }
    }
    const auto selected = timeCursor().selected(Kind::Mv);
    const auto row = std::ranges::find(m_mvs, selected.value_or(mostMvs));
    m_table->followRow(row == m_mvs.end() ? std::nullopt : std::optional(static_cast<int>(row - m_mvs.begin())));
    if (m_spot && (selected != m_spot->mv || m_spot->label.code() >= Label::codeCount(count(document().model().cvs))))
        m_spot.reset();
    describeSpot();
}

const Run* MvPairings::runOfSpot() const {
    if (!m_spot || results().review() == nullptr)
        return nullptr;
    if (m_spot->run == LabelSpot::Of::Actual || results().whatIfRun() == nullptr)
        return results().review()->actual.get();
    return m_spot->run == LabelSpot::Of::WhatIf ? results().whatIfRun() : results().whatIf()->without.get();
}

void MvPairings::describeSpot() {
    const Run* run = runOfSpot();
    const Controller& model = document().shownModel();
    m_ideal->setEnabled(m_spot && m_spot->label.state() != MvState::Unresolved);
    m_ideal->setChecked(m_spot && intentOf(m_spot->label, m_spot->mv, model) == Intent::Ideal);
    for (QPushButton* stepper : {m_previous, m_next}) {
        stepper->setVisible(results().review() != nullptr);
        stepper->setEnabled(run != nullptr);
    }
    if (m_mvs.empty()) {
        m_spotWords->setText(qt(fmt::format("None of the {} passes the filter.", counted(count(model.mvs), "MV"))));
        return;
    }
    if (!m_spot) {
        m_spotWords->setText(QString("● ideal   ▲ not ideal   ○ no intent   ≈ near tie   ⇅ opposing") +
                             (timeCursor().snapshotWithoutWhatIf().doubt ? "   ? doubtful" : ""));
        return;
    }
    std::string words = fmt::format("{}, {}", model.mvs[m_spot->mv].name, labelText(m_spot->label, model));
    if (run != nullptr) {
        std::vector<Period> periods = periodsOf(run->episodes.mvs[m_spot->mv], m_spot->label);
        std::erase_if(periods, [&](Period period) { return overlap(period, timeCursor().period()).length() == 0; });
        const auto here =
            std::ranges::find_if(periods, [&](Period period) { return period.contains(timeCursor().interval()); });
        words += here == periods.end()
                     ? ": " + counted(count(periods), "episode")
                     : fmt::format(": episode {} of {}, lasting {}", here - periods.begin() + 1, periods.size(),
                                   durationWords(here->length() * results().history()->step));
    }
    m_spotWords->setText(qt(words));
}

void MvPairings::reach(const QModelIndex& index) {
    const int row = m_table->givenRow(index);
    const std::optional<LabelSpot> spot = m_spots[row][index.column()];
    if (m_mvs[row] >= 0)
        timeCursor().select(VariableRef{Kind::Mv, m_mvs[row]});
    m_spotIsNew = std::exchange(m_spot, spot) != spot;
    describeSpot();
}

void MvPairings::step(int direction) {
    if (const Run* run = runOfSpot())
        stepToEpisode(study(), *run, m_spot->mv, m_spot->label, direction);
}

void MvPairings::markIdeal(bool ideal) {
    if (const auto spot = m_spot)
        document().editModel("setting the design intent",
                             [&](Controller& controller) { setIdeal(controller, spot->mv, spot->label, ideal); });
}

} // namespace shadowpair::pages
