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
class Simulator;
class Study;
struct Opening;

namespace lessons {
class Curtains;
}

/// Plays a lesson on the real pages: sets them up, asks for a prediction, then reveals. It stands in the place of the
/// explanation panel, which would give the answers away.
class LessonPanel : public QWidget {
    Q_OBJECT

public:
    /// `pages` are the names that a lesson may ask for.
    LessonPanel(Study& study, Opener& opener, Simulator& simulator, QStringList pages);

    void start(const QString& path);
    void stop();
    bool isRunning() const { return m_lesson.has_value(); }
    QSize minimumSizeHint() const override;

signals:
    void runningChanged(bool running);
    void pageWanted(const QString& name);
    void causesWanted(shadowpair::Time since);
    void finished(const QString& path);

private:
    /// What the student has done with a question. Only the first answer counts.
    struct Attempt {
        bool asked = false;
        bool revealed = false;
        bool right = false;
        QStringList chosen;
    };

    void beginIfOurs(const Opening& opening);
    /// Sets up the window for a step: for its question, or for its answer if that has been revealed.
    void goTo(int step);
    void advance();
    void finish();
    void setStage(const Stage& stage);
    void operate(const Stage& stage);
    /// Words the present step in the panel.
    void present(const LessonStep& step);
    int rightSoFar() const;
    /// Runs `act` on the present step. An InputError from it ends the lesson, and names the step's line.
    void inStep(const std::function<void(const LessonStep&)>& act);

    Study& m_study;
    Opener& m_opener;
    Simulator& m_simulator;
    QStringList m_pages;
    QString m_path;
    QString m_waitingPath;
    std::optional<Lesson> m_waiting; ///< a lesson whose controller is still being opened
    std::optional<Lesson> m_lesson;
    int m_step = 0;
    std::vector<Attempt> m_attempts;
    Quiz m_quiz;
    lessons::Curtains* m_curtains;

    QScrollArea* m_scroller;
    QLabel* m_title;
    QLabel* m_place;
    QLabel* m_score;
    QLabel* m_text;
    QLabel* m_question;
    AnswerList* m_options;
    Notice* m_verdict;
    QLabel* m_reasons;
    QLabel* m_moral;
    QPushButton* m_previous;
    QPushButton* m_advance;
};

} // namespace shadowpair
