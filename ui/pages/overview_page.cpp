#include "ui/pages.h"

#include "core/analysis/incidents.h"
#include "core/present/common/words.h"
#include "core/present/review/incidents.h"
#include "ui/common/cell_table.h"
#include "ui/common/form_dialog.h"
#include "ui/common/table_view.h"
#include "ui/common/theme.h"
#include "ui/plots/time_view.h"
#include "ui/plots/trends.h"

#include <QTextBrowser>

namespace shadowpair {
namespace {

constexpr int mostNumbered = 12;

/// The loss an hour over the whole history, with the costliest incidents numbered as in the list.
class LossPlot : public TimeView {
public:
    explicit LossPlot(Study& study) : TimeView(study, "lossPlot", "The loss over time") {}

protected:
    void refresh(Study::Changes changes) override {
        setMargin(theme::line() * 7 / 2);
        setMinimumHeight(theme::line() * 6);
        if (changes.testFlag(Study::Incidents))
            discardPicture();
        TimeView::refresh(changes);
    }

    QRect dataBox() const override { return TimeView::dataBox().adjusted(0, 0, 0, -theme::line() - 4); }

    void paintData(const Canvas& canvas) override {
        paintTimeAxis(canvas, canvas.scale.box().bottom() + 1);
        if (const IncidentLog* log = results().incidents()) {
            const int heightForBars = canvas.scale.box().height() * 2 / 5;
            paintLoss(canvas, *log, mostNumbered, std::max(1, heightForBars / (canvas.line() + 2)));
            paintDoubt(canvas, results().review()->actual->episodes.doubtful, canvas.scale.box());
        }
    }

    QString tipAt(QPoint, int interval) const override {
        std::vector<std::string> lines{results().history()->timeWords(interval)};
        const IncidentLog* log = results().incidents();
        if (log == nullptr)
            return qt(lines.front());
        if (interval < count(log->loss))
            lines.front() += ": a loss of " + withUnit(log->loss[interval], document().shownModel().currency, 3);
        for (const Incident& incident : log->incidents)
            if (incident.period.contains(interval) && !incident.isApart() && count(lines) <= mostNumbered / 2)
                lines.push_back(incidentCause(incident, document().shownModel()));
        return qt(joined(lines, "\n"));
    }
};

/// The whole history in a few large figures.
class FigureRow : public StudyView {
public:
    explicit FigureRow(Study& study) : StudyView(study) { setLayout(m_row); }

private:
    struct Figure {
        QWidget* tile = nullptr;
        QLabel* value = nullptr;
        QLabel* caption = nullptr;

        /// Hides the tile if the figure is empty.
        void show(const std::string& figure, const std::string& words) const {
            value->setText(qt(figure));
            caption->setText(qt(words));
            tile->setVisible(!figure.empty());
        }
    };

    Figure addFigure(const QString& name, const QString& tip) {
        Figure figure{.value = captionLabel({}, LabelStyle::Title), .caption = captionLabel({}, LabelStyle::Muted)};
        figure.value->setObjectName(name);
        figure.tile = widgetOf(spaced(down({figure.value, figure.caption}), 0));
        figure.tile->setToolTip(tip);
        m_row->addWidget(figure.tile);
        return figure;
    }

    void refresh(Study::Changes changes) override {
        if (results().review() == nullptr || !changes.testAnyFlags(Study::Content | Study::Answers | Study::Incidents))
            return;
        const Run& run = *results().review()->actual;
        const PeriodFigures figures = figuresOf(run, run.analysis.period);
        const std::optional<double> intent = percentOnIntent(run.whole, document().model());
        const IncidentLog* log = results().incidents();
        const std::string unit = moneyUnit(document().model().currency);
        const bool totalling = log == nullptr || (log->basis.replayed && !log->total);
        m_loss.show(totalling ? "…" : totalLossWords(*log, document().model()),
                    "lost in " + hoursWords(figures.hours) + (unit.empty() ? "" : ", " + unit));
        const int losses = log != nullptr ? countIncidents(*log, log->period).incidents : 0;
        m_incidents.show(log != nullptr ? std::to_string(losses) : "…", losses == 1 ? "incident" : "incidents");
        m_on.show(formatPercent(figures.onPercent), "controller on");
        m_intent.show(intent ? formatPercent(*intent) : "", "on intent");
        m_givenUp.show(figures.givenUpHours > 0 ? hoursWords(figures.givenUpHours) : "none", "given up");
    }

