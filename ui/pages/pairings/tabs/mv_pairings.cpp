#include "ui/pages/pairings/tabs.h"

#include "core/analysis/highlights.h"
#include "ui/common/marks.h"
#include "ui/common/sorted_table.h"
#include "ui/pages/pairings/pairing_sheet.h"
#include "ui/plots/export_plot.h"
#include "ui/plots/table_figure.h"
#include "ui/study/edits.h"

#include <fmt/format.h>

namespace shadowpair::pages {
namespace {

bool givenUpNow(const TimeCursor& cursor, Label limit) {
    return std::ranges::any_of(cursor.shownSnapshot().explanation.givenUp,
                               [&](const GiveUp& lost) { return lost.label() == limit; });
}

int timesGivenUp(const Tally* counts, Label limit) {
    return counts != nullptr ? counts->timesGivenUp(limit) : 0;
}

/// Returns the limits that are given up now, or in either tally, in the model's order.
std::vector<Label> limitsToList(const TimeCursor& cursor, const Tally* first, const Tally* second) {
    std::set<Label> limits;
    for (const GiveUp& lost : cursor.shownSnapshot().explanation.givenUp)
        limits.insert(lost.label());
    for (const Tally* counts : {first, second})
        if (counts != nullptr)
            std::ranges::copy(counts->givenUp(), std::inserter(limits, limits.end()));
    return {limits.begin(), limits.end()};
}

/// The pairing table's last row, Infeasible, which stays in sight however the table scrolls: a red diamond for each
/// limit given up now, then the others that were given up in the period.
class GiveUpRow : public StudyView {
public:
    explicit GiveUpRow(Study& study) : StudyView(study) {
        QLabel* title = captionLabel("Infeasible", LabelStyle::Strong);
        title->setToolTip("CV limits and external targets that the LP gave up, with their share of the period. A red "
                          "diamond means now.");
        setLayout(across({title, {m_list, 1}}));
        connect(m_list, &QListWidget::clicked, this, [this](const QModelIndex& index) { visit(index.row()); });
        connect(m_list, &QListWidget::activated, this, [this](const QModelIndex& index) { visit(index.row()); });
    }

    TextRow cells() const {
        TextRow row{"Infeasible"};
        for (int i = 0; i < count(m_limits); ++i)
            row.push_back(m_list->item(i)->data(Qt::AccessibleTextRole).toString().toStdString());
        return row;
    }

private:
    void refresh(Study::Changes changes) override {
        if (changes == Study::Selection)
            return;
        const Mark mark = timeCursor().isStale() ? Mark::Stale : Mark::GivenUp;
        const Comparison* comparison = timeCursor().comparison();
        const Tally* first = comparison != nullptr ? &comparison->first : timeCursor().tally();
        const Tally* second = comparison != nullptr ? &comparison->second : nullptr;
        m_limits = limitsToList(timeCursor(), first, second);
        std::ranges::stable_sort(m_limits, {}, [&](Label limit) {
            return std::pair(!givenUpNow(timeCursor(), limit), -timesGivenUp(first, limit));
        });

        setItemCount(*m_list, std::max(1, count(m_limits)));
        const auto share = [](const Tally* counts, Label limit) {
            return qt(formatPercent(counts->percent(timesGivenUp(counts, limit))));
        };
        for (int i = 0; i < m_list->count(); ++i) {
            QString text = timeCursor().shownSnapshot().answered() || first != nullptr ? "Nothing is given up" : "";
            const bool now = i < count(m_limits) && givenUpNow(timeCursor(), m_limits[i]);
            if (i < count(m_limits))
                text = qt(labelText(m_limits[i], document().shownModel())) +
                       (first != nullptr ? " " + share(first, m_limits[i]) : "") +
                       (second != nullptr ? " → " + share(second, m_limits[i]) : "");
            QListWidgetItem* item = m_list->item(i);
            item->setText(text);
            item->setIcon(now ? markIcon(mark) : QIcon());
            item->setForeground(now ? theme::text() : theme::mutedText());
            item->setBackground(now && !timeCursor().isStale() ? QBrush(theme::tint(theme::alarm(), 0.14)) : QBrush());
            item->setData(Qt::AccessibleTextRole, now ? text + " (" + markWords(mark) + ")" : text);
        }
        m_list->setSelectionMode(m_limits.empty() ? QAbstractItemView::NoSelection
                                                  : QAbstractItemView::SingleSelection);
        if (m_limits.empty())
            m_list->clearSelection();
        m_list->setIconSize(QSize(theme::line(), theme::line()));
        m_list->setFixedHeight((theme::line() + 8) * (m_limits.size() > 5 ? 2 : 1) + 6);
    }

