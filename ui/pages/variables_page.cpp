#include "ui/pages.h"

#include "core/controller/validation.h"
#include "ui/common/table_view.h"
#include "ui/pages/variables/variable_cells.h"
#include "ui/pages/variables/variable_table.h"
#include "ui/study/edits.h"

#include <array>

namespace shadowpair {

using namespace pages;

namespace {

/// A switch for each subcontroller, as it stands at the cursor.
class SubcontrollerRow : public StudyView {
public:
    explicit SubcontrollerRow(Study& study) : StudyView(study) {
        setLayout(across({captionLabel("Subcontrollers on"), {m_list, 1}}));
        connect(m_list, &QListWidget::itemChanged, this, [this, &study](const QListWidgetItem* item) {
            const SettingChange change{Signal::switchOf(item->text().toStdString()), item->checkState() == Qt::Checked};
            document().edit("switching " + item->text(),
                            [&](StudyContent& content) { applySetting(study.results(), content, change); });
            invalidate(Study::Cursor); // a refused edit puts the tick back
        });
    }

private:
    void refresh(Study::Changes) override {
        const std::vector<std::string> names = document().model().subcontrollers();
        const QSignalBlocker notAnEdit(m_list);
        setItemCount(*m_list, count(names));
        for (int i = 0; i < count(names); ++i) {
            const bool off = timeCursor().snapshot().controller.switchedOff.contains(names[i]);
            const bool supposed = off != timeCursor().snapshotWithoutWhatIf().controller.switchedOff.contains(names[i]);
            m_list->item(i)->setText(qt(names[i]));
            m_list->item(i)->setCheckState(off ? Qt::Unchecked : Qt::Checked);
            m_list->item(i)->setBackground(supposed ? QBrush(theme::tint(theme::whatIf(), 0.35)) : QBrush());
        }
        m_list->setFixedHeight((theme::line() + 8) * (names.size() > 6 ? 2 : 1) + 6);
    }

    QListWidget* m_list = flowingList("subcontrollers", "Subcontrollers that are on");
};

constexpr std::array tableKinds{Kind::Mv, Kind::Ff, Kind::Cv};

VariableRef addNumbered(Controller& controller, Kind kind) {
    const auto after = [&](Kind other) { return controller.size(other) + (other == kind ? 1 : 0); };
    checkSize(after(Kind::Mv), after(Kind::Ff), after(Kind::Cv));
    int number = after(kind);
    const auto name = [&] { return std::string(kindName(kind)) + std::to_string(number); };
    while (controller.find(name()))
        ++number;
    return controller.add(kind, name());
}

QString adviceFor(const StudyDocument& document, const TimeCursor& cursor) {
    const Controller& model = document.model();
    if (model.mvs.empty() || model.cvs.empty())
        return "Add MVs and CVs, or paste a table with name and kind columns from a spreadsheet. Gains are entered on "
               "the Model page.";
    if (std::ranges::all_of(model.gains.cells(), [](double gain) { return gain == 0; }))
        return "Every gain is 0 so far. Enter the gains on the Model page.";
    if (lacksCosts(cursor.snapshot().controller))
        return "No MV has a cost yet. Mark the inputs that are disturbances with \"Make it an FF\", then enter costs "
               "and limits, paste them from a spreadsheet, or open a .ccf or a variables table.";
    return {};
}

/// The settings and results of every variable, in tables that can be edited.
class VariablesPage : public Page {
public:
    explicit VariablesPage(Study& study) : Page(study) {
        QBoxLayout* tools = across({});
        for (const Kind kind : tableKinds) {
            addSection(kind);
            tools->addWidget(
                button("add" + qt(kindName(kind)), "Add " + qt(kindName(kind)), [this, kind] { addVariable(kind); }));
        }
        m_everySetting->setToolTip(
            "Adds the columns that nothing uses yet: descriptions, step limits, design intent, engineering limits,\n"
            "external targets, wind-up, subcontrollers, transforms, and the costs of CVs.");
        connect(m_everySetting, &QCheckBox::toggled, this, &VariablesPage::revealSiteSettings);
        setBody(down(
            {across({tools, m_remove, m_switch, {}, m_everySetting}), m_advice, m_subcontrollers, {m_splitter, 1}}));
    }

private:
    struct Section {
        CellTable* cells = nullptr;
        TableView* view = nullptr;
        std::vector<VariableColumn> columns;
    };
    struct Entry {
        int row = 0;
        int column = 0;
        std::string text;
    };

