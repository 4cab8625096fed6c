#include "ui/frame/window/panels.h"

#include "core/analysis/diagnosis.h"
#include "core/pairing/scaling.h"
#include "core/present/common/setting_words.h"
#include "core/present/common/words.h"
#include "core/present/review/cautions.h"
#include "core/present/review/comparison_words.h"
#include "ui/common/layouts.h"
#include "ui/common/marks.h"
#include "ui/common/notice.h"
#include "ui/common/theme.h"
#include "ui/study/edits.h"
#include "ui/study/record_watch.h"
#include "ui/study/study_view.h"

#include <QAction>
#include <QGuiApplication>
#include <QTimer>
#include <QToolButton>
#include <fmt/format.h>

namespace shadowpair::frame {
namespace {

QBoxLayout* commandButtons(const MainWindow& window, const QStringList& names) {
    QBoxLayout* row = spaced(across({}), 0);
    for (const QString& name : names) {
        auto* action = window.findChild<QAction*>(name, Qt::FindDirectChildrenOnly);
        action->setToolTip(action->iconText() + " (" + action->shortcut().toString(QKeySequence::NativeText) + ")");
        auto* tool = named(new QToolButton, name + "Button", action->iconText());
        tool->setDefaultAction(action);
        tool->setAutoRaise(true);
        tool->setFocusPolicy(Qt::NoFocus); // Each command has its own shortcut.
        row->addWidget(tool);
    }
    return row;
}

/// Says what the what-if does to the objective: over the chosen period, or without a history in the one interval.
std::string effectOfWhatIf(Study& study) {
    StudyResults& results = study.results();
    const std::string& currency = study.document().model().currency;
    const bool overPeriod = study.document().data().tags != nullptr;
    if (overPeriod ? results.analysis().running() : study.timeCursor().isSolving())
        return "Working out its effect…";
    if (const IntervalComparison* here = study.timeCursor().whatIf(); here != nullptr && !overPeriod)
        return objectiveChangeWords(here->change, currency);
    const PeriodComparison* both = results.whatIf();
    return both != nullptr
               ? objectiveChangeWords(both->changeOver(study.timeCursor().period()), results.history()->step, currency)
               : "";
}

/// A button that says how well the model fits the record, and leads to the diagnosis. Without a record it hides.
class FitBadge : public StudyView {
public:
    explicit FitBadge(Study& study) : StudyView(study) {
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

    QPushButton* m_button = button("modelFit", "Model fit", [this] { triggerCommand("fit"); });
    RecordWatch m_watch;
    Job m_measuring{Job::Visibility::Quiet};
};

/// Names what is open and gives its status at the cursor. A band below that describes any what-if.
class HeaderBar : public StudyView {
public:
    HeaderBar(Study& study, const MainWindow& window) : StudyView(study) {
        connect(&results().analysis(), &Job::runningChanged, this, [this] { invalidate(Study::Cursor); });
        m_source->setToolTip(
            "Replay solves the LP again from the recorded predictions and limits.\nRecorded takes what "
            "the plant's controller chose.\nReconciled finds the optimum that a rounded or compressed record stands "
            "for.");
        connect(m_source, &QComboBox::activated, this, [this](int choice) {
            document().edit("change of source",
                            [source = m_sources[choice]](StudyContent& content) { content.source = source; });
        });
        m_keep->setToolTip("Makes the settings that the history doesn't record the controller's own.");
        m_whatIf->addControl(m_keep);
        m_whatIf->addControl(button("clearWhatIf", "Clear what-if", [&study] { clearWhatIf(study.document()); }));
        QBoxLayout* line = across({commandButtons(window, {"back", "forward"}),
                                   m_name,
                                   {m_facts, 1},
                                   new FitBadge(study),
                                   m_mark,
                                   m_status,
                                   m_source,
                                   commandButtons(window, {"open", "save", "exportReport", "manual"})});
        line->setContentsMargins(10, 4, 8, 4);
        setLayout(spaced(down({spaced(line, 10), m_whatIf}), 0));
    }

private:
    void refresh(Study::Changes) override {
        const Controller& model = document().shownModel();
        const Snapshot& now = timeCursor().shownSnapshot();
        m_name->setText(m_name->fontMetrics().elidedText(document().title(), Qt::ElideRight, theme::line() * 22));
        std::string facts = fmt::format("{} MV × {} CV", model.mvs.size(), model.cvs.size());
        if (const History* history = results().history())
            facts += "  ·  " + history->timeWords(timeCursor().interval()) + (history->clock.utc ? " UTC" : "");
        offerSources();
        if (m_sources.size() == 1)
            facts += fmt::format("  ·  {}", sourceName(results().scenario().source));
        if (model.normalisation != Normalisation::Least)
            facts += fmt::format("  ·  Π by {}", normalisationName(model.normalisation));
        m_facts->setText(qt(facts));
        m_status->setText(QString(document().content().whatIf().empty() ? "" : "what-if: ") +
                          (timeCursor().isStale() ? "last known: " : "") + qt(statusWords(now)) +
                          (now.answered() && now.explanation.degenerate() ? ", degenerate" : "") +
                          (now.doubt ? ", doubtful" : ""));
        if (timeCursor().isSolving())
            m_status->setText("solving…");
        m_status->setToolTip(now.doubt ? plainTip(qt(doubtfulIntervalWords(*now.doubt, model))) : QString());
        m_mark->setPixmap(markIcon(timeCursor().isStale() ? Mark::Stale : Mark::GivenUp).pixmap(theme::line()));
        m_mark->setVisible(!now.explanation.givenUp.empty());
        describeWhatIf();
    }

