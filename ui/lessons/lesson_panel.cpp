#include "ui/lessons/lesson_panel.h"

#include "core/io/text/located.h"
#include "ui/common/layouts.h"
#include "ui/common/notice.h"
#include "ui/common/theme.h"
#include "ui/frame/opener.h"
#include "ui/lessons/playing/curtains.h"
#include "ui/lessons/playing/scores.h"
#include "ui/lessons/playing/staging.h"
#include "ui/pages/matrices_page.h"
#include "ui/simulator/simulator.h"

#include <QApplication>
#include <QButtonGroup>
#include <QKeyEvent>
#include <QRadioButton>
#include <QScrollBar>

namespace shadowpair {
namespace {

/// A button's own text can't wrap, so a label beside it carries the words and passes on clicks.
class ChoiceRow : public QWidget {
public:
    ChoiceRow(QAbstractButton* choice, QLabel* words) : m_choice(choice) {
        words->setAttribute(Qt::WA_TransparentForMouseEvents);
        setLayout(across({choice, {words, 1}}));
    }

protected:
    void mousePressEvent(QMouseEvent*) override { m_choice->click(); }

private:
    QAbstractButton* m_choice;
};

/// Qt's arrows choose a radio button only once one of its group is chosen.
class OnlyChoice : public QRadioButton {
protected:
    void keyPressEvent(QKeyEvent* event) override {
        QRadioButton::keyPressEvent(event);
        if (auto* reached = qobject_cast<QRadioButton*>(QApplication::focusWidget());
            reached != nullptr && (event->key() == Qt::Key_Up || event->key() == Qt::Key_Down))
            reached->setChecked(true);
    }
};

} // namespace

/// A quiz's options, to choose one of or to tick.
class AnswerList : public QWidget {
public:
    AnswerList() { setLayout(down({})); }

    /// Tab goes from `before` to the first option.
    void offer(const Quiz& quiz, const QStringList& chosen, QWidget* before) {
        clearLayout(*layout());
        m_rows.clear();
        if (quiz.options.empty())
            return;
        auto* group = new QButtonGroup;
        group->setExclusive(!quiz.several);
        for (const Quiz::Option& option : quiz.options) {
            QAbstractButton* choice = quiz.several ? static_cast<QAbstractButton*>(new QCheckBox) : new OnlyChoice;
            QLabel* words = plainLabel(qt(option.text));
            layout()->addWidget(new ChoiceRow(named(choice, "choice", words->text()), words));
            group->addButton(choice);
            choice->setChecked(chosen.contains(words->text()));
            setTabOrder(std::exchange(before, choice), choice);
            m_rows.emplace_back(choice, words);
        }
        group->setParent(m_rows.front().first);
    }

    QStringList chosen() const {
        QStringList texts;
        for (const auto& [choice, words] : m_rows)
            if (choice->isChecked())
                texts << choice->accessibleName();
        return texts;
    }

