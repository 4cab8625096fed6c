#include "ui/pages/model/tabs.h"

#include "core/analysis/health.h"
#include "core/present/explore/health_words.h"
#include "ui/common/sorted_table.h"

namespace shadowpair::pages {
namespace {

/// Nearly collinear gains, and variables that do nothing.
class HealthView : public Page {
public:
    explicit HealthView(Study& study) : Page(study) {
        connect(&m_job, &Job::failed, m_blockWords, &QLabel::setText);
        setBody(down({m_blockWords, {m_blocks, 3}, {m_findings, 2}}));
    }

private:
    std::optional<MissingInput> missingInput() const override { return missingVariables(); }

    void present(Study::Changes changes) override {
        const std::shared_ptr<const Run> run = results().review() != nullptr ? results().review()->actual : nullptr;
        if (!changes.testAnyFlags(Study::Content | Study::Answers))
            return;
        m_job.start(
            [model = document().shownModel(), run, now = timeCursor().shownSnapshot().explanation](Progress& progress) {
                return checkHealth(model, run ? &run->analysis : nullptr, now.answered() ? &now : nullptr, progress);
            },
            [this, model = document().shownModel(), overHistory = run != nullptr](const Health& health) {
                showHealth(health, model, overHistory);
            });
    }

    void showHealth(const Health& health, const Controller& controller, bool overHistory) {
        m_blockWords->setText(
            qt(collinearityWords(health)) +
            " Check those gains, and make them exactly collinear if the plant is: the Repair tab can.");
        m_blocks->setTable(collinearBlockTable(health.blocks, controller, overHistory));
        m_blocks->fitColumns({0, 1});
        present::Table findings{{"Other findings"}};
        for (const ModelFinding& finding : health.findings)
            findings.rows.push_back({findingWords(finding, controller)});
        if (findings.rows.empty())
            findings.rows.push_back(
                {"None: every MV has a cost and an effect, every CV can be moved, and every ideal label exists."});
        m_findings->setTable(findings);
        m_findings->fitColumns({0});
    }

    QLabel* m_blockWords = plainLabel();
    SortedTable* m_blocks = new SortedTable("collinearBlocks", "Nearly collinear gains");
    SortedTable* m_findings = new SortedTable("findings", "Findings");
    Job m_job;
};

} // namespace

Page* makeHealthView(Study& study) {
    return new HealthView(study);
}

} // namespace shadowpair::pages
