#include "ui/pages.h"

#include "core/io/study/case_table.h"
#include "core/present/explore/case_tables.h"
#include "core/present/review/basis_words.h"
#include "ui/common/cell_table.h"
#include "ui/common/table_view.h"
#include "ui/pages/cases/case_commands.h"

#include <QApplication>
#include <QClipboard>

namespace shadowpair {
namespace {

/// Shows the study's cases side by side: a column for each, with its settings above its results.
class CasesPage : public Page {
public:
    explicit CasesPage(Study& study) : Page(study) {
        m_view->makeEditable();
        m_view->setAlternatingRowColors(false);
        m_view->setShowGrid(true);
        connect(m_cells, &CellTable::edited, this,
                [this](int row, int column, const QString& text) { enter(row, column, {{text.toStdString()}}); });
        connect(m_view, &TableView::pasted, this, &CasesPage::paste);
        connect(m_view, &TableView::cleared, this, &CasesPage::clear);
        connect(m_view, &TableView::reached, this, &CasesPage::reach);
        connect(m_view->horizontalHeader(), &QHeaderView::sectionClicked, this, [this](int column) { choose(column); });
        connect(m_view->horizontalHeader(), &QHeaderView::sectionDoubleClicked, m_rename, &QPushButton::click);
        connect(m_scope, &QComboBox::activated, this, [this] { invalidate(); });
        connect(&m_job, &Job::failed, this, [this](const QString& message) {
            m_remark->setText(message.isEmpty() ? "The work was stopped." : message);
            m_compared.reset();
        });
        connect(&study, &Study::replaced, this, [this] {
            m_job.cancel();
            m_compared.reset();
            m_summaries.clear();
        });
        m_paste->setToolTip("Copy a table from a spreadsheet first, with a column for each case and a row for each "
                            "setting, such as Feed.high.");
        m_fromFile->setToolTip("See what another revision of the controller would do, before it goes on line.");
        setBody(down({across({button("newCase", "New case", [this] { add({}); }), m_paste, m_fromFile, {}, m_scope}),
                      {m_view, 1},
                      across({m_chosenName, m_change, m_rename, m_duplicate, m_remove, {}, m_show}),
                      m_remark}));
    }

private:
    /// The first column has the titles, and the second the base.
    static constexpr int firstCaseColumn = 2;

    /// What the results depend on.
    struct Inputs {
        Controller model;
        std::vector<NamedCase> cases;
        std::shared_ptr<const Run> run;
        Period period;
        bool overPeriod = false;

        bool operator==(const Inputs&) const = default;
    };

    std::optional<MissingInput> missingInput() const override {
        if (const auto missing = missingVariables())
            return missing;
        return document().data().tags ? missingReview() : std::nullopt;
    }

    void present(Study::Changes) override {
        const bool hasHistory = results().review() != nullptr;
        m_scope->setVisible(hasHistory);
        const bool overPeriod = hasHistory && m_scope->currentIndex() == 0;
        const int cursor = timeCursor().interval();
        Inputs inputs{document().model(), document().content().allCases(),
                      hasHistory ? results().review()->actual : nullptr,
                      overPeriod ? timeCursor().period() : Period{cursor, cursor + 1}, overPeriod};
        if (inputs != m_compared) {
            m_compared = inputs;
            m_outdated = true;
            m_job.start(
                [inputs, actual = results().scenario()](Progress& progress) {
                    return inputs.overPeriod ? compareCasesOver(actual, inputs.cases, inputs.period, progress)
                                             : compareCasesAt(actual, inputs.cases, inputs.period.first, progress);
                },
                [this](std::vector<CaseSummary> summaries) {
                    m_summaries = std::move(summaries);
                    m_outdated = false;
                    invalidate(Study::Answers);
                });
        }
        showTable(inputs.cases);
    }

    void showTable(const std::vector<NamedCase>& cases) {
        m_settings = settingsOfCases(cases);
        const present::Table settings = caseSettingsTable(
            m_settings, cases, withNaming(timeCursor().snapshotWithoutWhatIf().controller, document().naming()),
            results().history());
        std::vector<CellRow> rows = windowRows(settings);
        for (int row = 0; row < count(rows); ++row)
            for (int column = 1; column < count(rows[row]); ++column) {
                Cell& cell = rows[row][column];
                cell.editable = column >= firstCaseColumn && row < count(m_settings.keys);
                cell.muted = column < firstCaseColumn;
                cell.background = theme::tint(theme::whatIf(), cell.strong ? 0.22 : 0.05);
            }
        if (m_summaries.size() == cases.size() + 1 &&
            (m_summaries.front().mvs.empty() || m_summaries.front().mvs.size() == document().model().mvs.size()))
            addResults(rows);
        std::vector<Heading> headings = windowHeadings(settings.headings);
        headings.front().text.clear();
        if (const auto shown = shownColumn(); shown >= firstCaseColumn)
            headings[shown].text += " (shown)";
        m_cells->setCells(std::move(headings), std::move(rows));
        m_view->fitColumns();
        choose(m_chosen);
        if (cases.empty())
            m_remark->setText("A case is a named what-if. Add one to see it beside the base, or paste a table of cases "
                              "from a spreadsheet.");
        else if (!m_outdated)
            m_remark->setText(qt(paragraphOf(caseRemarks(m_summaries))));
    }

