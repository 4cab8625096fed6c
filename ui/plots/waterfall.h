#pragma once

#include "ui/plots/figure.h"

#include <QWidget>

namespace shadowpair {

/// A waterfall chart from one target to another, with a bar for each cause.
class Waterfall : public QWidget, public Exportable {
    Q_OBJECT

public:
    struct Step {
        QString words;
        double amount = 0;
        bool uncertain = false;
    };

    Waterfall();

    /// The steps sum to the difference of the targets. The steps past the first few are shown as one.
    void setSteps(Step before, std::vector<Step> steps, Step after);
    const std::vector<Step>& steps() const { return m_steps; }
    Figure figure() override;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    std::vector<Step> shownSteps() const;
    int rowPitch() const;

    Step m_before;
    Step m_after;
    std::vector<Step> m_steps;
};

} // namespace shadowpair
