#include "ui/frame/window/panels.h"

#include "ui/common/layouts.h"
#include "ui/common/theme.h"
#include "ui/frame/window/panels/explanation_html.h"
#include "ui/study/edits.h"
#include "ui/study/study_view.h"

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

/// The selected variable, or else the whole interval, in plain words.
class ExplanationPanel : public StudyView {
public:
    explicit ExplanationPanel(Study& study) : StudyView(study) {
        m_text->setOpenLinks(false);
        m_text->setFrameShape(QFrame::NoFrame);
        m_text->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        m_text->document()->setDocumentMargin(10);
        connect(m_text, &QTextBrowser::anchorClicked, this, &ExplanationPanel::follow, Qt::QueuedConnection);
        setLayout(down({m_text}));
    }

private:
    void refresh(Study::Changes changes) override {
        setMinimumWidth(theme::line() * 14);
        const int scrolled = changes.testFlag(Study::Selection) ? 0 : m_text->verticalScrollBar()->value();
        m_text->setHtml(explanationHtml(study(), *m_text->document()));
        m_text->verticalScrollBar()->setValue(scrolled);
    }

    void follow(const QUrl& link) {
        const QStringList parts = link.path().split('/', Qt::SkipEmptyParts);
        if (link.scheme() == "action") {
            triggerCommand(link.path());
        } else if (link.scheme() == "undo") {
            if (const Review* review = results().review();
                review != nullptr && link.path().toInt() < count(review->edits))
                undoRecordedEdits(document(), results(), {review->edits[link.path().toInt()]});
        } else if (link.scheme() == "cursor") {
            timeCursor().moveTo(link.path().toInt());
        } else if (parts.size() != 2) {
            timeCursor().select({});
        } else if (const VariableRef variable{static_cast<Kind>(parts[0].toInt()), parts[1].toInt()};
                   variable.index < document().model().size(variable.kind)) {
            timeCursor().select(variable);
        }
    }

    QTextBrowser* m_text = named(new LinkedText, "explanation", "Explanation");
};

} // namespace

QWidget* makeExplanationPanel(Study& study) {
    return new ExplanationPanel(study);
}

} // namespace shadowpair::frame
