#include "ui/lessons/lesson_panel.h"

#include "core/io/text/located.h"
#include "ui/common/layouts.h"
#include "ui/common/notice.h"
#include "ui/common/theme.h"
#include "ui/frame/opener.h"
#include "ui/study/time_edit.h"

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
    void offer(const Quiz& quiz, QWidget* before) {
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
            setTabOrder(std::exchange(before, choice), choice);
            m_rows.emplace_back(choice, words);
        }
        group->setParent(m_rows.front().first);
    }

    /// Marks the right options and any wrong choice, and returns whether the choice was just the right ones.
    bool reveal(const Quiz& quiz) {
        bool predicted = true;
        for (int i = 0; i < count(m_rows); ++i) {
            const auto [choice, words] = m_rows[i];
            const bool right = quiz.options[i].right;
            predicted &= choice->isChecked() == right;
            choice->setEnabled(false);
            if (right || choice->isChecked())
                words->setText(words->text() + (right ? "  ✓" : "  ✗"));
        }
        return predicted;
    }

private:
    std::vector<std::pair<QAbstractButton*, QLabel*>> m_rows;
};

LessonPanel::LessonPanel(Study& study, Opener& opener, QStringList pages)
    : m_study(study),
      m_opener(opener),
      m_pages(std::move(pages)),
      m_title(plainLabel({}, LabelStyle::Strong)),
      m_place(captionLabel({}, LabelStyle::Muted)),
      m_text(plainLabel()),
      m_question(plainLabel({}, LabelStyle::Strong)),
      m_options(new AnswerList),
      m_verdict(new Notice("verdict", Tone::Information)),
      m_reasons(plainLabel()),
      m_advance(button("advanceLesson", {}, [this] { advance(); })) {
    setObjectName("lessonPanel");
    m_advance->setAutoDefault(true);
    m_scroller =
        scrolling(widgetOf(padded(down({m_title, m_text, m_question, m_options, m_verdict, m_reasons, {}}), 10)));

    m_scroller->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    m_scroller->setBackgroundRole(QPalette::Base);
    setLayout(down({{m_scroller, 1},
                    padded(across({m_place, {}, button("endLesson", "End", [this] { stop(); }), m_advance}), 4)}));
    connect(&opener, &Opener::opened, this, &LessonPanel::beginIfOurs);
    connect(&study, &Study::changed, this, [this] {
        if (!m_study.document().isOpen())
            stop();
    });
    connect(m_scroller->verticalScrollBar(), &QScrollBar::rangeChanged, this, [this] {
        if (m_revealed)
            m_scroller->verticalScrollBar()->setValue(m_question->y());
    });
}

QSize LessonPanel::minimumSizeHint() const {
    return {theme::line() * 17, 0};
}

void LessonPanel::start(const QString& path) {
    try {
        Warnings warnings;
        m_path = path;
        m_waiting = readLesson(path.toStdString(), warnings);
        if (!warnings.empty())
            m_waiting->steps.front().text += "\n\n" + joined(warnings, "\n");
    } catch (const InputError& error) {
        emit m_study.problem(qt(error.what()));
        return;
    }
    QStringList files;
    for (const std::string& file : m_waiting->files)
        files << qt(file);
    if (files.isEmpty())
        m_opener.openExample(qt(m_waiting->example));
    else
        m_opener.open(files);
}

void LessonPanel::beginIfOurs(const Opening& opening) {
    const std::optional<Lesson> waiting = std::exchange(m_waiting, std::nullopt);
    const bool ours = waiting && (waiting->files.empty() ? opening.example == qt(waiting->example)
                                                         : opening.paths.contains(qt(waiting->files.front())));
    if (!ours) {
        stop();
        return;
    }
    m_lesson = waiting;
    m_step = 0;
    emit runningChanged(true);
    ask();
}

void LessonPanel::stop() {
    if (std::exchange(m_lesson, std::nullopt))
        emit runningChanged(false);
}

void LessonPanel::inStep(const std::function<void(const LessonStep&)>& act) {
    const LessonStep step = m_lesson->steps[m_step];
    if (!m_study.document().attempt([&] { locatedAt(step.where, [&] { act(step); }); }))
        stop();
}

Moment LessonPanel::momentOf(const Stage& stage) const {
    Moment moment;
    if (const History* history = m_study.results().history())
        moment.interval = stage.at.empty() ? history->size() - 1
                                           : intervalAtTyped(m_study.document(), m_study.results(), qt(stage.at));
    for (const std::string& setting : stage.set)
        moment.whatIf.set(parseChange(m_study.document().model(), setting));
    return moment;
}

void LessonPanel::setStage(const Stage& stage) {
    StudyDocument& document = m_study.document();
    if (!stage.page.empty() && !m_pages.contains(qt(stage.page)))
        throw InputError("There is no page " + inQuotes(stage.page) + ".");
    const Moment moment = momentOf(stage);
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
    if (!stage.page.empty())
        emit pageWanted(qt(stage.page));
}

void LessonPanel::ask() {
    inStep([this](const LessonStep& step) {
        setStage(step.stage);
        const Review* review = m_study.results().review();
        const auto about = step.about.empty() ? VariableRef() : requireVariable(m_study.document().model(), step.about);
        const auto edits = review != nullptr ? std::span(review->edits) : std::span<const Event>();
        m_quiz = makeQuiz(step.topic, about, m_study.results().scenario(), edits, momentOf(step.stage),
                          momentOf(step.reveal));
        m_revealed = false;

        m_title->setText(qt(m_lesson->title));
        m_place->setText(QString("%1 of %2").arg(m_step + 1).arg(m_lesson->steps.size()));
        m_text->setText(qt(step.text));
        m_question->setText(qt(step.question) + (m_quiz.several ? " Tick all that apply." : ""));
        m_options->offer(m_quiz, m_advance);
        m_verdict->say({});
        m_reasons->clear();
        m_advance->setText("&Reveal");
        m_advance->setFocus();
        m_scroller->verticalScrollBar()->setValue(0);
    });
}

void LessonPanel::reveal() {
    inStep([this](const LessonStep& step) {
        setStage(step.reveal);
        if (const History* history = m_study.results().history(); history != nullptr && step.topic == Topic::Cause)
            emit causesWanted(history->time(momentOf(step.stage).interval));
        std::vector<std::string> right;
        for (const Quiz::Option& option : m_quiz.options)
            if (option.right)
                right.push_back(option.text);
        const bool predicted = m_options->reveal(m_quiz);
        m_revealed = true;
        m_verdict->say((predicted ? "Right: " : "The answer: ") +
                           qt(right.empty() ? "none of them" : joined(right, "; ")) + ".",
                       predicted ? Tone::Information : Tone::Caution);
        m_reasons->setText(qt(joined(m_quiz.reasons, " ") + "\n\n" + step.moral));
        m_advance->setText(m_step + 1 < count(m_lesson->steps) ? "&Next" : "Fi&nish");
        m_advance->setFocus();
    });
}

void LessonPanel::advance() {
    if (!m_lesson)
        return;
    if (!m_revealed) {
        reveal();
    } else if (++m_step < count(m_lesson->steps)) {
        ask();
    } else {
        setStage({});
        stop();
        emit finished(m_path);
    }
}

} // namespace shadowpair
