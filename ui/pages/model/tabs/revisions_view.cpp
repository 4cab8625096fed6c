#include "ui/pages/model/tabs.h"

#include "core/io/historian/time_text.h"
#include "core/present/explore/case_tables.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/form_dialog.h"
#include "ui/common/sorted_table.h"
#include "ui/pages/cases/case_commands.h"

#include <QFileInfo>

namespace shadowpair::pages {
namespace {

class RevisionsView : public Page {
public:
    explicit RevisionsView(Study& study) : Page(study) {
        m_list->setSelectionBehavior(QAbstractItemView::SelectRows);
        m_list->setSelectionMode(QAbstractItemView::SingleSelection);
        connect(m_list, &TableView::reached, this,
                [this](const QModelIndex& index) { choose(m_list->givenRow(index)); });
        setBody(
            down({across({m_add,
                          m_remove,
                          {},
                          button("compareWithFile", "Compare with a file…", [this] { compareWithFile(); })}),
                  {m_list, 1},
                  m_verdict,
                  {m_differences, 3},
                  plainLabel(
                      "Each interval is explained by the revision then in force, and a history's columns overrule any "
                      "revision. The other tabs edit the first model. To try a revision before it goes on line, add "
                      "its file on the Cases page.",
                      LabelStyle::Muted)}));
    }

private:
    std::optional<MissingInput> missingInput() const override { return missingVariables(); }

    void present(Study::Changes changes) override {
        if (!changes.testAnyFlags(Study::Content | Study::Answers))
            return;
        const Controller& model = document().model();
        m_add->setEnabled(results().history() != nullptr);
        m_add->setToolTip(m_add->isEnabled() ? "" : "A revision runs from a time, so it needs a history.");
        present::Table table{{"From", "Revision", "Against the one before"}, {{"the start", "The first model"}}};
        for (int revision = 1; const Revision& later : model.revisions.all())
            table.rows.push_back(
                {Clock().words(later.from), later.name, differencesVerdict(differencesOf(revision++))});
        m_list->setTable(table);
        m_list->fitColumns({2});
        choose(std::clamp(m_chosen, std::min(1, revisionCount(model) - 1), revisionCount(model) - 1));
    }

    std::vector<ModelDifference> differencesOf(int revision) const {
        if (revision == 0)
            return {};
        return differencesBetween(revisionOf(document().shownModel(), revision - 1),
                                  revisionOf(document().shownModel(), revision));
    }

    void choose(int revision) {
        m_chosen = revision;
        m_list->followRow(revision);
        m_remove->setEnabled(revision > 0);
        const std::vector<ModelDifference> differences = differencesOf(revision);
        showDifferences(revision > 0 ? "From the revision before it, " + lowerFirst(differencesVerdict(differences))
                                     : "",
                        differences);
    }

    static std::string lowerFirst(std::string text) { return text.replace(0, 1, lowerCase(text.substr(0, 1))); }

    void showDifferences(const std::string& verdict, std::span<const ModelDifference> differences) {
        m_verdict->setText(qt(verdict));
        m_differences->setTable(differencesTable(differences));
        m_differences->fitColumns({3});
        m_differences->setVisible(!differences.empty());
    }

    void compareWithFile() {
        const QString path = askOpenPaths(this, "Compare with a controller", controllerFilter).value(0);
        if (path.isEmpty())
            return;
        document().attempt([&] {
            Warnings warnings;
            FileHashes hashes;
            const Controller chosen = revisionOf(document().model(), m_chosen);
            const std::vector<ModelDifference> differences =
                differencesBetween(chosen, loadRevisedController(path.toStdString(), {}, chosen, warnings, hashes));
            showDifferences("In " + QFileInfo(path).fileName().toStdString() + ", " +
                                lowerFirst(differencesVerdict(differences)),
                            differences);
            warnOf(warnings);
        });
    }

    void askForRevision() {
        const QString path = askOpenPaths(this, "Add a revision", controllerFilter).value(0);
        if (path.isEmpty() || results().history() == nullptr)
            return;
        auto* dialog = new FormDialog("revisionDialog", "Add a revision",
                                      "When did " + QFileInfo(path).fileName() + " go on line?", this);
        auto* from = dialog->add("revisionFrom", "&From",
                                 new QLineEdit(qt(results().history()->timeWords(timeCursor().interval()))));
        from->selectAll();
        dialog->run("Add", [this, path, from, clock = results().history()->clock] {
            StudyContent revised = document().content();
            const Time time = clock.written(parseUserTime(from->text().toStdString(), clock, revised.import.reading));
            Warnings warnings;
            FileHashes hashes;
            addRevisionFile(revised, path.toStdString(), time, {}, warnings, hashes);
            m_chosen = static_cast<int>(std::ranges::count_if(revised.controller.revisions.all(),
                                                              [&](const Revision& each) { return each.from <= time; }));
            document().edit("adding a revision", [&](StudyContent& content) { content = revised; });
            warnOf(warnings);
        });
    }

    void warnOf(const Warnings& warnings) const {
        if (!warnings.empty())
            emit study().caution(qt(joined(warnings, " ")));
    }

    QPushButton* m_add = button("addRevision", "Add a revision…", [this] { askForRevision(); });
    QPushButton* m_remove = button("removeRevision", "Remove", [this] {
        document().editModel("removing a revision", [&](Controller& model) { removeRevision(model, m_chosen); });
    });
    SortedTable* m_list = elastic(new SortedTable("revisionList", "Revisions"));
    QLabel* m_verdict = named(plainLabel({}, LabelStyle::Strong), "differencesVerdict");
    SortedTable* m_differences = elastic(new SortedTable("modelDifferences", "Differences"));
    int m_chosen = 1;
};

} // namespace

Page* makeRevisionsView(Study& study) {
    return new RevisionsView(study);
}

} // namespace shadowpair::pages
