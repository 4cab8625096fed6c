#include "ui/lessons/lessons_page.h"

#include "core/io/study/lesson_file.h"
#include "ui/common/card.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/focus.h"
#include "ui/lessons/playing/scores.h"

#include <QDir>
#include <QMenu>
#include <QStandardPaths>

namespace shadowpair {
namespace {

Lesson lessonToList(const std::string& path) {
    Lesson lesson;
    try {
        Warnings shownOnStarting;
        lesson = readLesson(path, shownOnStarting);
    } catch (const InputError& error) {
        lesson = {"A lesson that can't be read", error.what()};
    }
    if (lesson.part.empty())
        lesson.part = "Your own exercises";
    return lesson;
}

/// Gives the score of a finished lesson, or else says how long the lesson takes.
QLabel* standingOf(const Lesson& lesson, std::optional<lessons::Score> score) {
    if (!score)
        return captionLabel(lesson.minutes > 0 ? QString("%1 min").arg(lesson.minutes) : QString(), LabelStyle::Muted);
    QLabel* done = captionLabel(QString("✓ %1 of %2").arg(score->right).arg(score->questions), LabelStyle::Strong);
    done->setForegroundRole(QPalette::Link);
    return done;
}

} // namespace

QString ownLessonsFolder() {
    return QStandardPaths::writableLocation(QStandardPaths::AppDataLocation) + "/lessons";
}

LessonsPage::LessonsPage(Study& study)
    : Page(study),
      m_parts(spaced(down({}), 10)),
      m_progress(narrowable(named(captionLabel({}, LabelStyle::Muted), "courseProgress"))),
      m_make(button("makeExercise", "Make an exercise…", [this] { triggerCommand("makeExercise"); })),
      m_edit(named(new QPushButton("Edit an exercise"), "editExercise", "Edit an exercise")),
      m_forget(button("forgetScores", "Clear the scores", [this] {
          lessons::forgetScores();
          reload();
      })) {
    QPushButton* open = button("openLesson", "Open a lesson file…", [this] {
        if (const QStringList paths = askOpenPaths(this, "Open a lesson", "Lessons (*.json)"); !paths.isEmpty())
            emit lessonWanted(paths.front());
    });
    open->setToolTip(plainTip("Lessons in " + QDir::toNativeSeparators(ownLessonsFolder()) + " are listed here too."));
    m_make->setToolTip("Turns an incident of the open history into a lesson, with your own words and questions.");
    m_edit->setMenu(new QMenu(m_edit));
    m_forget->setToolTip("Takes away the marks of the finished lessons, for the next student.");
    setBody(down({spaced(across({captionLabel("A half-day course", LabelStyle::Title), {m_progress, 1}}), 16),
                  {scrolling(widgetOf(down({m_parts, {}}))), 1},
                  across({m_make, m_edit, open, {}, m_forget, button("showGlossary", "Glossary", [this] {
                              triggerCommand("glossary");
                          })})}));
}

void LessonsPage::present(Study::Changes) {
    m_make->setEnabled(results().review() != nullptr);
}

void LessonsPage::showEvent(QShowEvent* event) {
    reload();
    Page::showEvent(event);
}

void LessonsPage::reload() {
    clearLayout(*m_parts);
    m_cards.clear();
    m_edit->menu()->clear();
    std::map<std::string, QGridLayout*> grids;
    lessons::Score total;
    int finished = 0;
    for (const std::string& file : findLessons(ownLessonsFolder().toStdString())) {
        const QString path = qt(file);
        const Lesson lesson = lessonToList(file);
        QGridLayout*& grid = grids[lesson.part];
        if (grid == nullptr) {
            grid = new QGridLayout;
            grid->setColumnStretch(0, 1);
            grid->setColumnStretch(1, 1);
            m_parts->addWidget(widgetOf(spaced(down({plainLabel(qt(lesson.part), LabelStyle::Heading), grid}), 4)));
        }
        const QString number = QString::number(m_cards.size() + 1);
        auto* card = new Card("lesson" + number, number + ".  " + qt(lesson.title), qt(lesson.summary),
                              [this, path] { emit lessonWanted(path); });
        const std::optional<lessons::Score> score = lessons::scoreOf(path);
        card->addAside(named(standingOf(lesson, score), "standing" + number));
        grid->addWidget(card, grid->count() / 2, grid->count() % 2);
        m_cards.emplace_back(path, card);
        if (!lesson.files.empty())
            m_edit->menu()->addAction(plainCaption(qt(lesson.title)), this, [this, path] { emit editWanted(path); });
        if (score) {
            ++finished;
            total = {total.right + score->right, total.questions + score->questions};
        }
    }
    m_progress->setText(finished == 0 ? "Each lesson sets up the real pages, asks you to predict, and then reveals."
                                      : QString("%1 of %2 lessons done, with %3 of %4 answers right.")
                                            .arg(finished)
                                            .arg(m_cards.size())
                                            .arg(total.right)
                                            .arg(total.questions));
    m_edit->setEnabled(!m_edit->menu()->isEmpty());
    m_forget->setEnabled(finished > 0);
    if (m_cards.empty())
        return;
    markAsMainControl(*m_cards.front().second);
    // The cards are newer than the buttons below them, so Tab would reach them last.
    QWidget* before = m_make->previousInFocusChain();
    while ((before->focusPolicy() & Qt::TabFocus) == 0)
        before = before->previousInFocusChain();
    for (const auto& [path, card] : m_cards) {
        card->parentWidget()->show();
        setTabOrder(std::exchange(before, card), card);
    }
}

void LessonsPage::focusLessonAfter(const QString& path) {
    if (!isVisible())
        return;
    reload();
    const auto next = std::ranges::find(m_cards, path, &std::pair<QString, Card*>::first) - m_cards.begin() + 1;
    if (next < count(m_cards))
        m_cards[next].second->setFocus();
}

} // namespace shadowpair
