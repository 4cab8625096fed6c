#include "ui/import/wizard/steps.h"

#include "core/present/review/tally_tables.h"
#include "ui/common/layouts.h"
#include "ui/common/sorted_table.h"

#include <fmt/format.h>

namespace shadowpair {
namespace {

struct DataQuality {
    present::Table table;
    std::vector<std::string> sentences;
};

std::vector<std::string> variablesWithoutTags(const TagSet& tags, const Controller& controller, const TagMap& map) {
    Warnings ignored;
    std::set<VariableRef> tagged;
    for (const auto& match : matchTags(tags, controller, map, ignored))
        if (match.first.field != Field::ControllerOn && match.first.field != Field::GainMultiplier)
            tagged.insert(match.first.variable);
    std::vector<std::string> names;
    for (const VariableRef ref : controller.variables())
        if (!tagged.contains(ref))
            names.push_back(controller.variable(ref).name);
    return names;
}

DataQuality assess(const TagSet& tags, const Controller& controller, const TagMap& map, Progress& progress) {
    std::vector<TagSummary> summaries(tags.tags.size());
    runInParallel(count(tags.tags), progress,
                  [&](int, int tag) { summaries[tag] = summarise(tags.tags[tag], *tags.texts); });
    DataQuality quality{present::tagSamplesTable(tags, summaries)};
    std::ranges::stable_sort(quality.table.rows, std::greater(), [](const present::Row& row) { return row[2].number; });
    Warnings warnings = tags.warnings;
    try {
        const History history = bindHistory(tags, controller, map, progress);
        warnings = history.warnings;
        quality.sentences.push_back(fmt::format("{} of {}, from {}, with {}.", counted(history.size(), "interval"),
                                                durationWords(history.step), history.periodWords(history.whole()),
                                                counted(count(findGaps(*history.times, history.step)), "gap")));
    } catch (const InputError& error) {
        quality.sentences.emplace_back(error.what());
    }
    if (const std::vector<std::string> names = variablesWithoutTags(tags, controller, map); !names.empty())
        quality.sentences.push_back(fmt::format("{} with no tag at all, for which the model's figures stand in: {}.",
                                                counted(count(names), "variable"), listed(names, 40)));
    quality.sentences.push_back(fmt::format("{}, of which the last row counts. {} left out{}",
                                            counted(tags.repeatedTimes, "repeated time"),
                                            counted(tags.leftOutCount, "row"), tags.leftOut.empty() ? "." : ":"));
    for (const LeftOutRow& row : tags.leftOut)
        quality.sentences.push_back("    " + describe(row.where, row.cause));
    std::ranges::move(warnings, std::back_inserter(quality.sentences));
    return quality;
}

/// The quality of the data: bad samples by tag and reason, gaps, repeated times, and rows left out by line.
class SummaryStep : public QWidget {
public:
    explicit SummaryStep(ImportDraft& draft) : m_draft(draft) {
        setLayout(padded(down({{m_words, 2}, {m_tags, 3}})));
        connect(&draft, &ImportDraft::mapChanged, this, &SummaryStep::summariseTags);
        connect(&m_job, &Job::failed, m_words, &QPlainTextEdit::setPlainText);
    }

protected:
    void showEvent(QShowEvent* event) override {
        QWidget::showEvent(event);
        summariseTags();
    }

private:
    void summariseTags() {
        m_job.cancel();
        m_words->setPlainText(m_draft.tags() ? "Counting…" : "");
        m_tags->setCells({}, {});
        if (!isVisible() || !m_draft.tags())
            return;
        m_job.start([tags = m_draft.tags(), controller = m_draft.controller(), map = m_draft.import().map](
                        Progress& progress) { return assess(*tags, controller, map, progress); },
                    [this](const DataQuality& quality) {
                        m_words->setPlainText(qt(joined(quality.sentences, "\n")));
                        m_tags->setTable(quality.table);
                        m_tags->fitColumns({count(quality.table.headings) - 1});
                    });
    }

    ImportDraft& m_draft;
    SortedTable* m_tags = new SortedTable("tagQuality", "Samples of each tag");
    QPlainTextEdit* m_words = textBox("dataQuality", "Data quality");
    Job m_job;
};

} // namespace

QWidget* makeSummaryStep(ImportDraft& draft) {
    return new SummaryStep(draft);
}

} // namespace shadowpair
