#include "ui/import/wizard/steps.h"

#include "core/history/tag_proposals.h"
#include "core/io/historian/tag_map_file.h"
#include "ui/common/cell_delegate.h"
#include "ui/common/cell_table.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/layouts.h"
#include "ui/common/table_view.h"
#include "ui/common/theme.h"

#include <fmt/format.h>

#include <QCompleter>
#include <QStringListModel>

namespace shadowpair {
namespace {

constexpr std::array mappedFields{Field::Value, Field::Prediction, Field::Target, Field::Low,
                                  Field::High,  Field::Status,     Field::Cost,   Field::InService};

/// Completes a tag from any part of its name.
class TagDelegate : public CellDelegate {
public:
    explicit TagDelegate(QStringListModel* names) : CellDelegate(names), m_names(names) {}

    QWidget* createEditor(QWidget* parent, const QStyleOptionViewItem&, const QModelIndex&) const override {
        auto* editor = new QLineEdit(parent);
        auto* completer = new QCompleter(m_names, editor);
        completer->setFilterMode(Qt::MatchContains);
        completer->setCaseSensitivity(Qt::CaseInsensitive);
        editor->setCompleter(completer);
        return editor;
    }

private:
    QStringListModel* m_names;
};

/// Maps plant tags to fields: by a pattern for all variables of a kind, or one by one.
class TagStep : public QWidget {
public:
    explicit TagStep(ImportDraft& draft) : m_draft(draft) {
        m_fieldView->makeEditable();
        m_fieldView->setShowGrid(true);
        m_fieldView->setTextElideMode(Qt::ElideLeft); // tags mostly start alike
        m_fieldView->verticalHeader()->show();
        m_fieldView->setItemDelegate(new TagDelegate(m_tagNames));
        connect(m_fields, &CellTable::edited, this, [this](int row, int column, const QString& text) {
            enterExample(signalAt(row, column), std::string(trimmed(text.toStdString())));
        });
        connect(m_fieldView, &TableView::cleared, this, [this](const QModelIndexList& cells) {
            std::vector<std::pair<std::optional<Signal>, std::string>> entries;
            for (const QModelIndex& cell : cells)
                entries.emplace_back(signalAt(cell.row(), cell.column()), "");
            enterTags(entries);
        });
        connect(m_fieldView, &TableView::pasted, this, [this](const QModelIndex& corner, const TextTable& cells) {
            std::vector<std::pair<std::optional<Signal>, std::string>> entries;
            for (int row = 0; row < count(cells); ++row)
                for (int column = 0; column < count(cells[row]); ++column)
                    entries.emplace_back(signalAt(corner.row() + row, corner.column() + column), cells[row][column]);
            enterTags(entries);
        });
        connect(m_fieldView->selectionModel(), &QItemSelectionModel::currentChanged, this, &TagStep::showReason);
        connect(&draft, &ImportDraft::tagsChanged, this, &TagStep::offerPatterns);
        connect(&draft, &ImportDraft::mapChanged, this, &TagStep::showMap);
        setLayout(
            padded(down({plainLabel("Check the proposals. A pattern maps a field for every variable, with {name} for "
                                    "the variable's name. In the table, type one tag as an example for the others, or "
                                    "paste single tags.",
                                    LabelStyle::Muted),
                         {across({makePatternForm(), {m_fieldView, 1}}), 1},
                         m_reason,
                         m_unused})));
    }

private:
    struct PatternRow {
        Kind kind;
        Field field;
        QComboBox* box;
        QLabel* matched;
        QLabel* caption;

        void setVisible(bool shown) const {
            for (QWidget* part : std::initializer_list<QWidget*>{caption, box, matched})
                part->setVisible(shown);
        }
    };