    QBoxLayout* m_row = spaced(across({}), theme::line() * 2);
    Figure m_loss = addFigure("totalLoss", "The rise in the objective, with every loss put back at once.\n"
                                           "It is a steady-state estimate on the recorded disturbances.");
    Figure m_incidents =
        addFigure("incidentCount", "Stretches in which one cause kept the controller from what it would "
                                   "otherwise have done.");
    Figure m_on = addFigure("timeOn", "The share of the history in which the controller was on.");
    Figure m_intent =
        addFigure("timeOnIntent", "The share of the MVs' time in which they did what they were meant to.");
    Figure m_givenUp = addFigure("timeGivenUp", "The time in which any limit was given up.");
};

QString storyParagraph(const std::string& text, const QString& style = {}) {
    if (text.empty())
        return {};
    return "<p style='margin:0 0 4px 0;" + style + "'>" + qt(text).toHtmlEscaped().replace('\n', "<br>") + "</p>";
}

/// One incident's story, with the user's name and note for it, beside its trends.
class IncidentDetails : public QWidget {
public:
    explicit IncidentDetails(Study& study) : m_study(study) {
        m_story->setFrameShape(QFrame::NoFrame);
        m_story->setTabChangesFocus(true);
        setLayout(across(
            {{down({{m_story, 1}, across({button("nameIncident", "Name and note…", [this] { askForNote(); }), {}})}),
              2},
             {m_trends, 3}}));
    }

    void setIncident(const Incident& incident) {
        m_incident = incident;
        QString html;
        if (const IncidentNote* note = noteOf(incident, m_study.document().content().incidentNotes)) {
            html += storyParagraph(note->name, "font-weight:bold");
            html += storyParagraph(note->note, "font-style:italic");
        }
        const IncidentStory story =
            storyOfIncident(incident, m_study.document().shownModel(), *m_study.results().history());
        html += storyParagraph(incidentCause(incident, m_study.document().shownModel()) + ": " + story.circumstances);
        html += storyParagraph(story.cost);
        for (const std::vector<std::string>* sentences : {&story.giveUps, &story.shifts})
            for (const std::string& sentence : *sentences)
                html += storyParagraph(sentence);
        for (const std::string& caution : story.cautions)
            html += storyParagraph(caution, "color:" + theme::mutedText().name());
        m_story->setHtml(html);
        // The trends include what came before and after, for the eye to compare.
        const int around = std::max(10, incident.period.length() / 3);
        m_trends->setView(Period{incident.period.first - around, incident.period.end + around});
        m_trends->setMargin(theme::line() * 4);
    }

    void askForNote() {
        const IncidentNote* known = noteOf(m_incident, m_study.document().content().incidentNotes);
        auto* dialog = new FormDialog("incidentDialog", "Name the incident",
                                      "Both are saved in the study, and stand in its report.", window());
        auto* name = dialog->add("incidentName", "&Name", new QLineEdit(known != nullptr ? qt(known->name) : ""));
        name->setPlaceholderText(qt(incidentCause(m_incident, m_study.document().shownModel())));
        auto* note = dialog->add("incidentNote", "N&ote", new QPlainTextEdit(known != nullptr ? qt(known->note) : ""));
        dialog->run("Save", [this, incident = m_incident, name, note] {
            m_study.document().edit("Name an incident", [&](StudyContent& content) {
                setNote(content.incidentNotes, incident, name->text().trimmed().toStdString(),
                        note->toPlainText().trimmed().toStdString());
            });
        });
    }

private:
    Study& m_study;
    Incident m_incident;
    QTextBrowser* m_story = elastic(named(new QTextBrowser, "incidentStory", "The incident's story"));
    Trends* m_trends = elastic(new Trends(m_study));
};

constexpr int whatColumn = 2;

QString remarkOn(const IncidentLog* log, bool searching, bool inMoney) {
    if (log == nullptr)
        return searching ? "Looking for incidents…" : "The search for incidents was stopped.";
    std::vector<std::string> sentences;
    if (!log->incidents.empty())
        sentences = {"Click an incident for its story.", costingWords(*log)};
    else if (log->basis.replayed)
        sentences = {"No incidents: no edit or disturbance kept the controller from what it would otherwise have done. "
                     "A setting that stood throughout, or that the model lacks, is no incident: Pairings, Sweeps and "
                     "Model fit tell of those."};
    std::ranges::move(warningsAbout(*log), std::back_inserter(sentences));
    if (!inMoney && log->total && !log->incidents.empty())
        sentences.emplace_back("For costs in money, give a currency such as $/h on the Model page.");
    std::erase(sentences, std::string());
    return qt(joined(sentences, " "));
}

/// Shows what went wrong in a history, and what it cost.
class OverviewPage : public Page {
public:
    explicit OverviewPage(Study& study) : Page(study) {
        m_list->setSelectionBehavior(QAbstractItemView::SelectRows);
        m_list->setSelectionMode(QAbstractItemView::SingleSelection);
        connect(m_list, &TableView::reached, this, [this](const QModelIndex& index) { choose(index.row()); });
        connect(m_list, &TableView::activated, this, [this](const QModelIndex& index) {
            const bool wasOpen = m_details->isVisible();
            choose(index.row());
            if (wasOpen && m_rows[index.row()])
                m_details->askForNote();
        });
        m_splitter->addWidget(widgetOf(spaced(down({m_plotTitle, {new LossPlot(study), 1}}), 0)));
        m_splitter->addWidget(m_list);
        m_splitter->addWidget(m_details);
        m_details->hide();
        m_splitter->setSizes({1000, 1700, 0});
        setBody(down({across({new FigureRow(study),
                              {},
                              button("overviewReport", "Report…", [this] { triggerCommand("exportReport"); })}),
                      {m_splitter, 1},
                      across({{m_remark, 1}, m_searchAgain})}));
    }

private:
    std::optional<MissingInput> missingInput() const override { return missingReview(); }