    void visit(int item) {
        if (item >= count(m_limits))
            return;
        const Label limit = m_limits[item];
        const bool stays = givenUpNow(timeCursor(), limit) && timeCursor().selection() != limit.variable();
        timeCursor().select(limit.variable());
        if (const Review* review = results().review(); review != nullptr && !stays) {
            const Run* supposed = results().whatIfRun();
            stepToEpisode(timeCursor(),
                          supposed != nullptr && timesGivenUp(&supposed->whole, limit) > 0 ? *supposed
                                                                                           : *review->actual,
                          {}, limit, 1);
        }
        m_list->setCurrentRow(static_cast<int>(std::ranges::find(m_limits, limit) - m_limits.begin()));
    }

    QListWidget* m_list = flowingList("giveUps", "Limits given up");
    std::vector<Label> m_limits;
};

enum class MvFilter : std::uint8_t { All, NeedsAttention, NotIdeal, Unusual, Paired, AtOwnLimit };

bool passes(MvFilter filter, const StudyDocument& document, const TimeCursor& cursor, int mv) {
    if (filter == MvFilter::All || !cursor.snapshot().answered())
        return filter == MvFilter::All;
    const Label label = cursor.snapshot().explanation.pairing.labels[mv];
    const Tally* usual = cursor.tally();
    switch (filter) {
    case MvFilter::NeedsAttention:
        return needsAttention(cursor.snapshot().controller, cursor.snapshot().explanation, mv, usual);
    case MvFilter::NotIdeal: return intentOf(label, mv, document.model()) == Intent::NotIdeal;
    case MvFilter::Unusual:
        return usual != nullptr && (usual->mvs[mv].empty() || usual->mvs[mv].front().label != label);
    case MvFilter::Paired: return label.paired();
    default: return label.atOwnLimit();
    }
}

/// Each MV's intent becomes the one label that `labelOf` gives, or none.
void takeIntent(StudyDocument& document, const std::function<std::optional<Label>(int mv)>& labelOf) {
    document.editModel("setting the design intent", [&](Controller& controller) {
        for (int mv = 0; mv < count(controller.mvs); ++mv) {
            controller.mvs[mv].ideal.clear();
            if (const auto label = labelOf(mv); label && label->state() != MvState::Unresolved)
                setIdeal(controller, mv, *label, true);
        }
    });
}

QString legendOfMarksHtml() {
    const auto mark = [](const QColor& colour, const QString& shape) {
        return "<font color='" + colour.name() + "'>" + shape + "</font>";
    };
    return mark(theme::good(), "●") + QString(" on design intent   ").replace(' ', "&nbsp;") +
           mark(theme::caution(), "▲") +
           QString(" off it   ○ none set   ≈ near tie   ⇅ opposing").replace(' ', "&nbsp;");
}

/// The paper's table, with its filters and the design intent.
class MvPairings : public Page {
public:
    explicit MvPairings(Study& study) : Page(study) {
        auto* giveUps = new GiveUpRow(study);
        m_table->setFooter([giveUps] { return TextTable{giveUps->cells()}; });
        m_search->setPlaceholderText("Find an MV");
        m_search->setClearButtonEnabled(true);
        m_ideal->setToolTip("Whether this constraint is part of the MV's design intent. Those that are stand in bold.");
        connect(m_search, &QLineEdit::textChanged, this, [this] { invalidate(); });
        connect(m_filter, &QComboBox::currentIndexChanged, this, [this] { invalidate(); });
        m_filter->setItemData(
            static_cast<int>(MvFilter::NeedsAttention),
            "Off design intent. With none set: out of service, clamped, wound up, or doing something rare.",
            Qt::ToolTipRole);
        connect(&study, &Study::replaced, this, [this] {
            // The signals are blocked, since the study is between two states.
            const QSignalBlocker searchQuiet(m_search);
            const QSignalBlocker filterQuiet(m_filter);
            m_search->clear();
            m_filter->setCurrentIndex(0);
        });
        connect(m_grouped, &QCheckBox::toggled, this, [this] { invalidate(); });
        connect(m_ideal, &QCheckBox::clicked, this, &MvPairings::markIdeal);
        connect(m_table, &TableView::reached, this, &MvPairings::choose);
        connect(m_table, &TableView::activated, this, [this] { step(1); });
        connect(m_table, &TableView::clicked, this, [this] {
            // The first click on the present label asks about now, so it doesn't leave.
            const Snapshot& now = timeCursor().snapshot();
            if (m_chosen &&
                !(m_choiceIsNew && now.answered() && now.explanation.pairing.labels[m_chosen->mv] == m_chosen->label))
                step(1);
        });
        connect(m_table, &TableView::menuOpening, this, [this](QMenu* menu) {
            if (!m_chosen)
                return;
            menu->addAction(m_ideal->isChecked() ? "Remove from the design &intent" : "Add to the design &intent",
                            m_ideal, &QCheckBox::click);
            menu->addAction("&Earlier episode", this, [this] { step(-1); })->setEnabled(runOfChoice() != nullptr);
            menu->addAction("&Later episode", this, [this] { step(1); })->setEnabled(runOfChoice() != nullptr);
        });
        const QList<QAction*> exports =
            exportActions(*m_table, "table as an image", [this, giveUps] { return figureOfTable(giveUps->cells()); });
        connect(m_table, &TableView::menuOpening, this, [exports](QMenu* menu) {
            menu->addSeparator();
            menu->addActions(exports);
        });
        setBody(down({across({m_search, m_filter, m_grouped, {}, makeIntentButton()}),
                      {m_table, 1},
                      giveUps,
                      across({{m_choiceWords, 1}, m_ideal, m_previous, m_next})}));
    }

private:
    std::optional<MissingInput> missingInput() const override {
        return timeCursor().tally() != nullptr ? std::nullopt : missingAnswer();
    }

