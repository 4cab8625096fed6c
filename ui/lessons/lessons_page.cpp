#include "ui/lessons/lessons_page.h"

#include "core/io/study/lesson_file.h"
#include "ui/common/card.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/focus.h"
#include "ui/lessons/glossary.h"

#include <QDir>
#include <QStandardPaths>

namespace shadowpair {

QString ownLessonsFolder() {
    return QStandardPaths::writableLocation(QStandardPaths::AppDataLocation) + "/lessons";
}

LessonsPage::LessonsPage(Study& study) : Page(study), m_cards(down({})) {
    QScrollArea* scroller = scrolling(widgetOf(down({m_cards, {}})));

    m_open = button("openLesson", "Open a lesson file…", [this] {
        if (const QStringList paths = askOpenPaths(this, "Open a lesson", "Lessons (*.json)"); !paths.isEmpty())
            emit lessonWanted(paths.front());
    });
    m_open->setToolTip(
        plainTip("Lessons in " + QDir::toNativeSeparators(ownLessonsFolder()) + " are listed here too."));
    setBody(across({{down({captionLabel("Lessons", LabelStyle::Heading), {scroller, 1}, across({m_open, {}})}), 3},
                    {down({captionLabel("Glossary", LabelStyle::Heading), makeGlossary()}), 2}}));
}

void LessonsPage::showEvent(QShowEvent* event) {
    clearLayout(*m_cards);
    m_paths = findLessons(ownLessonsFolder().toStdString());
    for (const std::string& path : m_paths) {
        Lesson lesson;
        try {
            Warnings shownOnStarting;
            lesson = readLesson(path, shownOnStarting);
        } catch (const InputError& error) {
            lesson = {"A lesson that can't be read", error.what()};
        }
        const int number = m_cards->count() + 1;
        m_cards->addWidget(new Card(QString("lesson%1").arg(number), QString::number(number) + ".  " + qt(lesson.title),
                                    qt(lesson.summary), [this, path] { emit lessonWanted(qt(path)); }));
    }
    if (m_cards->count() > 0)
        markAsMainControl(*m_cards->itemAt(0)->widget());
    // The cards are newer than the button below them, so Tab would reach them last.
    QWidget* before = m_open->previousInFocusChain();
    while ((before->focusPolicy() & Qt::TabFocus) == 0)
        before = before->previousInFocusChain();
    for (int i = 0; i < m_cards->count(); ++i)
        setTabOrder(std::exchange(before, m_cards->itemAt(i)->widget()), m_cards->itemAt(i)->widget());
    Page::showEvent(event);
}

void LessonsPage::focusLessonAfter(const QString& path) {
    const auto next = static_cast<int>(std::ranges::find(m_paths, path.toStdString()) - m_paths.begin()) + 1;
    if (isVisible() && next < m_cards->count())
        m_cards->itemAt(next)->widget()->setFocus();
}

} // namespace shadowpair