    void present(Study::Changes changes) override {
        results().wantIncidents();
        // A report covers the period, so an incident stays chosen only while the period is its own.
        if (std::exchange(m_periodOfChosen, timeCursor().period()) != timeCursor().period() && m_chosen &&
            !changes.testFlag(Study::Answers)) {
            m_chosen.reset();
            presentChoice();
        }
        if (changes.testAnyFlags(Study::Content | Study::Answers | Study::Incidents)) {
            presentList();
            presentChoice();
        }
    }

    void presentList() {
        const IncidentLog* log = results().incidents();
        const Controller& model = document().shownModel();
        const std::string& currency = model.currency;
        const int firstApart = log != nullptr ? countIncidents(*log, log->period).incidents : 0;
        std::vector<CellRow> rows;
        m_rows.clear();
        for (int k = 0; log != nullptr && k < count(log->incidents); ++k) {
            if (k == firstApart) {
                rows.push_back({{}, {}, {.text = qt(apartHeading), .strong = true}});
                m_rows.emplace_back();
            }
            const Incident& incident = log->incidents[k];
            if (incident.minor && !m_showsMinor) {
                if (k + 1 == firstApart) {
                    rows.push_back(windowRow(minorIncidentsRow(*log, model).cells()));
                    rows.back()[whatColumn].tip = "Click to list them.";
                    m_rows.emplace_back(k);
                }
                continue;
            }
            const IncidentRow row = incidentRow(incident, k, noteOf(incident, document().content().incidentNotes),
                                                model, *results().history());
            rows.push_back(windowRow(row.cells()));
            rows.back()[whatColumn].exact = qt(row.what.line());
            m_rows.emplace_back(k);
        }
        m_cells->setCells(windowHeadings(incidentHeadings(model)), std::move(rows));
        m_list->verticalHeader()->setDefaultSectionSize(theme::line() * 5 / 2);
        m_list->fitColumns({whatColumn});
        m_plotTitle->setText(qt(currency.empty() ? "Loss, in the objective's units" : "Loss, " + currency));
        const bool searching = results().incidentSearch().running();
        m_remark->setText(remarkOn(log, searching, moneyUnit(currency).empty()));
        m_searchAgain->setVisible(!searching && (log == nullptr || (!log->total && log->basis.replayed)));
    }

    void presentChoice() {
        const auto row = std::ranges::find_if(m_rows, [&](std::optional<int> k) {
            return k && m_chosen == std::pair(results().incidents()->incidents[*k].input,
                                              results().incidents()->incidents[*k].onset);
        });
        const bool opens = row != m_rows.end() && m_details->isHidden();
        m_details->setVisible(row != m_rows.end());
        if (row == m_rows.end()) {
            m_list->clearSelection();
            return;
        }
        if (opens) // This comes first, since a story that is set in a pane of no height scrolls past its first line.
            m_splitter->setSizes({600, 1000, 1400});
        m_details->setIncident(results().incidents()->incidents[row->value_or(0)]);
        m_list->selectRow(static_cast<int>(row - m_rows.begin()));
    }

    void choose(int row) {
        const std::optional<int> k = m_rows[row];
        if (!k || results().incidents() == nullptr)
            return;
        const Incident incident = results().incidents()->incidents[*k];
        if (incident.minor && !std::exchange(m_showsMinor, true)) {
            presentList();
            presentChoice();
            return;
        }
        m_chosen.reset();
        timeCursor().setPeriod(incident.period);
        timeCursor().moveTo(incident.typical);
        timeCursor().select(incident.lead());
        m_chosen = {incident.input, incident.onset};
        m_periodOfChosen = timeCursor().period();
        presentChoice();
    }

    QLabel* m_plotTitle = captionLabel({}, LabelStyle::Muted);
    QSplitter* m_splitter = named(verticalSplitter(), "overviewParts", "Loss, incidents and story");
    CellTable* m_cells = new CellTable(this);
    TableView* m_list = new TableView("incidents", "Incidents", m_cells);
    QLabel* m_remark = named(plainLabel({}, LabelStyle::Muted), "incidentRemark");
    QPushButton* m_searchAgain = button("findIncidents", "Find incidents", [this] {
        results().wantIncidents(true);
        invalidate(Study::Incidents);
    });
    IncidentDetails* m_details = new IncidentDetails(study());
    std::vector<std::optional<int>> m_rows; ///< the incident in each row; none for a heading
    bool m_showsMinor = false;
    /// The chosen incident goes by its input and onset, which outlast a new search.
    std::optional<std::pair<std::string, Time>> m_chosen;
    Period m_periodOfChosen;
};

} // namespace

Page* makeOverviewPage(Study& study) {
    return new OverviewPage(study);
}

} // namespace shadowpair
