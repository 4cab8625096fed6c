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

} // namespace

Document documentOf(const ReportInput& input, Progress& progress) {
    if (input.naming != Naming::Tags)
        return documentOf(underItsNaming(input), progress);
    progress.begin("Reporting");
    const Controller& model = input.content.controller;
    Document document{model.name.empty() ? "Controller review" : model.name,
                      fmt::format("{} and {}. ", counted(count(model.mvs), "MV"), counted(count(model.cvs), "CV"))};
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
        sections = incidentSections(*scope, progress);
        std::vector<Section> findings = findingsSections(*scope, progress);
        findings.front().start = Section::Start::NewPage;
        std::ranges::move(findings, std::back_inserter(sections));
        sections.push_back(pairingSection(*scope));
        sections.push_back(timelineSection(*scope));
    } else {
        document.subtitle += "One interval, from the controller's own settings.";
        Solver solver;
        const Snapshot snapshot = takeSnapshot({model}, 0, solver);
        addInterval(sections.emplace_back(Section{"Summary", "Summary"}), snapshot, {}, {});
        sections.back().list(input.warnings, Style::Note);
        addMatrices(appendix.emplace_back(Section{"Matrices", "Matrices"}), snapshot);
    }
    if (!input.content.whatIf.empty())
        sections.push_back(whatIfSection(input.content, scope.get(), progress));
    addBookmarks(input, scope.get(), sections, appendix, progress);
    if (scope)
        sections.push_back(qualitySection(*scope));
    sections.push_back(filesSection(input));
    std::ranges::copy_if(appendix, std::back_inserter(sections),
                         [](const Section& section) { return !section.blocks.empty(); });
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
