// What the answers rest on: the quality of the data, and the files.

#include "core/report/contents/sections.h"

#include "core/history/reconciliation.h"
#include "core/history/schedule.h"
#include "core/pairing/scaling.h"
#include "core/present/common/words.h"
#include "core/present/review/cautions.h"
#include "core/present/review/diagnosis_words.h"

#include <QFileInfo>
#include <fmt/format.h>

namespace shadowpair::report {
namespace {

Table badSamplesTable(const Scope& scope) {
    Table table{{"Tag", "Bad", "Reasons"}};
    std::set<std::string> seen;
    for (const Channel& channel : scope.history.channels) {
        std::map<std::uint32_t, int> byText;
        channel.samples.forEachRun(scope.period, [&](Period rows, double sample) {
            if (std::isnan(sample))
                byText[textIndex(sample)] += rows.length();
        });
        int bad = 0;
        std::vector<std::string> reasons;
        for (const auto& [text, intervals] : byText) {
            bad += intervals;
            reasons.push_back(
                fmt::format("{} ({})", scope.history.texts->textOf(textSample(text)), counted(intervals, "")));
        }
        if (bad > 0 && seen.insert(channel.tag).second)
            table.rows.push_back({channel.tag, shareCell(100.0 * bad / scope.period.length()), listed(reasons, 4)});
    }
    std::ranges::stable_sort(table.rows, std::greater(), [](const std::vector<Cell>& row) { return row[1].percent; });
    return table;
}

} // namespace

Section qualitySection(const Scope& scope) {
    const Tally& counts = scope.counts;
    Section section{"Data quality", "Data quality"};
    const Source source = scope.run.scenario.source;
    if (source == Source::Reconciled)
        section.say(joined(reconciliationWarnings(scope.run.scenario), " "));
    else
        section.say(source == Source::Recorded
                        ? "The answers are those that the plant's controller recorded."
                        : "The answers are a replay: the LP was solved again for each interval.");
    const std::vector<Period> revisions = periodsOfRevisions(scope.history, scope.model);
    for (int revision = 0; revisions.size() > 1 && revision < count(revisions); ++revision)
        if (const Period part = overlap(revisions[revision], scope.period); part.length() > 0)
            section.say(fmt::format("{} explains {}.", capitalised(revisionWords(scope.model, revision)),
                                    scope.history.periodWords(part)));
    if (const Normalisation scaling = scope.run.scenario.model.normalisation; scaling != Normalisation::Least)
        section.say(fmt::format("Each CV's contributions are scaled by {} before pairing, and not as in the paper.",
                                normalisationWords(scaling)));
    if (const auto& agreement = scope.review.agreement;
        source != Source::Reconciled && agreement && agreement->compared > 0)
        section.say(fmt::format("Over the whole history, a replay agrees with the record in {} of {}.",
                                formatPercent(100.0 * agreement->agreed / agreement->compared),
                                counted(agreement->compared, "interval")));
    Table table{{"Intervals", "Count", "Share of all"}};
    for (const auto& [what, intervals] : {std::pair{"Analysed", counts.analysed},
                                          {"Controller off", counts.controllerOff},
                                          {"Skipped", counts.skipped}})
        table.rows.push_back({what, countCell(intervals), shareCell(100.0 * intervals / counts.total)});
    if (source == Source::Reconciled)
        table.rows.push_back(
            {"Analysed, but doubtful", countCell(counts.doubtful), shareCell(100.0 * counts.doubtful / counts.total)});
    section.tabulate("", std::move(table));
    section.list(tallyWarnings(counts, scope.run.scenario, scope.run.analysis, scope.period));
    section.list(scope.history.warnings);
    section.list(scope.input.warnings);
    section.tabulate("Tags with bad samples", badSamplesTable(scope));
    return section;
}

Section filesSection(const ReportInput& input) {
    Section section{"Input files", "Input files"};
    Table table{{"File", "SHA-256 of what was read"}};
    for (const auto& [path, hash] : input.inputFiles)
        table.rows.push_back({QFileInfo(QString::fromStdString(path)).fileName().toStdString(),
                              hash.empty() ? "none, since it was followed live" : hash});
    if (table.rows.empty())
        section.say("None: the study was not read from a file.");
    section.tabulate("", std::move(table));
    if (!input.modelChanges.empty())
        section.say(
            fmt::format("The model of this report is not the one in these files: {}.", listed(input.modelChanges, 20)),
            Style::Note);
    if (const std::string& notes = input.content.controller.notes; !notes.empty()) {
        section.say("Notes on the controller", Style::Heading);
        section.say(notes, Style::Quote);
    }
    return section;
}

} // namespace shadowpair::report