    QWidget* makePatternForm() {
        auto* grid = new QGridLayout;
        grid->setVerticalSpacing(2);
        for (const Kind kind : {Kind::Mv, Kind::Cv, Kind::Ff})
            for (const Field field : m_draft.controller().size(kind) > 0 ? columnsOf(kind) : std::vector<Field>()) {
                const QString label = qt(fmt::format("{} {}", kindName(kind), fieldKey(field)));
                const PatternRow row{kind, field, comboBox("pattern " + label, "Pattern of " + label),
                                     captionLabel({}, LabelStyle::Muted), captionLabel(label)};
                row.box->setEditable(true);
                row.box->setCompleter(nullptr);
                row.box->setInsertPolicy(QComboBox::NoInsert);
                row.box->setFixedWidth(theme::line() * 12);
                row.matched->setMinimumWidth(fontMetrics().horizontalAdvance("000 of 000"));
                connect(row.box, &QComboBox::editTextChanged, this, [this, row] { takePattern(row); });
                grid->addWidget(row.caption, count(m_patterns), 0);
                grid->addWidget(row.box, count(m_patterns), 1);
                grid->addWidget(row.matched, count(m_patterns), 2);
                m_patterns.push_back(row);
            }
        QScrollArea* scroller = scrolling(widgetOf(down({grid, {}})));

        scroller->setFixedWidth(scroller->widget()->sizeHint().width() + theme::line());
        for (const PatternRow& row : m_patterns) // A rarer field's row appears once it has a pattern.
            row.setVisible(std::ranges::count(usualColumnsOf(row.kind), row.field) > 0);
        return scroller;
    }

    void offerPatterns() {
        if (!m_draft.tags())
            return;
        m_tagNames->setStringList(namesOf(m_draft.tags()->tags));
        const std::vector<FoundPattern> found = findPatterns(*m_draft.tags(), m_draft.controller());
        for (const PatternRow& row : m_patterns) {
            QStringList items{""};
            for (const FoundPattern& pattern : found)
                if (pattern.kind == row.kind && items.size() <= 40)
                    items << qt(pattern.pattern);
            setItems(*row.box, items);
        }
    }

    void takePattern(const PatternRow& row) {
        TagMap map = m_draft.import().map;
        std::erase_if(map.patterns, [&](const TagPattern& pattern) {
            return pattern.kind == row.kind && pattern.field == row.field;
        });
        if (row.box->currentText().contains("{name}"))
            map.patterns.push_back({row.kind, row.field, row.box->currentText().trimmed().toStdString()});
        m_draft.setMap(map);
    }

    void showMap() {
        const Controller& controller = m_draft.controller();
        const TagMap& map = m_draft.import().map;
        const Matches& matches = m_draft.matches();
        for (const PatternRow& row : m_patterns) {
            const auto given = std::ranges::find_if(map.patterns, [&](const TagPattern& pattern) {
                return pattern.kind == row.kind && pattern.field == row.field;
            });
            if (given != map.patterns.end())
                row.setVisible(true);
            if (const QSignalBlocker quiet(row.box); !row.box->hasFocus())
                row.box->setEditText(given == map.patterns.end() ? QString() : qt(given->pattern));
            const auto matched = std::ranges::count_if(matches, [&](const auto& match) {
                return match.first.variable.kind == row.kind && match.first.field == row.field;
            });
            row.matched->setText(matched == 0 ? QString()
                                              : QString("%1 of %2").arg(matched).arg(controller.size(row.kind)));
        }
        const std::map<Signal, std::string> reasons = m_draft.proposedByContent();
        std::vector<Heading> headings{{"Variable"}};
        for (const Field field : mappedFields)
            headings.push_back({qt(fieldKey(field))});
        std::vector<CellRow> rows;
        for (const std::string& name : controller.names())
            rows.push_back({{.text = qt(name), .strong = true}});
        rows.push_back({{.text = "Controller on", .strong = true}});
        for (int row = 0; row < count(rows); ++row)
            for (int column = 1; column < count(headings); ++column) {
                const std::optional<Signal> signal = signalAt(row, column);
                Cell& cell =
                    rows[row].emplace_back(Cell{.background = signal ? QColor() : theme::tint(theme::text(), 0.09),
                                                .editable = signal.has_value()});
                const auto asked = signal ? map.tags.find(signalName(*signal, controller)) : map.tags.end();
                if (signal && matches.contains(*signal))
                    cell.text = qt(m_draft.tags()->tags[matches.at(*signal)].name);
                else if (asked != map.tags.end() && !asked->second.empty())
                    cell = {.text = qt(asked->second),
                            .aside = "not found",
                            .background = theme::tint(theme::alarm(), 0.15),
                            .editable = true};
                if (const auto reason = signal ? reasons.find(*signal) : reasons.end(); reason != reasons.end()) {
                    cell.aside = "?";
                    cell.tip = qt("Proposed from its numbers. " + reason->second);
                    cell.background = theme::tint(theme::caution(), 0.18);
                }
            }
        m_fields->setCells(std::move(headings), std::move(rows));
        m_fieldView->hideColumns({0}); // the names head the rows, where they don't scroll away
        m_fieldView->fitColumns({1, 2, 3, 4, 5, 6, 7, 8});
        showReason();

        const std::vector<std::string> unused =
            m_draft.tags() ? unusedTags(*m_draft.tags(), matches) : std::vector<std::string>();
        m_unused->setText(unused.empty()
                              ? QString()
                              : qt(fmt::format("{} not used: {}.", counted(count(unused), "tag"), listed(unused, 10))));
    }

