#pragma once

#include "ui/pages/page.h"

namespace shadowpair {

/// The built-in lessons and a trainer's own, beside the glossary. It needs no open study.
class LessonsPage : public Page {
    Q_OBJECT

public:
    explicit LessonsPage(Study& study);

    /// Gives the keyboard to the lesson after this one, if the page is shown and there is one.
    void focusLessonAfter(const QString& path);

signals:
    void lessonWanted(const QString& path);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void present(Study::Changes) override {}

    QBoxLayout* m_cards;
    QPushButton* m_open;
    std::vector<std::string> m_paths;
};

/// Lessons in this folder are listed after the built-in ones.
QString ownLessonsFolder();

} // namespace shadowpair
