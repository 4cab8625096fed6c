#include "ui/pages.h"

#include "core/analysis/diagnosis.h"
#include "core/present/common/setting_words.h"
#include "core/present/review/diagnosis_words.h"
#include "ui/common/qt_text.h"
#include "ui/common/sorted_table.h"
#include "ui/common/theme.h"
#include "ui/plots/plot.h"
#include "ui/study/edits.h"
#include "ui/study/record_watch.h"
#include "ui/study/study.h"

#include <QHideEvent>

namespace shadowpair {
namespace {

/// Returns an interval's time in seconds, as the history writes its times, so that an axis in UTC shows those.
double writtenSeconds(double interval, const History& history) {
    if (!std::isfinite(interval))
        return unknown;
    const Time time = history.time(std::clamp(qRound(interval), 0, history.size() - 1));
    return static_cast<double>(history.clock.written(time)) / oneSecond;
}

enum class CurveStyle : std::uint8_t { Dots, Line, OnFile, Proposed };

CurveStyle styleOf(const EvidenceCurve& curve) {
    using enum EvidenceCurve::Meaning;
    switch (curve.meaning) {
    case Recorded:
    case OtherTimes: return CurveStyle::Dots;
    case LowLimit:
    case HighLimit:
    case OnFile: return CurveStyle::OnFile;
    case Proposed: return CurveStyle::Proposed;
    default: return CurveStyle::Line;
    }
}

/// `place` counts the curves of this style before it.
QPen evidencePen(CurveStyle style, int place) {
    // A proposal is drawn broad and pale, since the record lies right on it.
    if (style == CurveStyle::Proposed)
        return {theme::tint(theme::whatIf(), 0.35), 7, Qt::SolidLine, Qt::FlatCap};
    if (style == CurveStyle::OnFile)
        return {theme::category(5), 2, place % 2 == 0 ? Qt::DashLine : Qt::DotLine};
    const std::array colours{theme::accent(),    theme::mutedText(), theme::category(1),
                             theme::category(2), theme::category(3), theme::text()};
    return {colours[place % colours.size()], 1};
}

/// The evidence for a suspect: the record, beside what the model on file has and what is proposed.
class EvidencePlot : public Plot {
public:
    EvidencePlot() : Plot("evidence", "Evidence") {
        addLayer("record", layer("main"));
        // The legend goes above the axes, where it covers nothing.
        plotLayout()->insertRow(0);
        plotLayout()->addElement(0, 0, legend);
        plotLayout()->setRowStretchFactor(0, 0.001);
        plotLayout()->setRowSpacing(0);
        legend->setFillOrder(QCPLayoutGrid::foColumnsFirst);
        legend->setWrap(5);
        legend->setBorderPen(Qt::NoPen);
        legend->setBrush(Qt::NoBrush);
        legend->setMargins({theme::line() * 4, 6, 6, 0});
        legend->setVisible(true);
    }

    void setEvidence(const Suspect& suspect, const Scenario& diagnosed) {
        const SuspectWords words = suspectWords(suspect, diagnosed);
        const bool overTime = words.xTitle.empty();
        clearPlottables();
        m_curves.clear();
        legend->setFont(font());
        setAccessibleDescription(qt(words.title));
        std::map<CurveStyle, int> places;
        for (EvidenceCurve curve : suspect.evidence) {
            if (overTime)
                for (double& x : curve.x)
                    x = writtenSeconds(x, *diagnosed.history);
            addCurve(curve, qt(curveName(curve, diagnosed.model)), places[styleOf(curve)]++);
        }
        xAxis->setLabel(qt(words.xTitle));
        yAxis->setLabel(qt(words.yTitle));
        rescaleAxes();
        xAxis->scaleRange(1.03);
        yAxis->scaleRange(1.12);
        chooseTicks(overTime);
        redraw();
    }

protected:
    void drawContent(QPainter&) override {}
    void applyTheme() override {
        Plot::applyTheme();
        legend->setTextColor(theme::text());
        for (const auto& [curve, drawnAs, place] : m_curves)
            curve->setPen(evidencePen(drawnAs, place));
    }

private:
    void addCurve(const EvidenceCurve& curve, const QString& name, int place) {
        const std::vector<double>& x = curve.x;
        const CurveStyle drawnAs = styleOf(curve);
        // Unlike a graph, a curve keeps its points in the order given. A gap must be in y alone.
        auto* drawn = new QCPCurve(xAxis, yAxis); // the plot owns it
        double lastX = unknown;
        for (int i = 0; i < count(x); ++i) {
            lastX = std::isfinite(x[i]) ? x[i] : lastX;
            if (std::isfinite(lastX))
                drawn->addData(i, lastX, std::isfinite(x[i]) && std::isfinite(curve.y[i]) ? curve.y[i] : unknown);
        }
        drawn->setName(name);
        m_curves.emplace_back(drawn, drawnAs, place);
        if (place == 0 && (drawnAs == CurveStyle::Dots || drawnAs == CurveStyle::Line))
            drawn->setLayer("record");
        if (drawnAs == CurveStyle::Dots) {
            drawn->setLineStyle(QCPCurve::lsNone);
            drawn->setScatterStyle({place == 0 ? QCPScatterStyle::ssDisc : QCPScatterStyle::ssCross, 4.0});
        }
    }