    void showReason() {
        const std::map<Signal, std::string> reasons = m_draft.proposedByContent();
        const QModelIndex cell = m_fieldView->currentIndex();
        const std::optional<Signal> signal = signalAt(cell.row(), cell.column());
        m_reason->setVisible(!reasons.empty());
        if (signal && reasons.contains(*signal))
            m_reason->setText(
                qt(fmt::format("{} is proposed for {}. {}", m_draft.tags()->tags[m_draft.matches().at(*signal)].name,
                               signalName(*signal, m_draft.controller()), reasons.at(*signal))));
        else
            m_reason->setText(
                "Tags marked ? are proposed from how their numbers behave. Select one to see why; type over "
                "it or delete it if it is wrong.");
    }

    std::optional<Signal> signalAt(int row, int column) const {
        const std::vector<VariableRef> variables = m_draft.controller().variables();
        if (row < 0 || row > count(variables) || column < 1 || column > count(mappedFields))
            return {};
        Field field = mappedFields[column - 1];
        if (row == count(variables))
            return field == Field::InService ? std::optional(Signal{Field::ControllerOn}) : std::nullopt;
        field = field == Field::Value && variables[row].kind == Kind::Cv ? Field::Measurement : field;
        return std::ranges::count(usualColumnsOf(variables[row].kind), field) > 0
                   ? std::optional(Signal{field, variables[row]})
                   : std::nullopt;
    }

    void enterExample(const std::optional<Signal>& signal, const std::string& tag) {
        if (!signal || !m_draft.tags())
            return;
        TagMap map = m_draft.import().map;
        mapByExample(*signal, tag, *m_draft.tags(), m_draft.controller(), map);
        m_draft.setMap(map);
    }

    void enterTags(const std::vector<std::pair<std::optional<Signal>, std::string>>& entries) {
        TagMap map = m_draft.import().map;
        for (const auto& [signal, tag] : entries)
            if (signal)
                map.tags[signalName(*signal, m_draft.controller())] = trimmed(tag);
        m_draft.setMap(map);
    }

    ImportDraft& m_draft;
    std::vector<PatternRow> m_patterns;
    QStringListModel* m_tagNames = new QStringListModel(this);
    CellTable* m_fields = new CellTable(this);
    TableView* m_fieldView = new TableView("fieldTags", "The tag of each field", m_fields);
    QLabel* m_reason = named(plainLabel(), "proposalReason", "Why the tag is proposed");
    QLabel* m_unused = plainLabel({}, LabelStyle::Muted);
};

} // namespace

void saveTagMap(QWidget* parent, const ImportDraft& draft) {
    if (const QString path =
            askSavePath(parent, "Save tag map", qt(draft.controller().name) + " tags", "Tag map (*.json)");
        !path.isEmpty())
        writeAtomically(path.toStdString(), tagMapJson(draft.import()));
}

QWidget* makeTagStep(ImportDraft& draft) {
    return new TagStep(draft);
}

} // namespace shadowpair