    void offerSources() {
        m_sources.clear();
        QStringList names;
        for (const auto& [source, name] : {std::pair(Source::Replay, "Replay"), std::pair(Source::Recorded, "Recorded"),
                                           std::pair(Source::Reconciled, "Reconciled")})
            if (results().review() != nullptr && results().review()->sources.allows(source)) {
                m_sources.push_back(source);
                names << name;
            }
        setItems(*m_source, names);
        m_source->setVisible(m_sources.size() > 1);
        const Source chosen = document().content().source.value_or(results().scenario().source);
        m_source->setCurrentIndex(static_cast<int>(std::ranges::find(m_sources, chosen) - m_sources.begin()));
    }

    void describeWhatIf() {
        const Case& whatIf = document().content().whatIf();
        // The band would push a plot away from under the drag that starts the what-if, so it waits for the drag's end.
        if (!whatIf.empty() && m_whatIf->isHidden() && QGuiApplication::mouseButtons() != Qt::NoButton) {
            QTimer::singleShot(30, this, [this] { invalidate(Study::Content); });
            return;
        }
        m_keep->setVisible(!keepableChanges(document(), results()).empty() || !whatIf.amendments.empty());
        if (whatIf.empty()) {
            m_whatIf->say({});
            return;
        }
        const std::optional<int> shown = document().content().shownCase;
        const std::string effect = effectOfWhatIf(study());
        m_whatIf->say(qt(fmt::format(
            "{}: {}.{}{}{}", shown ? "Case " + inQuotes(document().content().cases[*shown].name) : "What-if",
            listed(whatIfWords(whatIf, document().shownModel(), results().history()), 4),
            results().history() != nullptr ? " A steady-state estimate on the recorded disturbances." : "",
            effect.empty() ? "" : "\n", effect)));
    }

    QLabel* m_name = named(captionLabel({}, LabelStyle::Title), "title");
    QLabel* m_facts = narrowable(captionLabel({}, LabelStyle::Muted));
    QLabel* m_mark = new QLabel;
    QLabel* m_status = named(captionLabel({}, LabelStyle::Strong), "status");
    QComboBox* m_source = comboBox("source", "Source of the active sets");
    std::vector<Source> m_sources; ///< the source that each item of `m_source` stands for
    Notice* m_whatIf = new Notice("whatIf", Tone::WhatIf);
    QPushButton* m_keep = button("keepWhatIf", "Keep in the controller", [this] { keepWhatIf(study()); });
};

} // namespace

QWidget* makeHeaderBar(MainWindow& window) {
    return new HeaderBar(window.study(), window);
}

} // namespace shadowpair::frame
