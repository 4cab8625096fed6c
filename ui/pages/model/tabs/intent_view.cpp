#include "ui/pages/model/tabs.h"

#include "core/present/explore/intent_words.h"
#include "ui/common/sorted_table.h"

namespace shadowpair::pages {
namespace {

class IntentView : public Page {
public:
    explicit IntentView(Study& study) : Page(study) {
        connect(m_costs, &TableView::reached, this, [this](const QModelIndex& index) {
            timeCursor().select(m_check.costs[m_costs->givenRow(index)].variable);
        });
        connect(&m_job, &Job::failed, this,
                [this](const QString& message) { clear(message.isEmpty() ? "The check was stopped." : message); });
        connect(&study, &Study::replaced, this, [this] { clear("Checking the costs…"); });
        setBody(down(
            {m_verdict,
             m_reasons,
             {m_costs, 1},
             plainLabel("The check uses the costs and gains at the cursor, with any what-if. The Geometry page draws "
                        "the same ranges for two costs at once.",
                        LabelStyle::Muted)}));
    }

private:
    std::optional<MissingInput> missingInput() const override {
        if (const auto missing = missingVariables())
            return missing;
        if (std::ranges::all_of(timeCursor().snapshot().controller.mvs, [](const Mv& mv) { return mv.ideal.empty(); }))
            return MissingInput{
                "No MV has a design intent yet. Give each the constraint that it is designed to be on, and this "
                "tab says whether the costs agree.",
                "Go to Pairings", "pairings"};
        return {};
    }

    void present(Study::Changes changes) override {
        if (!changes.testAnyFlags(Study::Content | Study::Cursor))
            return;
        const Snapshot& now = timeCursor().shownSnapshot();
        const auto controller = std::make_shared<const Controller>(now.controller);
        m_job.startIfSlow(
            document().isLarge(),
            [controller, labels = now.explanation.pairing.labels](Progress&) {
                return checkIntent(*controller, labels);
            },
            [this, controller](IntentCheck check) { showCheck(std::move(check), *controller); });
    }

    void clear(const QString& why) {
        m_job.cancel();
        m_verdict->setText(why);
        m_reasons->hide();
        m_costs->setTable({});
    }

    void showCheck(IntentCheck check, const Controller& controller) {
        constexpr int mostReasons = 6;
        m_check = std::move(check);
        std::vector<std::string> sentences = intentSentences(m_check, controller);
        m_verdict->setText(qt(sentences.front()));
        sentences.erase(sentences.begin());
        m_reasons->setToolTip(count(sentences) > mostReasons ? plainTip(qt(joined(sentences, "\n"))) : QString());
        if (const int more = count(sentences) - mostReasons; more > 0) {
            sentences.resize(mostReasons);
            sentences.push_back("Point here for " + counted(more, "more reason") + ".");
        }
        m_reasons->setText(qt(joined(sentences, "\n")));
        m_reasons->setVisible(!sentences.empty());
        m_costs->setTable(intentTable(m_check, controller));
        m_costs->fitColumns({5});
    }

    QLabel* m_verdict = named(plainLabel({}, LabelStyle::Strong), "intentVerdict");
    QLabel* m_reasons = named(plainLabel(), "intentReasons");
    SortedTable* m_costs = new SortedTable("intentCosts", "The costs for which the design intent holds");
    IntentCheck m_check;
    Job m_job;
};

} // namespace

Page* makeIntentView(Study& study) {
    return new IntentView(study);
}

} // namespace shadowpair::pages
