#include "ui/study/fit_badge.h"

#include "core/analysis/diagnosis.h"
#include "ui/common/layouts.h"
#include "ui/common/marks.h"
#include "ui/study/record_watch.h"
#include "ui/study/study_view.h"

namespace shadowpair {
namespace {

class FitBadge : public StudyView {
public:
    FitBadge(Study& study, const QString& name)
        : StudyView(study), m_button(button(name, "Model fit", [this] { triggerCommand("fit"); })) {
        m_button->setToolTip("The share of intervals in which the model reproduces what the controller did.\n"
                             "Click to see what would explain the rest.");
        m_button->hide();
        setLayout(across({m_button}));
        connect(&m_measuring, &Job::failed, m_button, &QWidget::hide);
    }

private:
    void refresh(Study::Changes) override {
        const Review* review = results().review();
        if (review == nullptr || !review->sources.reconciled) {
            m_measuring.cancel();
            m_watch.forget();
            showFit(review != nullptr && review->agreement ? Fit{review->agreement->compared, review->agreement->agreed}
                                                           : Fit());
        } else if (m_watch.takeChange(study())) {
            m_button->setText("model fits the record: …");
            m_button->show();
            m_measuring.start([run = review->actual](Progress& progress) { return fitOf(run->scenario, progress); },
                              [this](const Fit& fit) { showFit(fit); });
        }
    }

    void showFit(const Fit& fit) {
        constexpr double poorFit = 90; // percent; a right model reaches this on all but the most compressed data
        m_button->setVisible(fit.compared > 0);
        m_button->setIcon(fit.percent() < poorFit ? markIcon(Mark::NotIdeal) : QIcon());
        if (fit.compared > 0)
            m_button->setText("model fits the record: " + qt(formatPercent(fit.percent())) +
                              (fit.testsGains ? "" : ", gains untested"));
    }

    QPushButton* m_button;
    RecordWatch m_watch;
    Job m_measuring{Job::Visibility::Quiet};
};

} // namespace

QWidget* makeFitBadge(Study& study, const QString& name) {
    return new FitBadge(study, name);
}

} // namespace shadowpair