    void present(Study::Changes changes) override {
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
                addGroupRows(sheet, m_mvs, timeCursor());
            m_labels = std::move(sheet.labels);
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
        if (m_chosen &&
            (selected != m_chosen->mv || m_chosen->label.code() >= Label::codeCount(count(document().model().cvs))))
            m_chosen.reset();
        describeChoice();
    }

    void resizeEvent(QResizeEvent* event) override {
        Page::resizeEvent(event);
        QMetaObject::invokeMethod(this, [this] { invalidate(Study::Cursor); }, Qt::QueuedConnection);
    }

    /// Returns the table as it is filtered, sorted and grouped, above the Infeasible row and the legend.
    Figure figureOfTable(const TextRow& giveUps) {
        std::vector<int> mvs;
        for (int row = 0; row < m_table->model()->rowCount(); ++row)
            mvs.push_back(m_mvs[m_table->givenRow(m_table->model()->index(row, 0))]);
        const bool grouped = std::erase(mvs, -1) > 0;
        PairingSheet sheet = pairingSheet(study(), mvs);
        if (grouped)
            addGroupRows(sheet, mvs, timeCursor());
        Figure drawn = tableFigure(std::move(sheet.headings), std::move(sheet.rows), *m_table);
        drawn.title = "Pairing table";
        drawn.subtitle = intervalSubtitle(study());
        if (const Comparison* comparison = timeCursor().comparison())
            drawn.subtitle += qt(fmt::format(". A: {}. B: {}", comparison->firstTitle, comparison->secondTitle));
        else if (timeCursor().tally() != nullptr)
            drawn.subtitle += qt(". Shares are of " + results().history()->periodWords(timeCursor().period()));
        const std::string lost =
            giveUps.size() > 1 ? joined({giveUps.begin() + 1, giveUps.end()}, "; ") : "nothing is given up";
        drawn.legendHtml = "<b>Infeasible:</b> " + qt(lost).toHtmlEscaped() + "<br>" + legendOfMarksHtml();
        return drawn;
    }

    std::vector<int> filteredMvs() const {
        std::vector<int> mvs;
        for (int mv = 0; mv < count(document().model().mvs); ++mv)
            if (const Mv& variable = document().model().mvs[mv];
                passes(static_cast<MvFilter>(m_filter->currentIndex()), document(), timeCursor(), mv) &&
                qt(variable.name + " " + variable.description)
                    .contains(m_search->text().trimmed(), Qt::CaseInsensitive))
                mvs.push_back(mv);
        return mvs;
    }

    QWidget* makeIntentButton() {
        auto* menu = new QMenu(this);
        QAction* present = menu->addAction("Take the &present constraints", this, [this] {
            takeIntent(document(), [this](int mv) { return timeCursor().snapshot().explanation.pairing.labels[mv]; });
        });
        QAction* usual = menu->addAction("Take the &most frequent constraints", this, [this] {
            takeIntent(document(), [this](int mv) { return timeCursor().tally()->mvs[mv].front().label; });
        });
        menu->addAction("&Clear it", this, [this] { takeIntent(document(), [](int) { return std::nullopt; }); });
        connect(menu, &QMenu::aboutToShow, this, [this, present, usual] {
            present->setEnabled(timeCursor().snapshot().answered());
            usual->setEnabled(timeCursor().tally() != nullptr && timeCursor().tally()->analysed > 0);
        });
        auto* opener = named(new QPushButton("Design intent"), "designIntent", "Design intent");
        opener->setMenu(menu);
        return opener;
    }

