#include "ui/pages/page.h"

#include "core/present/review/cautions.h"

#include <QStackedLayout>

namespace shadowpair {

Page::Page(Study& study)
    : StudyView(study),
      m_stack(new QStackedLayout(this)),
      m_advice(named(plainLabel(), "advice")),
      m_remedy(button("remedy", {}, [this] { triggerCommand(m_remedyAction); })) {
    m_advice->setAlignment(Qt::AlignCenter);
    m_stack->addWidget(widgetOf(padded(down({{}, m_advice, across({{}, m_remedy, {}}), {}}), 40)));
    connect(&study.results().analysis(), &Job::runningChanged, this, [this] {
        if (m_stack->currentIndex() == 0)
            invalidate();
    });
}

void Page::setBody(QBoxLayout* layout) {
    m_stack->addWidget(widgetOf(padded(layout)));
}

void Page::refresh(Study::Changes changes) {
    const std::optional<MissingInput> missing = missingInput();
    const bool wasMissing = m_stack->currentIndex() == 0;
    if (!missing) {
        present(wasMissing ? Study::Everything : changes);
    } else {
        m_advice->setText(missing->advice);
        m_remedy->setText(missing->caption);
        m_remedy->setVisible(!missing->action.isEmpty());
        m_remedyAction = missing->action;
    }
    m_stack->setCurrentIndex(missing ? 0 : 1);
}

std::optional<MissingInput> Page::missingVariables() const {
    if (document().model().mvs.empty())
        return MissingInput{"The controller has no MVs yet.", "Add variables", "variables"};
    return {};
}

std::optional<MissingInput> Page::missingAnswer() const {
    if (timeCursor().snapshot().answered() || missingVariables())
        return missingVariables();
    const QString why = qt(timeCursor().snapshot().whyUnanswered());
    if (timeCursor().isSolving())
        return MissingInput{"Solving the LP…"};
    if (timeCursor().wasStopped())
        return MissingInput{why, "Solve it", "analyse"};
    if (results().history() != nullptr)
        return MissingInput{why + "\nMove the cursor to another time."};
    return MissingInput{why, "Edit the variables", "variables"};
}

std::optional<MissingInput> Page::missingMatrices() const {
    if (const auto missing = missingAnswer())
        return missing;
    const Explanation& explanation = timeCursor().snapshot().explanation;
    if (!explanation.resolved())
        return MissingInput{
            "The record gives no matrices for this interval: " + qt(unresolvedWords(timeCursor().snapshot())) + "."};
    if (explanation.pairs.empty())
        return MissingInput{"No CV is at a limit, so there is nothing to pair and the matrices are empty.",
                            "See what holds each MV", "pairings"};
    return {};
}

std::optional<MissingInput> Page::missingReview() const {
    if (results().review() != nullptr)
        return {};
    if (!document().data().tags)
        return MissingInput{"This page needs a history: a file exported from the historian.", "Open a history…",
                            "openHistory"};
    if (results().analysis().running())
        return MissingInput{"Analysing the history…"};
    return MissingInput{"The history has not been analysed.", "Analyse it", "analyse"};
}

} // namespace shadowpair
