#include "ui/pages/model_page.h"

#include "core/analysis/health.h"
#include "ui/common/layouts.h"
#include "ui/common/qt_text.h"
#include "ui/common/table_view.h"
#include "ui/pages/model/gains_table.h"
#include "ui/pages/model/health_view.h"
#include "ui/pages/model/relative_gain_view.h"
#include "ui/pages/model/repair_view.h"
#include "ui/plots/heatmap.h"
#include "ui/study/edits.h"

#include <QFormLayout>
#include <QHeaderView>
#include <QLabel>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QTabWidget>

namespace shadowpair {

using namespace pages;

namespace {

HeatmapData scaledGains(const Controller& controller) {
    HeatmapData data{.values = gainsPerTypicalMove(controller)};
    data.columns = namesOf(controller.mvs);
    data.rows = namesOf(controller.cvs);
    data.shades = shadesOf(data.values, Shading::ByRow);
    data.scale = shareScale();
    return data;
}

} // namespace

ModelPage::ModelPage(Study& study)
    : Page(study),
      m_tabs(named(new QTabWidget, "modelTabs", "Model")),
      m_gains(new GainsTable(study, this)),
      m_gainsView(new TableView("gainsTable", "Gains", m_gains)),
      m_heatmap(new Heatmap("gainsHeatmap", "Scaled gains")),
      m_name(named(new QLineEdit, "controllerName", "Name")),
      m_currency(named(new QLineEdit, "currency", "Currency")),
      m_interval(named(new QLineEdit, "intervalSeconds", "Interval in seconds")),
      m_notes(named(new QPlainTextEdit, "notes", "Notes")),
      m_notesGesture(newGesture()) {
    m_gainsView->makeEditable();
    m_gainsView->setShowGrid(true);
    m_gainsView->setAlternatingRowColors(false);
    m_gainsView->verticalHeader()->show();
    connect(m_gainsView, &TableView::pasted, m_gains, &GainsTable::paste);
    connect(m_gainsView, &TableView::cleared, m_gains, &GainsTable::clear);
    connect(m_gainsView, &TableView::reached, this, [&study](const QModelIndex& index) {
        study.timeCursor().select(study.document().model().inputs()[index.column()]);
    });
    connect(m_heatmap, &Heatmap::chosen, this,
            [&study](MatrixCell cell) { study.timeCursor().select(VariableRef{Kind::Mv, cell.column}); });

    const auto addTab = [this](const QString& title, QWidget* content, const QString& legend) {
        m_tabs->addTab(widgetOf(padded(down({{content, 1}, plainLabel(legend, LabelStyle::Muted)}), 4)), title);
    };
    addTab("Gains", m_gainsView,
           "The steady-state change of each CV (rows) for one unit of each input (columns: MVs, then FFs). Type a "
           "gain, or paste a block or a table with names from a spreadsheet.");
    addTab("Heatmap", m_heatmap,
           "Each gain times its MV's typical move (else a tenth of its range, else 1), coloured within each CV. Blue "
           "lowers the CV and orange raises it. Ctrl and the wheel zoom.");
    for (const auto& [title, view] :
         std::array<std::pair<const char*, Page*>, 3>{{{"Health", new HealthView(study)},
                                                       {"Relative gains", new RelativeGainView(study)},
                                                       {"Repair", new RepairView(study)}}}) {
        connect(view, &Page::actionWanted, this, &Page::actionWanted);
        m_tabs->addTab(view, title);
    }
    m_tabs->addTab(makeAboutTab(), "Name and currency");
    connect(
        &study, &Study::replaced, this,
        [this, &study] {
            if (study.document().undoStack().count() == 0) // something was opened
                m_tabs->setCurrentIndex(0);
        },
        Qt::QueuedConnection);
    setBody(down({m_tabs}));
}

QWidget* ModelPage::makeAboutTab() {
    auto* form = new QFormLayout;
    form->addRow("Name", m_name);
    form->addRow("Currency of the costs", m_currency);
    form->addRow("Interval in seconds", m_interval);
    form->addRow("Notes", m_notes);
    m_currency->setPlaceholderText("A rate, such as $/h or EUR/d, for costs in money");
    m_notes->setTabChangesFocus(true);
    for (const QLineEdit* line : {m_name, m_currency, m_interval})
        connect(line, &QLineEdit::editingFinished, this, &ModelPage::enterAbout);
    connect(m_notes, &QPlainTextEdit::textChanged, this, [this] {
        document().edit(
            "edit of the notes",
            [&](StudyContent& content) { content.controller.notes = m_notes->toPlainText().toStdString(); },
            m_notesGesture);
    });
    return widgetOf(form);
}

void ModelPage::enterAbout() {
    if (!m_name->isModified() && !m_currency->isModified() && !m_interval->isModified())
        return;
    document().editModel("edit of the controller", [&](Controller& controller) {
        controller.name = m_name->text().toStdString();
        controller.currency = m_currency->text().toStdString();
        const auto seconds = parseTypedNumber(m_interval->text().toStdString());
        if (!seconds)
            throw InputError("The interval must be a number of seconds.");
        controller.intervalSeconds = *seconds;
    });
    invalidate(Study::Content);
}

void ModelPage::present(Study::Changes changes) {
    if (!changes.testFlag(Study::Content))
        return;
    const Controller& model = document().model();
    m_gains->reload();
    m_gainsView->fitColumns();
    m_heatmap->setData(scaledGains(document().shownModel()));
    m_name->setText(qt(model.name));
    m_currency->setText(qt(model.currency));
    m_interval->setText(qt(exactNumber(model.intervalSeconds)));
    if (const QSignalBlocker quiet(m_notes); m_notes->toPlainText() != qt(model.notes))
        m_notes->setPlainText(qt(model.notes));
}

} // namespace shadowpair