    /// Marks the right options, and any wrong one that was chosen.
    void reveal(const Quiz& quiz) {
        for (int i = 0; i < count(m_rows); ++i) {
            const auto [choice, words] = m_rows[i];
            const bool right = quiz.options[i].right;
            choice->setEnabled(false);
            if (right || choice->isChecked())
                words->setText(words->text() + (right ? "  ✓" : "  ✗"));
            if (!right)
                words->setForegroundRole(QPalette::PlaceholderText);
        }
    }

private:
    std::vector<std::pair<QAbstractButton*, QLabel*>> m_rows;
};

LessonPanel::LessonPanel(Study& study, Opener& opener, Simulator& simulator, QStringList pages)
    : m_study(study),
      m_opener(opener),
      m_simulator(simulator),
      m_pages(std::move(pages)),
      m_curtains(new lessons::Curtains(this)),
      m_title(plainLabel({}, LabelStyle::Title)),
      m_place(named(captionLabel({}, LabelStyle::Muted), "lessonPlace")),
      m_score(named(captionLabel({}, LabelStyle::Muted), "lessonScore")),
      m_text(named(plainLabel(), "lessonText")),
      m_question(named(plainLabel({}, LabelStyle::Strong), "lessonQuestion")),
      m_options(new AnswerList),
      m_verdict(new Notice("verdict", Tone::Information)),
      m_reasons(named(plainLabel({}, LabelStyle::Muted), "lessonReasons")),
      m_moral(named(plainLabel(), "lessonMoral")),
      m_previous(button("previousQuestion", "&Previous", [this] { goTo(m_step - 1); })),
      m_advance(button("advanceLesson", {}, [this] { advance(); })) {
    setObjectName("lessonPanel");
    m_advance->setAutoDefault(true);
    m_scroller = scrolling(widgetOf(padded(spaced(down({m_title,
                                                        across({m_place, {}, m_score}),
                                                        m_text,
                                                        m_question,
                                                        m_options,
                                                        m_verdict,
                                                        m_moral,
                                                        m_reasons,
                                                        {}}),
                                                  8),
                                           10)));
    m_scroller->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    m_scroller->setBackgroundRole(QPalette::Base);
    setLayout(down({{m_scroller, 1},
                    padded(across({button("endLesson", "End", [this] { stop(); }), {}, m_previous, m_advance}), 4)}));
    connect(&opener, &Opener::opened, this, &LessonPanel::beginIfOurs);
    connect(&study, &Study::changed, this, [this] {
        if (!m_study.document().isOpen())
            stop();
    });
    connect(&study.document(), &StudyDocument::namingChanged, this,
            [this] { inStep([this](const LessonStep& step) { present(step); }); });
    connect(m_scroller->verticalScrollBar(), &QScrollBar::rangeChanged, this, [this] {
        if (m_verdict->isVisible())
            m_scroller->verticalScrollBar()->setValue(m_question->y());
    });
}

QSize LessonPanel::minimumSizeHint() const {
    return {theme::line() * 18, 0};
}

void LessonPanel::start(const QString& path) {
    m_study.document().attempt([&] {
        Warnings warnings;
        Lesson lesson = readLesson(path.toStdString(), warnings);
        if (!warnings.empty())
            lesson.steps.front().text += "\n\n" + joined(warnings, "\n");
        m_waitingPath = path;
        m_waiting = lesson;
        QStringList files;
        for (const std::string& file : lesson.files)
            files << qt(file);
        if (lesson.simulator)
            m_simulator.startExample(qt(lesson.example));
        else if (files.isEmpty())
            m_opener.openExample(qt(lesson.example));
        else
            m_opener.open(files);
    });
}

void LessonPanel::beginIfOurs(const Opening& opening) {
    const std::optional<Lesson> waiting = std::exchange(m_waiting, std::nullopt);
    const bool ours = waiting && waiting->simulator == opening.simulated &&
                      (waiting->files.empty() ? opening.example == qt(waiting->example)
                                              : opening.paths.contains(qt(waiting->files.front())));
    // Starting the shift again starts its lesson again, since each step builds on the plant that the last one left.
    const bool restarted = m_lesson && m_lesson->simulator && opening.simulated && opening.example.isEmpty();
    if (!ours && !restarted) {
        stop();
        return;
    }
    if (ours) {
        m_lesson = waiting;
        m_path = m_waitingPath;
    }
    m_attempts.assign(m_lesson ? m_lesson->steps.size() : 0, {});
    emit runningChanged(true);
    goTo(0);
}

void LessonPanel::stop() {
    if (!std::exchange(m_lesson, std::nullopt))
        return;
    m_curtains->open();
    emit runningChanged(false);
}

void LessonPanel::inStep(const std::function<void(const LessonStep&)>& act) {
    if (!m_lesson)
        return;
    const LessonStep step = m_lesson->steps[m_step];
    if (!m_study.document().attempt([&] { locatedAt(step.where, [&] { act(step); }); }))
        stop();
}

void LessonPanel::setStage(const Stage& stage) {
    StudyDocument& document = m_study.document();
    if (!stage.page.empty() && !m_pages.contains(qt(stage.page)))
        throw InputError("There is no page " + inQuotes(stage.page) + ".");
    const Moment moment = lessons::momentOf(stage, m_study);
    m_study.timeCursor().moveTo(moment.interval);
    // A lesson's own what-ifs are not the learner's unsaved work.
    const bool clean = document.undoStack().isClean();
    document.edit("what-if", [&](StudyContent& content) {
        content.clearWhatIf();
        content.whatIf() = moment.whatIf;
    });
    if (clean)
        document.undoStack().setClean();
    m_study.timeCursor().select(stage.select.empty() ? std::nullopt
                                                     : std::optional(requireVariable(document.model(), stage.select)));
    window()->findChild<MatricesPage*>()->showStep(lessons::matrixOf(stage));
    if (!stage.page.empty())
        emit pageWanted(qt(stage.page));
}

void LessonPanel::operate(const Stage& stage) {
    SettingChanges changes;
    for (const std::string& setting : stage.operate)
        changes.push_back(parseChange(m_study.document().model(), setting));
    if (!changes.empty())
        m_simulator.change(changes);
    if (stage.runMinutes > 0)
        m_simulator.runFor(std::llround(stage.runMinutes * oneMinute));
}

void LessonPanel::goTo(int step) {
    m_step = step;
    inStep([this](const LessonStep& shown) {
        Attempt& attempt = m_attempts[m_step];
        if (attempt.revealed)
            m_curtains->open();
        else
            m_curtains->drawFor(shown, *window());
        setStage(attempt.revealed ? shown.reveal : shown.stage);
        if (!std::exchange(attempt.asked, true))
            operate(shown.stage);
        if (const History* history = m_study.results().history();
            history != nullptr && attempt.revealed && shown.topic == Topic::Cause)
            emit causesWanted(history->time(lessons::momentOf(shown.stage, m_study).interval));
        present(shown);
        m_advance->setFocus();
    });
}

int LessonPanel::rightSoFar() const {
    return static_cast<int>(std::ranges::count_if(m_attempts, &Attempt::right));
}

void LessonPanel::present(const LessonStep& step) {
    const Attempt& attempt = m_attempts[m_step];
    const auto worded = [this](const std::string& text) {
        return qt(lessons::withShownNames(text, m_study.document()));
    };
    const auto showText = [](QLabel* label, const QString& text) {
        setTypeset(label, text)->setVisible(!text.isEmpty());
    };
    const auto revealed = std::ranges::count_if(m_attempts, &Attempt::revealed);
    m_quiz = lessons::quizOf(step, m_study);
    m_title->setText(m_lesson ? qt(m_lesson->title) : QString());
    m_place->setText(QString("Question %1 of %2").arg(m_step + 1).arg(m_attempts.size()));
    m_score->setText(revealed == 0 ? QString() : QString("%1 of %2 right").arg(rightSoFar()).arg(revealed));
    showText(m_text, worded(step.text));
    showText(m_question, worded(step.question) + (m_quiz.several ? " Tick all that apply." : ""));
    m_options->offer(m_quiz, attempt.chosen, m_advance);
    showText(m_moral, attempt.revealed ? worded(step.moral) : QString());
    showText(m_reasons, attempt.revealed ? qt(joined(m_quiz.reasons, " ")) : QString());
    m_previous->setEnabled(m_step > 0);
    m_advance->setText(!attempt.revealed ? "&Reveal" : (m_step + 1 < count(m_attempts) ? "&Next" : "Fi&nish"));
    if (!attempt.revealed) {
        m_verdict->say({});
        m_scroller->verticalScrollBar()->setValue(0);
        return;
    }
    const QString answer = qt(m_quiz.answer());
    m_options->reveal(m_quiz);
    m_verdict->say((attempt.right ? "Right: " : "The answer: ") + answer + (answer.endsWith('.') ? "" : "."),
                   attempt.right ? Tone::Information : Tone::Caution);
}

void LessonPanel::advance() {
    if (!m_lesson)
        return;
    if (Attempt& attempt = m_attempts[m_step]; !attempt.revealed) {
        attempt.revealed = true;
        attempt.chosen = m_options->chosen();
        attempt.right = std::ranges::all_of(m_quiz.options, [&](const Quiz::Option& option) {
            return attempt.chosen.contains(qt(option.text)) == option.right;
        });
        goTo(m_step);
        inStep([this](const LessonStep& step) { operate(step.reveal); });
    } else if (m_step + 1 < count(m_attempts)) {
        goTo(m_step + 1);
    } else {
        finish();
    }
}

void LessonPanel::finish() {
    lessons::keepScore(m_path, {rightSoFar(), count(m_attempts)});
    m_simulator.setRunning(false);
    setStage({});
    stop();
    emit finished(m_path);
}

} // namespace shadowpair
