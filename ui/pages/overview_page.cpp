#include "ui/pages.h"

#include "core/analysis/incidents.h"
#include "core/present/common/words.h"
#include "core/present/review/incidents.h"
#include "ui/common/cell_table.h"
#include "ui/common/form_dialog.h"
#include "ui/common/table_view.h"
#include "ui/common/theme.h"
#include "ui/pages/overview/figures.h"
#include "ui/plots/time_view.h"
#include "ui/plots/trends.h"

#include <QTabWidget>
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

/// One incident's story, with the user's name and note for it, beside its trends.
class IncidentDetails : public QWidget {
public:
    IncidentDetails(Study& study, const std::function<void()>& makeExercise) : m_study(study) {
        m_story->setFrameShape(QFrame::NoFrame);
        m_story->setTabChangesFocus(true);
        setLayout(across({{down({{m_story, 1},
                                 across({button("nameIncident", "Name, note and class…", [this] { askForNote(); }),
                                         button("incidentExercise", "Make an exercise…", makeExercise),
                                         {}})}),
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
        for (const std::vector<std::string>* sentences : {&story.shifts, &story.giveUps})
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
                                      "All three are saved in the study, and stand in its report.", window());
        auto* name = dialog->add("incidentName", "&Name", new QLineEdit(known != nullptr ? qt(known->name) : ""));
        name->setPlaceholderText(qt(incidentCause(m_incident, m_study.document().shownModel())));
        auto* note = dialog->add("incidentNote", "N&ote", new QPlainTextEdit(known != nullptr ? qt(known->note) : ""));
        auto* classes = dialog->add("incidentClass", "&Class", new QComboBox);
        for (const std::string_view word : incidentClassNames)
            classes->addItem(qt(capitalised(std::string(word))));
        classes->setCurrentIndex(static_cast<int>(classOf(m_incident, known)));
        dialog->run("Save", [this, incident = m_incident, name, note, classes] {
            m_study.document().edit("Name an incident", [&](StudyContent& content) {
                setNote(content.incidentNotes, incident, name->text().trimmed().toStdString(),
                        note->toPlainText().trimmed().toStdString(),
                        static_cast<IncidentClass>(classes->currentIndex()));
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

QString remarkOn(const IncidentLog* log, bool searching, const StudyContent& content) {
    if (log == nullptr)
        return searching ? "Looking for incidents…" : "The search for incidents was stopped.";
    std::vector<std::string> sentences;
    if (!log->incidents.empty())
        sentences = {classTotalsWords(*log, content.incidentNotes, content.controller), costingWords(*log),
                     notCostedWords(log->basis)};
    else if (log->basis.replayed)
        sentences = {"No incidents: no edit or disturbance kept the controller from what it would otherwise have done. "
                     "A setting that stood throughout, or that the model lacks, is no incident: Constraints and "
                     "Model fit tell of those."};
    std::ranges::move(warningsAbout(log->basis), std::back_inserter(sentences));
    if (!moneyUnit(content.controller.currency).empty() && log->total && !log->incidents.empty())
        sentences.emplace_back("For costs in money, give a currency such as $/h on the Model page.");
    return qt(paragraphOf(sentences));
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
        m_splitter->addWidget(widgetOf(across(
            {{spaced(down({m_plotTitle, {new LossPlot(study), 1}}), 2), 11}, {pages::makeCostliestLimits(study), 9}})));
        m_tabs->setDocumentMode(true);
        m_tabs->addTab(m_list, "What went wrong");
        m_tabs->addTab(pages::makeKpiTable(study), "KPIs");
        m_splitter->addWidget(m_tabs);
        m_splitter->addWidget(m_details);
        m_details->hide();
        m_splitter->setSizes({1100, 1600, 0});
        setBody(down({across({{pages::makeFigureRow(study), 1},
                              button("overviewReport", "Report…", [this] { triggerCommand("prepareReport"); })}),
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
        const int firstApart = log != nullptr ? countIncidents(*log, log->period).aboveHeading() : 0;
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
        m_remark->setText(remarkOn(log, searching, document().content()));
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
            m_splitter->setSizes({550, 1150, 1300});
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

    QLabel* m_plotTitle = captionLabel({}, LabelStyle::Strong);
    QSplitter* m_splitter = named(verticalSplitter(), "overviewParts", "Loss, incidents and story");
    QTabWidget* m_tabs = named(new QTabWidget, "overviewTabs", "Incidents or KPIs");
    CellTable* m_cells = new CellTable(this);
    TableView* m_list = new TableView("incidents", "Incidents", m_cells);
    QLabel* m_remark = named(plainLabel({}, LabelStyle::Muted), "incidentRemark");
    QPushButton* m_searchAgain = button("findIncidents", "Find incidents", [this] {
        results().wantIncidents(true);
        invalidate(Study::Incidents);
    });
    IncidentDetails* m_details = new IncidentDetails(study(), [this] { triggerCommand("makeExercise"); });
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
