#include "ui/pages.h"

#include "core/analysis/health.h"
#include "ui/common/cell_table.h"
#include "ui/common/table_view.h"
#include "ui/pages/matrix_views.h"
#include "ui/pages/model/tabs.h"
#include "ui/study/edits.h"
#include "ui/study/study.h"

#include <fmt/format.h>

#include <QAbstractTableModel>
#include <QFormLayout>
#include <QTabWidget>
#include <QTimer>

namespace shadowpair {
namespace {

std::optional<double> typedGain(std::string_view text) {
    return trimmed(text).empty() ? 0 : parseTypedNumber(text);
}

/// The model's gains, editable: a row for each CV, a column for each MV and then each FF.
class GainsTable : public QAbstractTableModel {
public:
    GainsTable(Study& study, QObject* parent) : QAbstractTableModel(parent), m_study(study) {}

    /// Takes up the study's model.
    void reload() {
        const bool reshaped = !sameVariables(m_shown, m_study.document().model());
        if (reshaped)
            beginResetModel();
        m_shown = m_study.document().model();
        m_inputs = m_shown.inputs();
        if (reshaped)
            endResetModel();
        else if (rowCount() > 0 && columnCount() > 0)
            emit dataChanged(index(0, 0), index(rowCount() - 1, columnCount() - 1));
    }

    /// A table with names is matched by them; a bare block goes in at the corner.
    void paste(const QModelIndex& corner, const TextTable& cells) {
        if (cells.size() > 1 && cells.front().size() > 1 &&
            !std::ranges::all_of(cells.front(), [](const std::string& cell) { return typedGain(cell).has_value(); })) {
            pasteWholeTable(m_study, cells);
            return;
        }
        m_study.document().editModel("edit of gains", [&](Controller& controller) {
            for (int down = 0; down < count(cells); ++down)
                for (int along = 0; along < count(cells[down]); ++along) {
                    const int cv = std::max(0, corner.row()) + down;
                    const int input = std::max(0, corner.column()) + along;
                    if (cv >= rowCount() || input >= columnCount())
                        throw InputError(
                            "The pasted cells reach past the table. Paste them with their names to add variables.");
                    const auto gain = typedGain(cells[down][along]);
                    if (!gain)
                        throw InputError(fmt::format("The gain of {} on {} must be a number, not {}.",
                                                     controller.variable(m_inputs[input]).name, controller.cvs[cv].name,
                                                     inQuotes(cells[down][along])));
                    controller.gain(cv, m_inputs[input]) = *gain;
                }
        });
    }

    void clear(const QModelIndexList& cells) {
        m_study.document().editModel("clearing gains", [&](Controller& controller) {
            for (const QModelIndex& cell : cells)
                controller.gain(cell.row(), m_inputs[cell.column()]) = 0;
        });
    }

    /// Measuring every gain of a large model would take seconds, so its columns are as wide as any gain needs.
    bool hasEvenColumns() const { return rowCount() * columnCount() > 4000; }

    int rowCount(const QModelIndex& parent = {}) const override { return parent.isValid() ? 0 : count(m_shown.cvs); }

    int columnCount(const QModelIndex& parent = {}) const override { return parent.isValid() ? 0 : count(m_inputs); }

    QVariant data(const QModelIndex& index, int role) const override {
        if (!index.isValid())
            return {};
        const Cv& cv = m_shown.cvs[index.row()];
        const Variable& input = m_shown.variable(m_inputs[index.column()]);
        const double gain = m_shown.gain(index.row(), m_inputs[index.column()]);
        switch (role) {
        case Qt::DisplayRole: return gain == 0 ? "·" : qt(formatNumber(gain, 5));
        case Qt::EditRole:
        case CopyRole: return qt(exactNumber(gain));
        case Qt::ToolTipRole:
            return plainTip(
                qt(fmt::format("{} on {}: {}", input.name, cv.name, withUnit(gain, unitRatio(cv, input), 8))));
        case WidestRole: return hasEvenColumns() ? "-0.00012345" : "";
        case Qt::TextAlignmentRole: return static_cast<int>(Qt::AlignRight | Qt::AlignVCenter);
        case Qt::BackgroundRole: return gain == 0 ? QVariant() : QVariant(theme::diverging(gain < 0 ? -0.05 : 0.05));
        default: return {};
        }
    }

    QVariant headerData(int section, Qt::Orientation orientation, int role) const override {
        const bool isCv = orientation == Qt::Vertical;
        if (section < 0 || section >= (isCv ? rowCount() : columnCount()))
            return {};
        const VariableRef ref = isCv ? VariableRef{Kind::Cv, section} : m_inputs[section];
        const Variable& variable = m_shown.variable(ref);
        if (role == Qt::ToolTipRole)
            return plainTip(qt(fmt::format("{} {} {}", kindName(ref.kind), variable.name, variable.description)));
        if (role == Qt::ForegroundRole && ref.kind == Kind::Ff)
            return theme::mutedText();
        return role == Qt::DisplayRole ? QVariant(qt(variable.name)) : QVariant();
    }

    Qt::ItemFlags flags(const QModelIndex& index) const override {
        return QAbstractTableModel::flags(index) | (index.isValid() ? Qt::ItemIsEditable : Qt::NoItemFlags);
    }

