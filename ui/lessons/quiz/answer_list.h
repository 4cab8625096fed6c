#pragma once

#include "core/present/explore/quiz.h"

#include <QWidget>

class QAbstractButton;
class QLabel;

namespace shadowpair {

/// A quiz's options, to choose one of or to tick.
class AnswerList : public QWidget {
    Q_OBJECT

public:
    AnswerList();

    /// Tab goes from `before` to the first option.
    void offer(const Quiz& quiz, QWidget* before);
    /// Marks the right options and any wrong choice, and returns whether the choice was just the right ones.
    bool reveal(const Quiz& quiz);

private:
    std::vector<std::pair<QAbstractButton*, QLabel*>> m_rows;
};

} // namespace shadowpair