    void describeChoice() {
        const Run* run = runOfChoice();
        const Controller& model = document().shownModel();
        m_ideal->setEnabled(m_chosen && m_chosen->label.state() != MvState::Unresolved);
        m_ideal->setChecked(m_chosen && intentOf(m_chosen->label, m_chosen->mv, model) == Intent::Ideal);
        for (QPushButton* stepper : {m_previous, m_next}) {
            stepper->setVisible(results().review() != nullptr);
            stepper->setEnabled(run != nullptr);
        }
        m_choiceWords->setTextFormat(m_mvs.empty() || m_chosen ? Qt::PlainText : Qt::RichText);
        if (m_mvs.empty()) {
            m_choiceWords->setText(
                qt(fmt::format("None of the {} passes the filter.", counted(count(model.mvs), "MV"))));
            return;
        }
        if (!m_chosen) {
            m_choiceWords->setText(legendOfMarksHtml() +
                                   (timeCursor().snapshotWithoutWhatIf().doubt ? "&nbsp;&nbsp; ? doubtful" : ""));
            return;
        }
        std::string words = fmt::format("{}, {}", model.mvs[m_chosen->mv].name, labelText(m_chosen->label, model));
        if (run != nullptr) {
            std::vector<Period> periods = periodsOf(run->episodes.mvs[m_chosen->mv], m_chosen->label);
            std::erase_if(periods, [&](Period period) { return overlap(period, timeCursor().period()).length() == 0; });
            const auto here =
                std::ranges::find_if(periods, [&](Period period) { return period.contains(timeCursor().interval()); });
            words += here == periods.end()
                         ? ": " + counted(count(periods), "episode")
                         : fmt::format(": episode {} of {}, lasting {}", here - periods.begin() + 1, periods.size(),
                                       durationWords(here->length() * results().history()->step));
        }
        m_choiceWords->setText(qt(words));
    }

    const Run* runOfChoice() const {
        if (!m_chosen || results().review() == nullptr)
            return nullptr;
        if (m_chosen->run == MvLabel::Of::Actual || results().whatIfRun() == nullptr)
            return results().review()->actual.get();
        return m_chosen->run == MvLabel::Of::WhatIf ? results().whatIfRun() : results().whatIf()->without.get();
    }

    void choose(const QModelIndex& index) {
        const int row = m_table->givenRow(index);
        const std::optional<MvLabel> chosen = m_labels[row][index.column()];
        if (m_mvs[row] >= 0)
            timeCursor().select(VariableRef{Kind::Mv, m_mvs[row]});
        m_choiceIsNew = std::exchange(m_chosen, chosen) != chosen;
        describeChoice();
    }

    void step(int direction) {
        if (const Run* run = runOfChoice())
            stepToEpisode(timeCursor(), *run, m_chosen->mv, m_chosen->label, direction);
    }

    void markIdeal(bool ideal) {
        if (const auto chosen = m_chosen)
            document().editModel("setting the design intent", [&](Controller& controller) {
                setIdeal(controller, chosen->mv, chosen->label, ideal);
            });
    }

    QLineEdit* m_search = named(new QLineEdit, "findMv", "Find an MV");
    QComboBox* m_filter = comboBox("mvFilter", "MVs shown",
                                   {"All MVs", "Needing attention", "Off design intent now", "Not at S1 now",
                                    "Holding a CV now", "At own limit now"});
    QCheckBox* m_grouped = named(new QCheckBox("By subcontroller"), "bySubcontroller", "Group by subcontroller");
    SortedTable* m_table = new SortedTable("pairingTable", "Pairing table");
    QLabel* m_choiceWords = narrowable(named(captionLabel({}, LabelStyle::Muted), "episodeWords"));
    QCheckBox* m_ideal = named(new QCheckBox("Design intent"), "ideal", "This constraint is the design intent");
    QPushButton* m_previous = button("previousEpisode", "◀ Earlier", [this] { step(-1); });
    QPushButton* m_next = button("nextEpisode", "Later ▶", [this] { step(1); });
    std::vector<int> m_mvs; ///< the MV in each row, or -1 for the heading of a group
    std::vector<std::vector<std::optional<MvLabel>>> m_labels;
    std::optional<MvLabel> m_chosen;
    bool m_choiceIsNew = false;
};

} // namespace

Page* makeMvPairings(Study& study) {
    return new MvPairings(study);
}

} // namespace shadowpair::pages
