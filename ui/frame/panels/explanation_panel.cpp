#include "ui/frame/panels/explanation_panel.h"

#include "ui/common/layouts.h"

#include "ui/common/theme.h"
#include "ui/frame/panels/explanation_html.h"
#include "ui/study/edits.h"

#include <QScrollBar>
#include <QTextBrowser>

namespace shadowpair::frame {
namespace {

/// Lets Shift+Tab leave at once. A plain QTextBrowser that has just been entered would go to its last link instead.
class LinkedText : public QTextBrowser {
protected:
    bool focusNextPrevChild(bool next) override {
        return next || textCursor().hasSelection()
                   ? QTextBrowser::focusNextPrevChild(next)
                   : QWidget::focusNextPrevChild(next) /* NOLINT(bugprone-parent-virtual-call) */;
    }
};

} // namespace

ExplanationPanel::ExplanationPanel(Study& study)
    : StudyView(study), m_text(named(new LinkedText, "explanation", "Explanation")) {
    m_text->setOpenLinks(false);
    m_text->setFrameShape(QFrame::NoFrame);
    m_text->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    m_text->document()->setDocumentMargin(10);
    connect(m_text, &QTextBrowser::anchorClicked, this, &ExplanationPanel::follow, Qt::QueuedConnection);
    setLayout(down({m_text}));
}

void ExplanationPanel::refresh(Study::Changes changes) {
    setMinimumWidth(theme::line() * 14);
    const int scrolled = changes.testFlag(Study::Selection) ? 0 : m_text->verticalScrollBar()->value();
    m_text->setHtml(explanationHtml(study(), *m_text->document()));
    m_text->verticalScrollBar()->setValue(scrolled);
}

void ExplanationPanel::follow(const QUrl& link) {
    const QStringList parts = link.path().split('/', Qt::SkipEmptyParts);
    if (link.scheme() == "action") {
        emit actionWanted(link.path());
    } else if (link.scheme() == "undo") {
        if (const Review* review = results().review(); review != nullptr && link.path().toInt() < count(review->edits))
            undoRecordedEdits(study(), {review->edits[link.path().toInt()]});
    } else if (link.scheme() == "cursor") {
        timeCursor().moveTo(link.path().toInt());
    } else if (parts.size() != 2) {
        timeCursor().select({});
    } else if (const VariableRef variable{static_cast<Kind>(parts[0].toInt()), parts[1].toInt()};
               variable.index < document().model().size(variable.kind)) {
        timeCursor().select(variable);
    }
}

} // namespace shadowpair::frame