    void present(Study::Changes changes) override {
        const auto selected = timeCursor().selection();
        for (const Kind kind : tableKinds) {
            if (changes.testAnyFlags(Study::Content | Study::Cursor))
                fillSection(kind, changes);
            TableView* view = section(kind).view;
            if (!selected || selected->kind != kind)
                view->clearSelection();
            else if (view->currentIndex().row() != selected->index || !view->selectionModel()->hasSelection())
                view->setCurrentIndex(
                    view->model()->index(selected->index, std::max(0, view->currentIndex().column())));
        }
        shareHeight();
        m_subcontrollers->setVisible(!document().model().subcontrollers().empty());
        m_remove->setEnabled(selected.has_value());
        m_switch->setEnabled(selected && selected->kind != Kind::Cv);
        m_switch->setText(selected && selected->kind == Kind::Ff ? "Make it an MV" : "Make it an FF");
        m_advice->say(adviceFor(document(), timeCursor()));
    }

    void addSection(Kind kind) {
        auto* cells = new CellTable(this);
        auto* view = new VariableTable(qt(lowerCase(kindName(kind))) + "Table", qt(kindName(kind)) + "s", cells);
        section(kind) = {cells, view};
        view->makeEditable();
        m_splitter->addWidget(view);
        connect(cells, &CellTable::edited, this, [this, kind](int row, int column, const QString& text) {
            enter(kind, {{row, column, text.toStdString()}});
        });
        connect(view, &TableView::reached, this,
                [this, kind](const QModelIndex& index) { timeCursor().select(VariableRef{kind, index.row()}); });
        connect(view, &TableView::pasted, this,
                [this, kind](const QModelIndex& corner, const TextTable& table) { paste(kind, corner, table); });
        connect(view, &TableView::cleared, this, [this, kind](const QModelIndexList& indexes) {
            std::vector<Entry> entries;
            for (const QModelIndex& index : indexes)
                if (index.column() > 0)
                    entries.push_back({index.row(), index.column()});
            enter(kind, entries);
        });
    }

    void fillSection(Kind kind, Study::Changes changes) {
        auto& [cells, view, columns] = section(kind);
        const auto before = std::exchange(columns, variableColumns(study(), kind, m_everySetting->isChecked()));
        std::vector<CellRow> rows(document().model().size(kind));
        for (int i = 0; i < count(rows); ++i) {
            rows[i] = variableRow(document(), timeCursor(), {kind, i}, columns);
            if (kind == Kind::Ff) // This table is too narrow to scroll.
                continue;
            // The first column stays in view, so it has the description too.
            Cell& tag = rows[i].front();
            tag.exact = tag.text;
            tag.aside = fontMetrics().elidedText(qt(document().model().variable({kind, i}).description), Qt::ElideRight,
                                                 theme::line() * 12);
        }
        std::vector<Heading> headings;
        for (const VariableColumn column : columns)
            headings.push_back(variableHeading(kind, column));
        headings.front().text = qt(kindName(kind));
        cells->setCells(std::move(headings), std::move(rows));
        if (changes.testFlag(Study::Content) || columns != before)
            view->fitColumns(columns.back() == VariableColumn(Field::Description) ? std::vector{count(columns) - 1}
                                                                                  : std::vector<int>());
    }

    void revealSiteSettings() {
        invalidate(Study::Content);
        for (const Kind kind : {Kind::Mv, Kind::Cv}) {
            const auto& [cells, view, columns] = section(kind);
            const auto target = std::ranges::find(columns, VariableColumn(Field::ExternalTarget));
            if (m_everySetting->isChecked())
                view->scrollTo(cells->index(std::max(0, view->rowAt(0)), static_cast<int>(target - columns.begin())));
        }
    }

