#include "ui/lessons/quiz/answer_list.h"

#include "ui/common/layouts.h"

#include <QApplication>
#include <QButtonGroup>
#include <QKeyEvent>
#include <QRadioButton>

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

AnswerList::AnswerList() {
    setLayout(down({}));
}

void AnswerList::offer(const Quiz& quiz, QWidget* before) {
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

bool AnswerList::reveal(const Quiz& quiz) {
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

} // namespace shadowpair
