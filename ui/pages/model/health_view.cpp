#include "ui/pages/model/health_view.h"

#include "core/present/health_words.h"
#include "ui/common/layouts.h"
#include "ui/common/qt_text.h"
#include "ui/common/sorted_table.h"

#include <QLabel>

namespace shadowpair::pages {

HealthView::HealthView(Study& study)
    : Page(study),
      m_blockWords(plainLabel()),
      m_blocks(new SortedTable("collinearBlocks", "Nearly collinear gains")),
      m_findings(new SortedTable("findings", "Findings")) {
    connect(&m_job, &Job::failed, m_blockWords, &QLabel::setText);
    setBody(down({m_blockWords, {m_blocks, 3}, {m_findings, 2}}));
}

void HealthView::present(Study::Changes changes) {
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

void HealthView::showHealth(const Health& health, const Controller& controller, bool overHistory) {
    m_blockWords->setText(qt(collinearityWords(health)) +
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

} // namespace shadowpair::pages