    void shareHeight() {
        const Controller& model = document().model();
        const std::array sizes{count(model.mvs), count(model.ffs), count(model.cvs)};
        if (std::exchange(m_sizes, sizes) == sizes)
            return;
        section(Kind::Ff).view->setVisible(!model.ffs.empty());
        const auto share = [](int rows, int most) { return 1000 * (std::min(rows, most) + 2); };
        m_splitter->setSizes({share(sizes[0], 12), share(sizes[1], 3), share(sizes[2], 13)});
    }

    /// Makes the entries as one step of undo. Rows past the last add variables.
    void enter(Kind kind, const std::vector<Entry>& entries) {
        const std::vector<VariableColumn> columns = section(kind).columns;
        document().edit("edit of " + qt(kindName(kind)) + "s", [&](StudyContent& content) {
            for (const auto& [row, column, text] : entries) {
                const Field* field = column < count(columns) ? std::get_if<Field>(&columns[column]) : nullptr;
                if (field == nullptr)
                    continue;
                while (row >= content.controller.size(kind))
                    addNumbered(content.controller, kind);
                const VariableRef variable{kind, row};
                try {
                    const FieldValue value = parseField(*field, text, typedMarkOf(text));
                    if (*field == Field::Name)
                        content.controller.rename(variable, std::string(trimmed(text)));
                    else
                        applySetting(results(), content, {{*field, variable}, value});
                } catch (const InputError& error) {
                    throw InputError(content.controller.variable(variable).name + ": " + error.cause());
                }
            }
        });
    }

    void paste(Kind kind, const QModelIndex& corner, const TextTable& cells) {
        const auto headsNames = [](const std::string& cell) { return findField(trimmed(cell)) == Field::Name; };
        if (cells.size() > 1 && std::ranges::any_of(cells.front(), headsNames)) {
            pasteWholeTable(study(), cells);
            return;
        }
        // Our own copy of the whole table goes back where it came from.
        const bool ownCopy = cells.size() > 1 && cells.front().size() == section(kind).columns.size() &&
                             cells.front().front() == kindName(kind);
        const int top = ownCopy ? -1 : std::max(0, corner.row());
        const int left = ownCopy ? 0 : std::max(0, corner.column());
        std::vector<Entry> entries;
        for (int row = ownCopy ? 1 : 0; row < count(cells); ++row)
            for (int column = 0; column < count(cells[row]); ++column)
                entries.push_back({top + row, left + column, cells[row][column]});
        enter(kind, entries);
    }

    void addVariable(Kind kind) {
        VariableRef added;
        if (!document().editModel("adding a variable",
                                  [&](Controller& controller) { added = addNumbered(controller, kind); }))
            return;
        timeCursor().select(added);
        section(kind).view->setFocus();
    }

    void removeSelected() {
        if (const auto selected = timeCursor().selection()) {
            timeCursor().select({});
            document().editModel("removing " + qt(document().model().variable(*selected).name),
                                 [&](Controller& controller) { controller.remove(*selected); });
        }
    }

    void switchSelected() {
        std::optional<VariableRef> input = timeCursor().selection();
        if (input && document().editModel("switching MV and FF",
                                          [&](Controller& controller) { input = controller.switchInputKind(*input); }))
            timeCursor().select(input);
    }

    Section& section(Kind kind) { return m_sections[static_cast<std::size_t>(kind)]; }

    std::array<Section, 3> m_sections;
    std::array<int, 3> m_sizes{-1, -1, -1};
    QSplitter* m_splitter = verticalSplitter();
    QPushButton* m_remove = button("removeVariable", "Remove", [this] { removeSelected(); });
    QPushButton* m_switch = button("switchKind", {}, [this] { switchSelected(); });
    QCheckBox* m_everySetting = named(new QCheckBox("All settings"), "siteSettings", "Show all settings");
    QWidget* m_subcontrollers = new SubcontrollerRow(study());
    Notice* m_advice = new Notice("variablesAdvice", Tone::Information);
};

} // namespace

Page* makeVariablesPage(Study& study) {
    return new VariablesPage(study);
}

} // namespace shadowpair