    bool setData(const QModelIndex& index, const QVariant& value, int role) override {
        if (!index.isValid() || role != Qt::EditRole)
            return false;
        paste(index, {{value.toString().toStdString()}});
        return true;
    }

private:
    Study& m_study;
    Controller m_shown;
    std::vector<VariableRef> m_inputs;
};

HeatmapData scaledGains(const Controller& controller) {
    HeatmapData data{namesOf(controller.cvs), namesOf(controller.mvs), gainsPerTypicalMove(controller)};
    shadeByShare(data, data.values, Shading::ByRow);
    return data;
}

/// The controller's gains, the checks of them, and its name.
class ModelPage : public Page {
public:
    explicit ModelPage(Study& study) : Page(study) {
        m_gainsView->makeEditable();
        m_gainsView->setShowGrid(true);
        m_gainsView->setAlternatingRowColors(false);
        m_gainsView->verticalHeader()->show();
        connect(m_gainsView, &TableView::pasted, m_gains, &GainsTable::paste);
        connect(m_gainsView, &TableView::cleared, m_gains, &GainsTable::clear);
        connect(m_gainsView, &TableView::reached, this,
                [this](const QModelIndex& index) { timeCursor().select(document().model().inputs()[index.column()]); });
        connect(m_heatmap, &Heatmap::chosen, this,
                [this](MatrixCell cell) { timeCursor().select(VariableRef{Kind::Mv, cell.column}); });

        const auto addTab = [this](const QString& title, QWidget* content, const QString& legend) {
            m_tabs->addTab(widgetOf(padded(down({{content, 1}, plainLabel(legend, LabelStyle::Muted)}), 4)), title);
        };
        addTab("Gains", m_gainsView,
               "The steady-state change of each CV (rows) for one unit of each input (columns: MVs, then FFs). Type a "
               "gain, or paste a block or a table with names from a spreadsheet.");
        addTab(
            "Heatmap", m_heatmap,
            "Each gain times its MV's typical move (else a tenth of its range, else 1), coloured within each CV. Blue "
            "lowers the CV and orange raises it. Ctrl and the wheel zoom.");
        pages::addGainChecks(*m_tabs, study);
        m_tabs->addTab(pages::makeIntentView(study), "Design intent");
        m_tabs->addTab(pages::makeRevisionsView(study), "Revisions");
        m_tabs->addTab(named(makeFitPage(study), "fitPage", "Model fit"), "Fit");
        m_tabs->addTab(makeAboutTab(), "Name and currency");
        connect(
            &study, &Study::replaced, this,
            [this] {
                // Something was opened, and it did not ask for the fit.
                if (document().undoStack().count() == 0 && !findChild<Page*>("fitPage")->isVisible())
                    m_tabs->setCurrentIndex(0);
            },
            Qt::QueuedConnection);
        setBody(down({m_tabs}));
    }

private:
    void present(Study::Changes changes) override {
        if (changes.testFlag(Study::Content))
            presentModel();
        if (changes.testFlag(Study::Selection))
            QTimer::singleShot(0, this, &ModelPage::revealSelection);
    }

    /// Brings the selected input's column into view, or the selected CV's row.
    void revealSelection() {
        const auto selected = timeCursor().selection();
        if (!selected)
            return;
        const bool isCv = selected->kind == Kind::Cv;
        const int column = selected->index + (selected->kind == Kind::Ff ? count(document().model().mvs) : 0);
        m_gainsView->scrollTo(isCv ? m_gains->index(selected->index, std::max(0, m_gainsView->columnAt(0)))
                                   : m_gains->index(std::max(0, m_gainsView->rowAt(0)), column));
    }

    void presentModel() {
        const Controller& model = document().model();
        m_gains->reload();
        m_gainsView->horizontalHeader()->setResizeContentsPrecision(m_gains->hasEvenColumns() ? 1 : mostCvs);
        m_gainsView->fitColumns();
        m_heatmap->setData(scaledGains(document().shownModel()));
        m_name->setText(qt(model.name));
        m_currency->setText(qt(model.currency));
        m_interval->setText(qt(exactNumber(model.intervalSeconds)));
        if (const QSignalBlocker quiet(m_notes); m_notes->toPlainText() != qt(model.notes))
            m_notes->setPlainText(qt(model.notes));
    }

    QWidget* makeAboutTab() {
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

    void enterAbout() {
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

    QTabWidget* m_tabs = named(new QTabWidget, "modelTabs", "Model");
    GainsTable* m_gains = new GainsTable(study(), this);
    TableView* m_gainsView = new TableView("gainsTable", "Gains", m_gains);
    Heatmap* m_heatmap = new Heatmap("gainsHeatmap", "Scaled gains");
    QLineEdit* m_name = named(new QLineEdit, "controllerName", "Name");
    QLineEdit* m_currency = named(new QLineEdit, "currency", "Currency");
    QLineEdit* m_interval = named(new QLineEdit, "intervalSeconds", "Interval in seconds");
    QPlainTextEdit* m_notes = named(new QPlainTextEdit, "notes", "Notes");
    int m_notesGesture = newGesture();
};

} // namespace

Page* makeModelPage(Study& study) {
    return new ModelPage(study);
}

} // namespace shadowpair