    void chooseTicks(bool overTime) {
        if (!overTime) {
            xAxis->setTicker(QSharedPointer<QCPAxisTicker>::create());
            return;
        }
        const auto ticker = QSharedPointer<QCPAxisTickerDateTime>::create();
        ticker->setDateTimeSpec(Qt::UTC);
        ticker->setDateTimeFormat("d MMM HH:mm");
        xAxis->setTicker(ticker);
    }

    std::vector<std::tuple<QCPCurve*, CurveStyle, int>> m_curves; ///< each with its place among those of its style
};

QString proposalWords(const Suspect& suspect, int most, const Controller& model) {
    std::vector<std::string> words;
    for (const SettingChange& change : suspect.settings)
        words.push_back(scheduledWords(change, model));
    return words.empty() ? "The record doesn't tell which setting to change." : "Proposed: " + qt(listed(words, most));
}

/// The suspects of a diagnosis, with the chosen one's sentence and evidence, to try or accept.
class SuspectView : public QWidget {
public:
    SuspectView(StudyDocument& document, TimeCursor& cursor) : m_document(document), m_cursor(cursor) {
        m_try->setToolTip("Replays the history with this change, as a what-if.");
        m_accept->setToolTip("Changes the study's model. Undo takes it back, and no file changes until you save.");
        m_table->setSelectionBehavior(QAbstractItemView::SelectRows);
        connect(m_table, &TableView::reached, this,
                [this](const QModelIndex& index) { choose(m_table->givenRow(index)); });
        setLayout(down({m_table, m_text, {m_plot, 1}, across({{m_proposal, 1}, m_try, m_accept, m_acceptAll})}));
    }

    void setSuspects(std::vector<Suspect> suspects, Scenario diagnosed) {
        m_suspects = std::move(suspects);
        m_diagnosed = std::move(diagnosed);
        m_chosen = 0;
    }

    /// Redraws for the present theme and what-if, and keeps the chosen suspect.
    void refresh() {
        constexpr int mostRowsInView = 5;
        present::Table table = suspectTable(m_suspects, m_diagnosed);
        for (int row = 0; row < count(m_suspects); ++row)
            table.rows[row].front().aside = isTried(m_suspects[row]) ? "being tried" : "";
        m_table->setTable(table);
        m_table->fitColumns({0});
        m_table->setFixedHeight(m_table->horizontalHeader()->sizeHint().height() + 2 * m_table->frameWidth() +
                                std::min(count(m_suspects), mostRowsInView) *
                                    m_table->verticalHeader()->defaultSectionSize());
        m_acceptAll->setVisible(m_suspects.size() > 1);
        if (m_suspects.empty())
            return;
        m_table->followRow(m_chosen);
        m_table->selectRow(m_table->currentIndex().row());
        showChosen();
    }

private:
    void choose(int suspect) {
        if (suspect < 0)
            return;
        m_chosen = suspect;
        showChosen();
        m_cursor.select(m_suspects[suspect].variable);
    }

    void showChosen() {
        const Suspect& suspect = m_suspects[m_chosen];
        m_text->setText(qt(suspectWords(suspect, m_diagnosed).text));
        m_plot->setEvidence(suspect, m_diagnosed);
        m_proposal->setText(proposalWords(suspect, 2, m_diagnosed.model));
        m_proposal->setToolTip(plainTip(proposalWords(suspect, 20, m_diagnosed.model)));
        m_try->setText(isTried(suspect) ? "Stop trying" : "Try");
        for (QPushButton* act : {m_try, m_accept})
            act->setEnabled(!suspect.settings.empty());
    }

    void acceptAll() {
        std::vector<SettingChange> changes;
        for (const Suspect& suspect : m_suspects)
            std::ranges::copy(suspect.settings, std::back_inserter(changes));
        acceptAmendments(m_document, changes);
    }

    bool isTried(const Suspect& suspect) const {
        return !suspect.settings.empty() &&
               std::ranges::count(m_document.content().whatIf().amendments, suspect.settings.front()) > 0;
    }

