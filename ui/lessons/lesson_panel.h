#pragma once

#include "core/io/study/lesson_file.h"
#include "core/present/explore/quiz.h"

#include <QWidget>

class QLabel;
class QPushButton;
class QScrollArea;

namespace shadowpair {

class AnswerList;
class Notice;
class Opener;
class Study;
struct Opening;

/// Plays a lesson on the real pages: sets them up, asks for a prediction, then reveals. It stands in the place of the
/// explanation panel, which would give the answers away.
class LessonPanel : public QWidget {
    Q_OBJECT

public:
    /// `pages` are the names that a lesson may ask for.
    LessonPanel(Study& study, Opener& opener, QStringList pages);

    void start(const QString& path);
    void stop();
    QSize minimumSizeHint() const override;

signals:
    void runningChanged(bool running);
    void pageWanted(const QString& name);
    void causesWanted(shadowpair::Time since);
    void finished(const QString& path);

private:
    void beginIfOurs(const Opening& opening);
    void ask();
    void reveal();
    void advance();
    Moment momentOf(const Stage& stage) const;
    void setStage(const Stage& stage);
    /// Runs `act` on the present step. An InputError from it ends the lesson, and names the step's line.
    void inStep(const std::function<void(const LessonStep&)>& act);

    Study& m_study;
    Opener& m_opener;
    QStringList m_pages;
    QString m_path;
    std::optional<Lesson> m_waiting; ///< a lesson whose controller is still being opened
    std::optional<Lesson> m_lesson;
    int m_step = 0;
    bool m_revealed = false;
    Quiz m_quiz;

    QScrollArea* m_scroller;
    QLabel* m_title;
    QLabel* m_place;
    QLabel* m_text;
    QLabel* m_question;
    AnswerList* m_options;
    Notice* m_verdict;
    QLabel* m_reasons;
    QPushButton* m_advance;
};

} // namespace shadowpair
