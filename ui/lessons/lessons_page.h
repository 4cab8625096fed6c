#pragma once

#include "ui/pages/page.h"

namespace shadowpair {

class Card;

/// The course, part by part, and then an instructor's own lessons. It needs no open study.
class LessonsPage : public Page {
    Q_OBJECT

public:
    explicit LessonsPage(Study& study);

    /// Reads the lessons and their scores again.
    void reload();
    /// Gives the keyboard to the lesson after this one, if the page is shown and there is one.
    void focusLessonAfter(const QString& path);

signals:
    void lessonWanted(const QString& path);
    void editWanted(const QString& path);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void present(Study::Changes) override;

    QBoxLayout* m_parts;
    QLabel* m_progress;
    QPushButton* m_make;
    QPushButton* m_edit;
    QPushButton* m_forget;
    std::vector<std::pair<QString, Card*>> m_cards; ///< by the lesson's path
};

/// Lessons in this folder are listed after the built-in ones.
QString ownLessonsFolder();

} // namespace shadowpair