    void addResults(std::vector<CellRow>& rows) const {
        for (CellRow& row : windowRows(caseResultsTable(m_summaries, document().shownModel()))) {
            for (Cell& cell : row) {
                cell.background = cell.strong && !m_outdated ? theme::tint(theme::accent(), 0.16) : QColor();
                cell.muted = m_outdated;
            }
            rows.push_back(std::move(row));
        }
    }

    int caseCount() const { return count(document().content().allCases()); }

    int shownColumn() const {
        const StudyContent& content = document().content();
        return firstCaseColumn + content.shownCase.value_or(content.unnamedCase.empty() ? -1 : count(content.cases));
    }

    std::optional<int> chosenCase() const {
        return m_chosen >= firstCaseColumn ? std::optional(m_chosen - firstCaseColumn) : std::nullopt;
    }

    void choose(int column) {
        m_chosen = std::clamp(column, firstCaseColumn - 1, firstCaseColumn + caseCount() - 1);
        const std::optional<int> index = chosenCase();
        const QString name = index ? qt(document().content().allCases()[*index].name) : "Base";
        m_chosenName->setText(fontMetrics().elidedText(name, Qt::ElideRight, 10 * theme::line()) + ":");
        for (QPushButton* control : {m_change, m_rename, m_duplicate, m_remove})
            control->setEnabled(index.has_value());
        m_show->setEnabled(m_chosen != shownColumn());
    }

    void reach(const QModelIndex& index) {
        if (index.column() > 0)
            choose(index.column());
        const int mv = index.row() - (m_cells->rowCount() - count(document().model().mvs));
        if (mv >= 0 && index.row() >= count(m_settings.keys) + 1)
            timeCursor().select(VariableRef{Kind::Mv, mv});
    }

    void add(std::optional<int> original) {
        if (!pages::addCopyOfCase(document(), original))
            return;
        choose(firstCaseColumn + count(document().content().cases) - 1);
        if (!original)
            m_change->click();
    }

    /// Puts a block of values into the settings' cells. A blank leaves the setting as it is in the base.
    void enter(int top, int left, const TextTable& block) {
        const std::vector<Signal> keys = m_settings.keys;
        document().edit("edit of a case", [&](StudyContent& content) {
            for (int down = 0; down < count(block); ++down)
                for (int along = 0; along < count(block[down]); ++along) {
                    const int index = left + along - firstCaseColumn;
                    if (top + down >= count(keys) || index < 0 || index >= caseCount())
                        throw InputError("The pasted cells reach past the cases' settings. Paste them with the names "
                                         "of the cases and settings.");
                    Case& settings = content.caseAt(index);
                    if (const std::string& text = block[down][along]; trimmed(text).empty())
                        settings.unset(keys[top + down]);
                    else
                        settings.set(parseTypedSetting(keys[top + down], text));
                }
        });
    }

    void paste(const QModelIndex& corner, const TextTable& block) {
        const auto isValue = [](const std::string& cell) {
            return trimmed(cell).empty() || parseTypedNumber(withPlainSign(cell));
        };
        if (corner.isValid() && !block.empty() &&
            (std::ranges::all_of(block.front(), isValue) || (block.size() == 1 && block.front().size() == 1)))
            enter(corner.row(), corner.column(), block);
        else
            pages::pasteCases(document(), block);
    }

    void clear(const QModelIndexList& cells) {
        const std::vector<Signal> keys = m_settings.keys;
        document().edit("edit of a case", [&](StudyContent& content) {
            for (const QModelIndex& cell : cells)
                if (const int index = cell.column() - firstCaseColumn; index >= 0 && cell.row() < count(keys))
                    content.caseAt(index).unset(keys[cell.row()]);
        });
    }

    CellTable* m_cells = new CellTable(this);
    TableView* m_view = new TableView("casesTable", "Cases", m_cells);
    QComboBox* m_scope =
        comboBox("caseScope", "What the cases are compared over", {"Over the period", "At the cursor"});
    QPushButton* m_paste = button("pasteCases", "Paste cases", [this] {
        pages::pasteCases(document(), splitTable(QApplication::clipboard()->text().toStdString(), '\t'));
    });
    QPushButton* m_fromFile =
        button("caseFromFile", "From a controller file…", [this] { pages::askForCaseFile(study(), this); });
    QLabel* m_chosenName = named(captionLabel({}, LabelStyle::Strong), "chosenCase");
    QPushButton* m_change = button("changeCase", "Change a setting…",
                                   [this] { pages::askForCaseSetting(study(), chosenCase().value_or(0), this); });
    QPushButton* m_rename =
        button("renameCase", "Rename…", [this] { pages::askForCaseName(document(), chosenCase().value_or(0), this); });
    QPushButton* m_duplicate = button("duplicateCase", "Duplicate", [this] { add(chosenCase()); });
    QPushButton* m_remove =
        button("removeCase", "Remove", [this] { pages::removeCase(document(), chosenCase().value_or(0)); });
    QPushButton* m_show =
        button("showCase", "Show on all pages", [this] { pages::showCase(document(), chosenCase()); });
    QLabel* m_remark = named(plainLabel({}, LabelStyle::Muted), "casesRemark");

    int m_chosen = firstCaseColumn; ///< the column that the buttons act on
    CaseSettings m_settings;
    std::optional<Inputs> m_compared; ///< what the results are of, or soon will be
    std::vector<CaseSummary> m_summaries;
    bool m_outdated = true;
    Job m_job;
};

} // namespace

Page* makeCasesPage(Study& study) {
    return new CasesPage(study);
}

} // namespace shadowpair
