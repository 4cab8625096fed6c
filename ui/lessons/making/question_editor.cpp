#include "ui/lessons/making/question_editor.h"

#include "core/present/common/naming.h"
#include "ui/common/theme.h"
#include "ui/lessons/playing/staging.h"

#include <QFormLayout>
#include <QScopedValueRollback>

namespace shadowpair::lessons {
namespace {

constexpr std::array offeredTopics{Topic::Cause,   Topic::Direction, Topic::Label,      Topic::ActiveLimits,
                                   Topic::GivenUp, Topic::Blockers,  Topic::Contributor};

std::vector<std::string> linesOf(const QPlainTextEdit& box) {
    return splitAtAny(box.toPlainText().toStdString(), "\n");
}

} // namespace

QuestionEditor::QuestionEditor(const Study& study) : m_study(study), m_form(new QFormLayout) {
    m_kind->addItem("My own question and answers");
    for (const Topic topic : offeredTopics)
        m_kind->addItem(qt(topicWords(topic)));
    m_list->setWordWrap(true);
    m_list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    m_list->setSpacing(2);
    m_about->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    m_text->setPlaceholderText("What the student should know. A tag in {braces} follows View's names.");
    m_right->setPlaceholderText("One on each line");
    m_wrong->setPlaceholderText("One on each line");
    m_moral->setPlaceholderText("What the student should take from it");
    m_form->setSpacing(6);
    m_form->addRow("&Kind", m_kind);
    m_form->addRow("A&bout", m_about);
    m_form->addRow("Sc&ene", m_text);
    m_form->addRow("&Question", m_question);
    m_form->addRow("&Right", m_right);
    m_form->addRow("&Wrong", m_wrong);
    m_form->addRow("Answer", m_answer);
    m_form->addRow("A&fterwards", m_moral);
    for (const auto& [box, lines] :
         {std::pair(m_text, 3), std::pair(m_right, 2), std::pair(m_wrong, 3), std::pair(m_moral, 3)}) {
        box->setTabChangesFocus(true);
        box->setFixedHeight(theme::line() * lines + 12);
        connect(box, &QPlainTextEdit::textChanged, this, &QuestionEditor::takeWords);
    }
    connect(m_question, &QLineEdit::textChanged, this, &QuestionEditor::takeWords);
    connect(m_list, &QListWidget::currentRowChanged, this, &QuestionEditor::showChosen);
    for (const QComboBox* box : {m_kind, m_about})
        connect(box, &QComboBox::activated, this, &QuestionEditor::takeKind);
    setLayout(spaced(across({{down({m_list, makeListButtons()}), 2}, {m_form, 4}}), 12));
    // The height is that of the form with all its rows, so that the dialog keeps its size from question to question.
    setMinimumHeight(m_form->sizeHint().height());
}

QBoxLayout* QuestionEditor::makeListButtons() {
    const auto takeChosen = [this] {
        Draft draft = *chosen();
        m_drafts.erase(m_drafts.begin() + m_list->currentRow());
        return draft;
    };
    return across({button("addQuestion", "&Add",
                          [this] {
                              const VariableRef about = likelySubject({});
                              insert(count(m_drafts), {{}, about, exerciseStep(subject(), {}, about)});
                              m_question->setFocus();
                          }),
                   button("raiseQuestion", "Move &up",
                          [this, takeChosen] {
                              if (const int row = m_list->currentRow(); row > 0)
                                  insert(row - 1, takeChosen());
                          }),
                   button("removeQuestion", "Re&move", [this, takeChosen] {
                       if (const int row = m_list->currentRow(); row >= 0) {
                           takeChosen();
                           showList(std::min(row, count(m_drafts) - 1));
                       }
                   })});
}

ExerciseSubject QuestionEditor::subject() const {
    return {m_incident, m_study.document().model(), *m_study.results().history()};
}

QuestionEditor::Draft* QuestionEditor::chosen() {
    const int row = m_list->currentRow();
    return row >= 0 && row < count(m_drafts) ? &m_drafts[row] : nullptr;
}

Lesson QuestionEditor::startFrom(const Incident& incident) {
    m_incident = incident;
    const Lesson lesson = suggestExercise(subject());
    m_drafts.clear();
    for (const LessonStep& step : lesson.steps) {
        const Draft draft{step.topic, requireVariable(m_study.document().model(), step.about), step};
        try {
            quizOfDraft(draft);
            m_drafts.push_back(draft);
        } catch (const InputError&) {
            continue; // A suggestion that has no answer is not worth offering.
        }
    }
    showList(0);
    return lesson;
}

void QuestionEditor::startFrom(const Incident& incident, const std::vector<LessonStep>& steps) {
    m_incident = incident;
    m_drafts.clear();
    for (const LessonStep& step : steps) {
        const std::string& about = step.hasOwnOptions() ? step.stage.select : step.about;
        const auto topic = step.hasOwnOptions() ? std::nullopt : std::optional(step.topic);
        const VariableRef variable =
            about.empty() ? likelySubject(topic) : requireVariable(m_study.document().model(), about);
        m_drafts.push_back({topic, topic || variable.kind == Kind::Mv ? variable : likelySubject({}), step});
    }
    showList(0);
}

void QuestionEditor::insert(int row, Draft draft) {
    m_drafts.insert(m_drafts.begin() + row, std::move(draft));
    showList(row);
}

void QuestionEditor::showList(int row) {
    const QSignalBlocker quiet(m_list);
    setItemCount(*m_list, count(m_drafts));
    for (int i = 0; i < count(m_drafts); ++i) {
        const std::string& question = m_drafts[i].step.question;
        m_list->item(i)->setText(
            QString::number(i + 1) + ".  " +
            qt(question.empty() ? "A new question" : withShownNames(question, m_study.document())));
    }
    if (row < 0 && !m_drafts.empty())
        return;
    m_list->setCurrentRow(row);
    showChosen();
}

void QuestionEditor::showChosen() {
    const QScopedValueRollback filling(m_filling, true);
    const Draft draft = chosen() != nullptr ? *chosen() : Draft();
    for (QWidget* control :
         std::initializer_list<QWidget*>{m_kind, m_about, m_text, m_question, m_right, m_wrong, m_moral})
        control->setEnabled(chosen() != nullptr);
    const std::optional<Kind> kind = draft.topic ? subjectKind(*draft.topic) : Kind::Mv;
    const Controller& model = m_study.document().model();
    QStringList names;
    for (int index = 0; kind && index < model.size(*kind); ++index)
        names << qt(describedName(model.variable({*kind, index})));
    setItems(*m_about, names);
    m_about->setCurrentIndex(draft.about.index);
    m_kind->setCurrentIndex(
        draft.topic ? static_cast<int>(std::ranges::find(offeredTopics, *draft.topic) - offeredTopics.begin()) + 1 : 0);
    m_text->setPlainText(qt(draft.step.text));
    m_question->setText(qt(draft.step.question));
    m_question->setCursorPosition(0);
    m_right->setPlainText(qt(joined(draft.step.right, "\n")));
    m_wrong->setPlainText(qt(joined(draft.step.wrong, "\n")));
    m_moral->setPlainText(qt(draft.step.moral));
    m_form->setRowVisible(m_about, kind.has_value());
    m_form->setRowVisible(m_right, !draft.topic);
    m_form->setRowVisible(m_wrong, !draft.topic);
    m_form->setRowVisible(m_answer, draft.topic.has_value());
    try {
        m_answer->setText(draft.topic ? qt(quizOfDraft(draft).answer()) + "  (worked out from the history)"
                                      : QString());
    } catch (const InputError& error) {
        m_answer->setText("There is none. " + qt(error.what()));
    }
}

VariableRef QuestionEditor::likelySubject(std::optional<Topic> topic) const {
    if (!topic || subjectKind(*topic) != Kind::Cv)
        return {Kind::Mv, subject().movedMv()};
    if (topic == Topic::Blockers && !m_incident.givenUp.empty() &&
        m_incident.givenUp.front().limit.variable().kind == Kind::Cv)
        return m_incident.givenUp.front().limit.variable();
    const auto paired = std::ranges::find_if(m_incident.mvs, [](const MvShift& shift) { return shift.label.paired(); });
    return paired != m_incident.mvs.end() ? paired->label.variable() : VariableRef{Kind::Cv, 0};
}

/// The instructor's words stay. Only a question that is still as it was suggested is worded anew.
void QuestionEditor::takeKind() {
    Draft* draft = chosen();
    if (draft == nullptr)
        return;
    const LessonStep old = draft->step;
    const bool reworded = old.question != exerciseStep(subject(), draft->topic, draft->about).question;
    const auto topic =
        m_kind->currentIndex() == 0 ? std::nullopt : std::optional(offeredTopics[m_kind->currentIndex() - 1]);
    if (topic && subjectKind(*topic) == Kind::Cv && m_study.document().model().cvs.empty()) {
        showChosen();
        return;
    }
    draft->about = topic == draft->topic ? VariableRef{draft->about.kind, std::max(0, m_about->currentIndex())}
                                         : likelySubject(topic);
    draft->topic = topic;
    draft->step = exerciseStep(subject(), topic, draft->about);
    draft->step.text = old.text;
    draft->step.moral = old.moral;
    draft->step.right = old.right;
    draft->step.wrong = old.wrong;
    if (reworded)
        draft->step.question = old.question;
    showList(m_list->currentRow());
}

void QuestionEditor::takeWords() {
    if (m_filling || chosen() == nullptr)
        return;
    LessonStep& step = chosen()->step;
    step.text = m_text->toPlainText().trimmed().toStdString();
    step.question = m_question->text().trimmed().toStdString();
    step.right = linesOf(*m_right);
    step.wrong = linesOf(*m_wrong);
    step.moral = m_moral->toPlainText().trimmed().toStdString();
    showList(-1);
}

LessonStep QuestionEditor::Draft::finished() const {
    LessonStep asked = step;
    if (topic) {
        asked.right.clear();
        asked.wrong.clear();
    }
    return asked;
}

Quiz QuestionEditor::quizOfDraft(const Draft& draft) const {
    if (!draft.topic)
        checkOwnOptions(draft.step);
    return quizOf(draft.finished(), m_study);
}

std::vector<LessonStep> QuestionEditor::checkedSteps() {
    if (m_drafts.empty())
        throw InputError("Add at least one question.");
    std::vector<LessonStep> steps;
    for (const Draft& draft : m_drafts) {
        try {
            if (draft.step.question.empty())
                throw InputError("Type the question.");
            quizOfDraft(draft);
        } catch (const InputError& error) {
            showList(count(steps));
            throw InputError("Question " + std::to_string(steps.size() + 1) + ": " + error.what());
        }
        steps.push_back(draft.finished());
    }
    return steps;
}

} // namespace shadowpair::lessons
