#include "ui/lessons/lessons_page.h"

#include "core/io/study/lesson_file.h"
#include "ui/common/card.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/layouts.h"
#include "ui/common/qt_text.h"
#include "ui/lessons/glossary.h"

#include <QDir>
#include <QLabel>
#include <QPushButton>
#include <QScrollArea>
#include <QStandardPaths>

namespace shadowpair {

QString ownLessonsFolder() {
    return QStandardPaths::writableLocation(QStandardPaths::AppDataLocation) + "/lessons";
}

LessonsPage::LessonsPage(Study& study) : Page(study), m_cards(down({})) {
    QScrollArea* scroller = scrolling(widgetOf(down({m_cards, {}})));

    QPushButton* own = button("openLesson", "Open a lesson file…", [this] {
        if (const QStringList paths = askOpenPaths(this, "Open a lesson", "Lessons (*.json)"); !paths.isEmpty())
            emit lessonWanted(paths.front());
    });
    own->setToolTip(plainTip("Lessons in " + QDir::toNativeSeparators(ownLessonsFolder()) + " are listed here too."));
    setBody(across({{down({captionLabel("Lessons", LabelStyle::Heading), {scroller, 1}, across({own, {}})}), 3},
                    {down({captionLabel("Glossary", LabelStyle::Heading), new Glossary}), 2}}));
}

void LessonsPage::showEvent(QShowEvent* event) {
    clearLayout(*m_cards);
    for (const std::string& path : findLessons(ownLessonsFolder().toStdString())) {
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
    Page::showEvent(event);
}

} // namespace shadowpair
