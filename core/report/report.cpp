#include "core/io/text/files.h"
#include "core/report/contents/sections.h"

#include <QGuiApplication>
#include <fmt/format.h>

namespace shadowpair::report {
namespace {

/// Gives each bookmark a section in `sections`, and another in `appendix` for its matrices.
void addBookmarks(const ReportInput& input, const Scope* scope, std::vector<Section>& sections,
                  std::vector<Section>& appendix, Progress& progress) {
    Solver solver;
    int number = 0;
    for (const Bookmark& bookmark : input.content.bookmarks) {
        progress.check();
        const std::string name = fmt::format("Bookmark {}", ++number);
        Section& section =
            sections.emplace_back(Section{bookmark.title.empty() ? name : name + ": " + bookmark.title, name});
        if (scope != nullptr)
            section.say(scope->history.clock.words(bookmark.time), Style::Heading);
        section.say(bookmark.note, Style::Quote);
        const int interval = scope != nullptr ? scope->history.intervalAt(bookmark.time) : -1;
        if (scope == nullptr || interval < 0 ||
            2 * (bookmark.time - scope->history.time(interval)) > 3 * scope->history.step) {
            section.say("The history has no interval at this time.", Style::Note);
            continue;
        }
        const Snapshot snapshot = takeSnapshot(scope->run.scenario, interval, solver);
        addInterval(section, snapshot, bookmark.variable, {&scope->run, interval, &scope->counts});
        if (snapshot.answered())
            addCauses(section, *scope, interval, bookmark.variable, progress, bookmark.causesFrom);
        addMatrices(appendix.emplace_back(
                        Section{fmt::format("Matrices at bookmark {}", number), fmt::format("Matrices {}", number)}),
                    snapshot);
    }
}

/// Every section takes its names from the controller, so they change in one place.
ReportInput underItsNaming(ReportInput input) {
    const Controller tagged = input.content.controller;
    const Controller& named = input.content.controller = withNaming(tagged, input.naming);
    for (IncidentNote& note : input.content.incidentNotes)
        note.input = renamedSetting(note.input, tagged, named);
    if (input.review) {
        auto run = std::make_shared<Run>(*input.review->actual);
        run->scenario.model = withNaming(run->scenario.model, input.naming);
        input.review->actual = std::move(run);
    }
    input.naming = Naming::Tags;
    return input;
}

void appendSections(std::vector<Section>& sections, std::vector<Section> more) {
    std::ranges::move(more, std::back_inserter(sections));
}

/// Returns the sections on a history's period: first those on money, and then the engineer's.
std::vector<Section> sectionsOnPeriod(const Scope& scope, Progress& progress) {
    const ReportOptions& options = scope.input.content.report;
    const bool first = options.includes(ReportPart::Overview);
    const IncidentLog incidents = first || options.includes(ReportPart::Incidents) || options.includes(ReportPart::Kpis)
                                      ? findIncidents(scope.review, scope.period, progress)
                                      : IncidentLog();
    const ConstraintLog constraints = first || options.includes(ReportPart::Constraints)
                                          ? findConstraints(scope.run, scope.period, progress)
                                          : ConstraintLog();
    std::vector<Section> sections;
    if (first)
        sections.push_back(overviewSection(scope, incidents, constraints, progress));
    if (options.includes(ReportPart::Incidents))
        appendSections(sections, incidentSections(scope, incidents, progress));
    if (options.includes(ReportPart::Constraints))
        appendSections(sections, constraintSections(scope, constraints, progress));
    if (options.includes(ReportPart::Kpis))
        sections.push_back(kpiSection(scope, incidents, progress));
    progress.begin("Reporting");
    if (options.includes(ReportPart::Findings))
        appendSections(sections, findingsSections(scope, progress));
    if (options.includes(ReportPart::Pairings))
        sections.push_back(pairingSection(scope));
    if (options.includes(ReportPart::Timeline))
        sections.push_back(timelineSection(scope));
    return sections;
}

} // namespace

Document documentOf(const ReportInput& input, Progress& progress) {
    if (input.naming != Naming::Tags)
        return documentOf(underItsNaming(input), progress);
    progress.begin("Reporting");
    const Controller& model = input.content.controller;
    const ReportOptions& options = input.content.report;
    Document document{options.title,
                      fmt::format("{} and {}. ", counted(count(model.mvs), "MV"), counted(count(model.cvs), "CV"))};
    if (document.title.empty())
        document.title = model.name.empty() ? "Controller review" : model.name;
    else if (!model.name.empty())
        document.subtitle.insert(0, model.name + ", with ");
    std::vector<Section>& sections = document.sections;
    std::vector<Section> appendix;
    std::unique_ptr<const Scope> scope;
    if (input.review) {
        const Run& run = *input.review->actual;
        const History& history = *run.scenario.history;
        const Period asked = overlap(input.period, history.whole());
        const Period period = asked.length() > 0 ? asked : history.whole();
        scope = std::make_unique<const Scope>(Scope{input, *input.review, run, history, model, period,
                                                    tally(run.analysis, period, model),
                                                    std::clamp(input.cursor, 0, history.size() - 1)});
        document.subtitle += fmt::format("{}{}, {}.", history.periodWords(period), history.clock.utc ? " UTC" : "",
                                         counted(period.length(), "interval"));
        sections = sectionsOnPeriod(*scope, progress);
    } else {
        document.subtitle += "One interval, from the controller's own settings.";
        Solver solver;
        const Snapshot snapshot = takeSnapshot({model}, 0, solver);
        addInterval(sections.emplace_back(Section{"Summary", "Summary"}), snapshot, {}, {});
        sections.back().list(input.warnings, Style::Note);
        addMatrices(appendix.emplace_back(Section{"Matrices", "Matrices"}), snapshot);
    }
    if (!options.author.empty())
        document.subtitle += fmt::format(" By {}.", options.author);
    if (!input.content.whatIf().empty() && options.includes(ReportPart::WhatIf))
        sections.push_back(whatIfSection(input.content, scope.get(), progress));
    if (!input.content.cases.empty() && options.includes(ReportPart::Cases))
        appendSections(sections, caseSections(input.content, scope.get(), progress));
    if (options.includes(ReportPart::Bookmarks))
        addBookmarks(input, scope.get(), sections, appendix, progress);
    if (scope && options.includes(ReportPart::Quality))
        sections.push_back(qualitySection(*scope));
    if (options.includes(ReportPart::Files))
        sections.push_back(filesSection(input));
    appendSections(sections, std::move(appendix));
    std::erase_if(sections, [](const Section& section) { return section.blocks.empty(); });
    if (sections.empty())
        throw InputError("The sections that are chosen for the report have nothing in them.");
    const auto second = std::find_if(sections.begin() + 1, sections.end(),
                                     [](const Section& section) { return section.forms != Section::Forms::Workbook; });
    if (scope && options.includes(ReportPart::Overview) && second != sections.end())
        second->start = Section::Start::NewPage;
    return document;
}

} // namespace shadowpair::report

namespace shadowpair {

bool isReportPath(const std::string& path) {
    const std::string extension = extensionOf(path);
    return extension == "html" || extension == "htm" || extension == "pdf" || extension == "xlsx";
}

void writeReport(const ReportInput& input, const std::string& path, Progress& progress) {
    if (!isReportPath(path))
        throw InputError({path}, "A report's name must end in .html, .pdf or .xlsx.");
    for (const auto& [file, hash] : input.inputFiles)
        refuseInputAsOutput(path, {file});
    if (qobject_cast<QGuiApplication*>(QCoreApplication::instance()) == nullptr)
        throw std::logic_error("A report needs a QGuiApplication for its fonts.");
    const report::Document document = report::documentOf(input, progress);
    progress.begin("Writing");
    const std::string extension = extensionOf(path);
    const auto write = extension == "pdf" ? report::pdfOf : (extension == "xlsx" ? report::workbookOf : report::htmlOf);
    const std::string bytes = write(document);
    progress.check();
    writeAtomically(path, bytes);
}

} // namespace shadowpair
