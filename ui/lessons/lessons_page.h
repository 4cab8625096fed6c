#pragma once

#include "ui/pages/page.h"

namespace shadowpair {

/// The built-in lessons and a trainer's own, beside the glossary. It needs no open study.
class LessonsPage : public Page {
    Q_OBJECT

public:
    explicit LessonsPage(Study& study);

signals:
    void lessonWanted(const QString& path);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void present(Study::Changes) override {}

    QBoxLayout* m_cards;
};

/// Lessons in this folder are listed after the built-in ones.
QString ownLessonsFolder();

} // namespace shadowpair
