#include "ui/frame/window/panels.h"

#include "core/present/common/words.h"
#include "core/present/explore/blocker_words.h"
#include "core/present/explore/story.h"
#include "core/present/review/comparison_words.h"
#include "ui/common/layouts.h"
#include "ui/common/marks.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/study/edits.h"
#include "ui/study/study.h"
#include "ui/study/study_view.h"

#include <QScrollBar>
#include <QTextBrowser>
#include <QTextDocument>
#include <QUrl>

#include <ranges>
#include <set>

namespace shadowpair::frame {
namespace {

constexpr int mostLines = 7;

QString escaped(std::string_view text) {
    return qt(text).toHtmlEscaped();
}

QString coloured(const QString& html, const QColor& colour) {
    return "<span style='color:" + colour.name() + "'>" + html + "</span>";
}

QString paragraph(const QString& html, int above = 6) {
    return html.isEmpty() ? html : QString("<p style='margin-top:%1px; margin-bottom:0'>").arg(above) + html + "</p>";
}

QString subheading(const QString& html, const QColor& colour = theme::mutedText()) {
    return paragraph(coloured("<b>" + html + "</b>", colour), 14);
}

QString linkTo(const QString& target, const QString& html) {
    return "<a style='text-decoration:none' href='" + target + "'>" + coloured(html, theme::accent()) + "</a>";
}

QString variableLink(VariableRef variable, const Controller& controller) {
    return linkTo(QString("select:%1/%2").arg(static_cast<int>(variable.kind)).arg(variable.index),
                  escaped(controller.variable(variable).name));
}

/// Returns rows of bars about a common zero, drawn with stretched one-pixel images.
QString barsHtml(const Story& story, const Controller& controller, int width) {
    if (story.contributions.empty())
        return {};
    const auto shown = std::span(story.contributions).first(std::min(mostLines, count(story.contributions)));
    double least = 0;
    double greatest = 0;
    for (const Contribution& term : shown) {
        least = std::min(least, term.amount);
        greatest = std::max(greatest, term.amount);
    }
    const auto image = [&](const char* name, double amount) {
        const int length = amount == 0 ? 0 : std::max(1, qRound(width * amount / (greatest - least)));
        return length == 0
                   ? QString()
                   : QString("<img src='%1' width=%2 height=%3>").arg(name).arg(length).arg(theme::line() * 2 / 3);
    };
    QString title = escaped(story.contributionsTitle);
    if (const qsizetype colon = title.lastIndexOf(": "); colon >= 0) // The figure and its unit stay on one line.
        title.replace(colon, 2, ":<br>");
    QString html = subheading(title) + "<table width='100%' cellspacing=0 cellpadding=1>";
    for (const Contribution& term : shown) {
        const QString name = variableLink(term.variable, controller);
        html += "<tr><td>" + (term.paired ? "<b>" + name + "</b>" : name) +
                "</td><td style='white-space:pre' valign=middle>" + image("gap", std::min(0.0, term.amount) - least) +
                image(term.amount < 0 ? "minus" : "plus", std::abs(term.amount)) +
                "</td><td align=right style='white-space:pre'>" + qt(formatNumber(term.amount)) + "</td></tr>";
    }
    const int rest = count(story.contributions) - count(shown);
    return html + "</table>" +
           paragraph(rest == 0 ? QString() : coloured(QString("and %1 smaller").arg(rest), theme::mutedText()), 0);
}

QString changesHtml(const QString& heading, const std::vector<std::string>& lines) {
    QString html = subheading(heading, theme::whatIf());
    for (const std::string& line : lines | std::views::take(mostLines))
        html += paragraph(escaped(line), 2);
    if (count(lines) > mostLines)
        html += paragraph(linkTo("action:variables", QString("and %1 more").arg(count(lines) - mostLines)), 2);
    return lines.empty() ? html + paragraph("Nothing.", 2) : html;
}

QString whatIfHtml(const IntervalComparison* both, const Controller& names) {
    if (both == nullptr)
        return {};
    const auto told = [&](const QString& heading, const Snapshot& without, const Snapshot& with, bool withObjective) {
        std::vector<std::string> lines = differences(without, with, names);
        if (withObjective && std::abs(both->change.best()) > 0)
            lines.insert(lines.begin(), objectiveChangeWords(both->change, names.currency));
        return changesHtml(heading, lines);
    };
    if (!both->lifted || !both->change.differs())
        return told("What the what-if changes here", both->without, both->with, true);
    return told("What the what-if changes once settled", both->lifted->first, both->lifted->second, true) +
           told("What it changes in this one interval", both->without, both->with, false);
}

/// Returns the CV that the selected MV holds.
std::optional<VariableRef> heldBySelection(const TimeCursor& cursor) {
    const auto mv = cursor.selected(Kind::Mv);
    const Pair* pair = mv ? cursor.shownSnapshot().explanation.pairOfMv(*mv) : nullptr;
    return pair != nullptr ? std::optional(VariableRef{Kind::Cv, pair->cv}) : std::nullopt;
}

/// Lists the latest events up to the cursor: the selected variable's own, anyone's edits, and the last edit that
/// concerns it.
QString recentEventsHtml(const Study& study) {
    const StudyResults& results = study.results();
    const TimeCursor& cursor = study.timeCursor();
    const std::vector<Event>& events = results.events();
    const auto end = std::ranges::upper_bound(events, cursor.interval(), {}, &Event::interval);
    // Edits have places of their own, or their many consequences would crowd them out.
    int editsLeft = 2;
    int othersLeft = 3;
    int ownEditsLeft = 1;
    const auto held = heldBySelection(cursor);
    const auto concernsSelection = [&](std::optional<VariableRef> variable) {
        return variable && (variable == cursor.selection() || variable == held);
    };

    std::set<int> shownIntervals;
    int leftOut = 0; // of the events that came together with one that is shown
    QString html;
    for (const Event& event : std::ranges::subrange(events.begin(), end) | std::views::reverse) {
        const bool ownEdit = ownEditsLeft > 0 && event.isEdit() && concernsSelection(event.variable());
        int& left = ownEdit ? ownEditsLeft : (event.isEdit() ? editsLeft : othersLeft);
        if (!event.isEdit() && cursor.selection() && event.variable() != cursor.selection())
            continue;
        if (left == 0) {
            leftOut += shownIntervals.contains(event.interval) ? 1 : 0;
            continue;
        }
        --left;
        shownIntervals.insert(event.interval);
        const Time ago = results.history()->time(cursor.interval()) - results.history()->time(event.interval);
        const QString words = escaped(eventWords(event, study.document().shownModel()));
        html += paragraph(
            linkTo(QString("cursor:%1").arg(event.interval), ago == 0 ? "Now" : qt(durationWords(ago)) + " earlier") +
                ": " + (event.isEdit() ? "<b>" + words + "</b>" : words),
            3);
    }
    if (leftOut > 0)
        html += paragraph(linkTo("action:timeline", QString("and %1 more at those times").arg(leftOut)), 3);
    return html.isEmpty()
               ? html
               : subheading(study.document().content().whatIf().empty() ? "What changed"
                                                                        : "What changed, without the what-if") +
                     html;
}

QString blockersHtml(const Study& study) {
    const StudyResults& results = study.results();
    const TimeCursor& cursor = study.timeCursor();
    const Snapshot& now = cursor.shownSnapshot();
    const GiveUp* lost = cursor.selection() ? now.explanation.giveUpOf(*cursor.selection()) : nullptr;
    if (lost == nullptr)
        return {};
    const auto blockers = blockersByLatestEdit(now, *lost, [&](VariableRef variable, Field field) {
        return results.review() != nullptr && study.document().content().whatIf().empty()
                   ? lastEditAt(results.review()->edits, cursor.interval(), variable, field)
                   : nullptr;
    });
    QString html = subheading("What stands in the way");
    int editsShown = 0;
    for (const auto& [blocker, edit] : blockers) {
        html += paragraph("• " + escaped(blockerWords(blocker, now.controller)), 3);
        if (edit != nullptr && ++editsShown <= 2)
            html += paragraph(
                coloured(escaped(eventWords(*edit, study.document().shownModel())) + " on " +
                             qt(results.history()->timeWords(edit->interval)) + ". ",
                         theme::mutedText()) +
                    linkTo(QString("undo:%1").arg(edit - results.review()->edits.data()), "Replay without that edit"),
                0);
    }
    return blockers.empty()
               ? html + paragraph(lost->kind == Kind::Mv ? "The record doesn't tell." : "No MV in service moves it.", 3)
               : html;
}

QString furtherHtml(const StudyResults& results, const TimeCursor& cursor) {
    const auto selected = cursor.selection();
    if (!selected || selected->kind == Kind::Ff || !cursor.shownSnapshot().answered())
        return {};
    const bool isMv = selected->kind == Kind::Mv;
    const bool priced = !isMv && isConstrained(cursor.shownSnapshot().explanation.active.cvs[selected->index]);
    return (results.review() != nullptr
                ? paragraph(linkTo("action:why", isMv ? "<b>Why did it move?</b>" : "<b>What moved the MVs?</b>"))
                : QString()) +
           paragraph(linkTo("action:sweeps", priced ? "What is its limit worth?"
                                                    : (isMv ? "Sweep its cost or limits" : "Sweep its limits")),
                     2);
}

StoryContext contextOf(const Study& study) {
    if (study.results().whatIfRun() != nullptr)
        return {study.results().whatIfRun(), study.timeCursor().interval(), &study.timeCursor().comparison()->second,
                true};
    // Until a what-if is replayed, no run tells since when its answer has stood.
    const bool ofSnapshot = study.results().review() != nullptr && study.document().content().whatIf().empty();
    return {ofSnapshot ? study.results().review()->actual.get() : nullptr, study.timeCursor().interval(),
            study.timeCursor().tally()};
}

Story storyOfSelection(const Study& study) {
    const TimeCursor& cursor = study.timeCursor();
    const auto selected = cursor.selection();
    if (!selected)
        return storyOfInterval(cursor.shownSnapshot());
    Story story = storyOfVariable(cursor.shownSnapshot(), *selected, contextOf(study));
    if (selected->kind != Kind::Ff && cursor.tally() != nullptr && study.results().history() != nullptr &&
        !cursor.period().contains(cursor.interval()))
        story.sentences.push_back(std::string("Shares of time are of ") +
                                  (cursor.pinnedPeriod() ? "period B" : "the chosen period") +
                                  ", and the cursor is outside it.");
    return story;
}

QString workingsHtml(const std::vector<std::string>& sentences) {
    QString html;
    for (const std::string& sentence : sentences)
        html += paragraph(escaped(sentence), 3);
    return html.isEmpty() ? html : subheading("In the LP") + html;
}

QString bookmarkHtml(const Study& study) {
    const Bookmark* bookmark = bookmarkAtCursor(study);
    return bookmark == nullptr ? QString()
                               : subheading("Bookmark: " + escaped(bookmark->title), theme::whatIf()) +
                                     paragraph(escaped(bookmark->note).replace('\n', "<br>"), 2);
}

Mark selectionMark(const TimeCursor& cursor) {
    const auto selected = cursor.selection();
    const Snapshot& now = cursor.shownSnapshot();
    if (!now.answered() || cursor.isStale() || (selected && selected->kind == Kind::Ff))
        return Mark::None;
    if (selected && selected->kind == Kind::Mv)
        return markOf(intentOf(now.explanation.pairing.labels[selected->index], selected->index, now.controller));
    return (selected ? now.explanation.giveUpOf(*selected) != nullptr : !now.explanation.givenUp.empty())
               ? Mark::GivenUp
               : Mark::None;
}

QString storyHtml(const Story& story, Mark mark) {
    const QString dot =
        mark == Mark::None
            ? QString()
            : QString("<img src='mark' width=%1 height=%1 style='vertical-align:middle'> ").arg(theme::line());
    const QString tag =
        story.subtitle.empty() ? QString() : "&nbsp; " + coloured(escaped(story.subtitle), theme::mutedText());
    QString html = paragraph(dot + "<big><b>" + escaped(story.title) + "</b></big>" + tag, 0);
    if (!story.headline.empty())
        html += paragraph("<b>" + escaped(story.headline) + "</b>");
    for (const std::string& sentence : story.sentences)
        html += paragraph(escaped(sentence));
    for (const std::string& caution : story.cautions)
        html += "<table width='100%' cellpadding=4 style='margin-top:6px' bgcolor='" +
                theme::tint(theme::caution(), 0.2).name() + "'><tr><td>" + escaped(caution) + "</td></tr></table>";
    return html;
}

void addImages(QTextDocument& document, Mark mark) {
    for (const auto& [name, colour] :
         {std::pair("gap", QColor(Qt::transparent)), std::pair("minus", theme::diverging(-0.8)),
          std::pair("plus", theme::diverging(0.8))}) {
        QImage pixel(1, 1, QImage::Format_ARGB32);
        pixel.fill(colour);
        document.addResource(QTextDocument::ImageResource, QUrl(name), pixel);
    }
    document.addResource(QTextDocument::ImageResource, QUrl("mark"), markIcon(mark).pixmap(2 * theme::line()));
}

/// Returns what the explanation panel says, and adds its images to `page`. Its links are select:KIND/INDEX,
/// cursor:INTERVAL, undo:EDIT and action:NAME.
QString explanationHtml(const Study& study, QTextDocument& page) {
    const StudyDocument& document = study.document();
    const TimeCursor& cursor = study.timeCursor();
    const auto selected = cursor.selection();
    const Snapshot& now = cursor.shownSnapshot();
    const Story story = storyOfSelection(study);
    const Mark mark = selectionMark(cursor);
    QString html = storyHtml(story, mark);
    html += blockersHtml(study) + furtherHtml(study.results(), cursor) + bookmarkHtml(study) +
            whatIfHtml(cursor.whatIf(), document.shownModel()) + recentEventsHtml(study) +
            workingsHtml(story.workings) +
            barsHtml(story, now.controller, theme::line() * (theme::isPresenting() ? 2 : 5));
    if (selected)
        html += paragraph(linkTo("select:", "← The whole interval"), 14);
    else if (!document.shownModel().notes.empty())
        html += subheading("Notes") +
                paragraph(coloured(escaped(document.shownModel().notes).replace('\n', "<br>"), theme::mutedText()), 2);
    addImages(page, mark);
    return html;
}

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