    StudyDocument& m_document;
    TimeCursor& m_cursor;
    std::vector<Suspect> m_suspects;
    Scenario m_diagnosed;
    int m_chosen = 0;
    SortedTable* m_table = new SortedTable("suspects", "Likely mismatches");
    QLabel* m_text = named(plainLabel(), "suspectText");
    EvidencePlot* m_plot = new EvidencePlot;
    QLabel* m_proposal = named(plainLabel({}, LabelStyle::Muted), "proposal");
    QPushButton* m_try = button("trySuspect", "Try", [this] {
        tryAmendments(m_document, m_suspects[m_chosen].settings, !isTried(m_suspects[m_chosen]));
    });
    QPushButton* m_accept = button("acceptSuspect", "Accept", [this] {
        acceptAmendments(m_document, std::vector(m_suspects[m_chosen].settings));
    });
    QPushButton* m_acceptAll = button("acceptSuspects", "Accept all", [this] { acceptAll(); });
};

/// Explains why the model doesn't reproduce the record, if it doesn't.
class FitPage : public Page {
public:
    explicit FitPage(Study& study) : Page(study) {
        connect(&m_diagnosing, &Job::failed, this, [this](const QString& message) {
            sayOnly(message.isEmpty() ? "The diagnosis was cancelled." : message);
            m_again->show();
        });
        setBody(m_column);
    }

private:
    std::optional<MissingInput> missingInput() const override {
        if (const auto missing = missingReview())
            return missing;
        const Review& review = *results().review();
        // The last suspects were those of another model, and accepting one twice would scale a gain twice.
        if (!sameAnswers(review.actual->scenario.model, document().model()))
            return MissingInput{"Analysing the history…"};
        if (!review.sources.reconciled)
            return MissingInput{"A diagnosis compares the model with the targets that the controller recorded.\n" +
                                    qt(review.sources.whyNotAllowed(Source::Reconciled)) +
                                    "\nExport the steady-state targets from the historian too, and open that file.",
                                "Open a history…", "openHistory"};
        return {};
    }

    void present(Study::Changes changes) override {
        if (m_watch.takeChange(study()))
            startDiagnosis();
        else if (changes.testFlag(Study::Content))
            m_suspects->refresh();
    }

    void hideEvent(QHideEvent* event) override {
        // No one should wait for a page that they have left. A minimised window carries on.
        if (event->spontaneous() || !m_diagnosing.running())
            return;
        m_diagnosing.cancel();
        m_watch.forget();
        invalidate();
    }

    void startDiagnosis() {
        m_suspects->setSuspects({}, {});
        sayOnly("Comparing the model with the record…");
        m_diagnosing.start(
            [scenario = results().scenario()](Progress& progress) { return diagnose(scenario, progress); },
            [this, scenario = results().scenario()](Diagnosis diagnosis) {
                showDiagnosis(std::move(diagnosis), scenario);
            });
    }

    void showDiagnosis(Diagnosis diagnosis, Scenario diagnosed) {
        sayOnly(qt(diagnosisVerdict(diagnosis)), qt(joined(diagnosisNotes(diagnosis, diagnosed.model), " ")));
        if (diagnosis.suspects.empty())
            return;
        m_suspects->setSuspects(std::move(diagnosis.suspects), std::move(diagnosed));
        showSuspects(true);
        m_suspects->refresh();
    }

    /// Shows a message in the middle of the page, in place of suspects.
    void sayOnly(const QString& verdict, const QString& notes = {}) {
        m_verdict->setText(verdict);
        m_notes->setText(notes);
        m_notes->setVisible(!notes.isEmpty());
        showSuspects(false);
        m_again->hide();
    }

    void showSuspects(bool shown) {
        for (QLabel* label : {m_verdict, m_notes})
            label->setAlignment(shown ? Qt::AlignLeft : Qt::AlignCenter);
        for (const int space : {0, m_column->count() - 1})
            m_column->setStretch(space, shown ? 0 : 1);
        m_suspects->setVisible(shown);
    }

    QLabel* m_verdict = named(plainLabel({}, LabelStyle::Strong), "fitVerdict");
    QLabel* m_notes = named(plainLabel({}, LabelStyle::Muted), "diagnosisNotes");
    QPushButton* m_again = button("diagnoseAgain", "Diagnose", [this] { startDiagnosis(); });
    SuspectView* m_suspects = new SuspectView(document(), timeCursor());
    QBoxLayout* m_column = down({{}, m_verdict, {m_suspects, 1}, m_notes, across({{}, m_again, {}}), {}});
    RecordWatch m_watch;
    Job m_diagnosing;
};

} // namespace

Page* makeFitPage(Study& study) {
    return new FitPage(study);
}

} // namespace shadowpair
