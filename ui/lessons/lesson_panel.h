#pragma once

#include "core/io/study/lesson_file.h"

#include <QWidget>

class QLabel;
class QPushButton;
class QScrollArea;

namespace shadowpair {

class AnswerList;
class MainWindow;
class Notice;
struct Opening;

/// Plays a lesson on the real pages: sets them up, asks for a prediction, then reveals. It stands in the place of the
/// explanation panel, which would give the answers away.
class LessonPanel : public QWidget {
    Q_OBJECT

public:
    explicit LessonPanel(MainWindow& window);

    void start(const QString& path);
    void stop();
    QSize minimumSizeHint() const override;

signals:
    void runningChanged(bool running);

private:
    void beginIfOurs(const Opening& opening);
    void ask();
    void reveal();
    void advance();
    Moment momentOf(const Stage& stage) const;
    void setStage(const Stage& stage);
    /// An InputError from it ends the lesson, and names the step's line.
    void inStep(const std::function<void(const LessonStep&)>& act);

    MainWindow& m_window;
    QString m_path;
    std::optional<Lesson> m_waiting; ///< for its controller to open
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
