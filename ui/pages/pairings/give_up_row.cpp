#include "ui/pages/pairings/give_up_row.h"

#include "ui/common/layouts.h"
#include "ui/common/marks.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/study/edits.h"

#include <QLabel>
#include <QListWidget>

namespace shadowpair::pages {
namespace {

bool givenUpNow(const Study& study, Label limit) {
    return std::ranges::any_of(study.timeCursor().shownSnapshot().explanation.givenUp,
                               [&](const GiveUp& lost) { return lost.label() == limit; });
}

int timesGivenUp(const Tally* counts, Label limit) {
    return counts != nullptr ? counts->timesGivenUp(limit) : 0;
}

/// Returns the limits that are given up now, or in either tally, in the model's order.
std::vector<Label> limitsToList(const Study& study, const Tally* first, const Tally* second) {
    std::set<Label> limits;
    for (const GiveUp& lost : study.timeCursor().shownSnapshot().explanation.givenUp)
        limits.insert(lost.label());
    for (const Tally* counts : {first, second})
        if (counts != nullptr)
            std::ranges::copy(counts->givenUp(), std::inserter(limits, limits.end()));
    return {limits.begin(), limits.end()};
}

} // namespace

GiveUpRow::GiveUpRow(Study& study) : StudyView(study), m_list(named(new QListWidget, "giveUps", "Limits given up")) {
    m_list->setFlow(QListView::LeftToRight);
    m_list->setWrapping(true);
    m_list->setResizeMode(QListView::Adjust);
    m_list->setSpacing(3);
    m_list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    QLabel* title = captionLabel("Infeasible", LabelStyle::Strong);
    title->setToolTip(
        "CV limits and external targets that the LP gave up, with their share of the period. A red diamond means now.");
    setLayout(across({title, {m_list, 1}}));
    connect(m_list, &QListWidget::clicked, this, [this](const QModelIndex& index) { visit(index.row()); });
    connect(m_list, &QListWidget::activated, this, [this](const QModelIndex& index) { visit(index.row()); });
}

void GiveUpRow::refresh(Study::Changes changes) {
    if (changes == Study::Selection)
        return;
    const Mark mark = timeCursor().isStale() ? Mark::Stale : Mark::GivenUp;
    const Comparison* comparison = timeCursor().comparison();
    const Tally* first = comparison != nullptr ? &comparison->first : timeCursor().tally();
    const Tally* second = comparison != nullptr ? &comparison->second : nullptr;
    m_limits = limitsToList(study(), first, second);
    std::ranges::stable_sort(
        m_limits, {}, [&](Label limit) { return std::pair(!givenUpNow(study(), limit), -timesGivenUp(first, limit)); });

    while (m_list->count() > std::max(1, count(m_limits)))
        delete m_list->takeItem(m_list->count() - 1);
    while (m_list->count() < std::max(1, count(m_limits)))
        m_list->addItem(QString());
    const auto share = [](const Tally* counts, Label limit) {
        return qt(formatPercent(counts->percent(timesGivenUp(counts, limit))));
    };
    for (int i = 0; i < m_list->count(); ++i) {
        QString text = timeCursor().shownSnapshot().answered() || first != nullptr ? "Nothing is given up" : "";
        const bool now = i < count(m_limits) && givenUpNow(study(), m_limits[i]);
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
    m_list->setSelectionMode(m_limits.empty() ? QAbstractItemView::NoSelection : QAbstractItemView::SingleSelection);
    if (m_limits.empty())
        m_list->clearSelection();
    m_list->setIconSize(QSize(theme::line(), theme::line()));
    m_list->setFixedHeight((theme::line() + 8) * (m_limits.size() > 5 ? 2 : 1) + 6);
}

void GiveUpRow::visit(int item) {
    if (item >= count(m_limits))
        return;
    const Label limit = m_limits[item];
    const bool stays = givenUpNow(study(), limit) && timeCursor().selection() != limit.variable();
    timeCursor().select(limit.variable());
    if (const Review* review = results().review(); review != nullptr && !stays) {
        const Run* supposed = results().whatIfRun();
        stepToEpisode(study(),
                      supposed != nullptr && timesGivenUp(&supposed->whole, limit) > 0 ? *supposed : *review->actual,
                      {}, limit, 1);
    }
    m_list->setCurrentRow(static_cast<int>(std::ranges::find(m_limits, limit) - m_limits.begin()));
}

TextRow GiveUpRow::cells() const {
    TextRow row{"Infeasible"};
    for (int i = 0; i < count(m_limits); ++i)
        row.push_back(m_list->item(i)->data(Qt::AccessibleTextRole).toString().toStdString());
    return row;
}

} // namespace shadowpair::pages
