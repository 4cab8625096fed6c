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
            const bool compared = review != nullptr && review->agreement;
            showShare(compared ? review->agreement->agreed : 0, compared ? review->agreement->compared : 0);
        } else if (m_watch.takeChange(study())) {
            m_button->setText("model fits the record: …");
            m_button->show();
            m_measuring.start([run = review->actual](Progress& progress) { return fitOf(run->scenario, progress); },
                              [this](Fit fit) { showShare(fit.agreed, fit.compared); });
        }
    }

    void showShare(int agreed, int compared) {
        constexpr double poorFit = 90; // percent; a right model reaches this on all but the most compressed data
        m_button->setVisible(compared > 0);
        m_button->setIcon(compared > 0 && Fit{compared, agreed}.percent() < poorFit ? markIcon(Mark::NotIdeal)
                                                                                    : QIcon());
        if (compared > 0)
            m_button->setText("model fits the record: " + qt(formatPercent(Fit{compared, agreed}.percent())));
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
