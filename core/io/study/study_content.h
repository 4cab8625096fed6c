#pragma once

#include "core/analysis/incident_note.h"
#include "core/history/scenario.h"
#include "core/io/historian/read_options.h"
#include "core/io/historian/server_address.h"

namespace shadowpair {

struct Bookmark {
    Time time = 0;
    std::string title;
    std::string note;
    std::optional<VariableRef> variable; ///< the variable that the bookmark is about
    std::optional<Time> causesFrom;      ///< where its causes start, if the user chose that

    bool operator==(const Bookmark&) const = default;
};

enum class ReportPart : std::uint8_t {
    Overview,
    Incidents,
    Constraints,
    Kpis,
    Findings,
    Pairings,
    Timeline,
    WhatIf,
    Cases,
    Bookmarks,
    Quality,
    Files
};

/// Returns the name of each part, in their order, as files and `--sections` give them.
std::vector<std::string> reportPartNames();

struct ReportOptions {
    std::string title; ///< in place of the controller's name, unless empty
    std::string author;
    std::set<ReportPart> leftOut;

    bool includes(ReportPart part) const { return !leftOut.contains(part); }

    bool operator==(const ReportOptions&) const = default;
};

struct NamedCase {
    std::string name;
    Case settings;

    bool operator==(const NamedCase&) const = default;
};

/// All of a study that the user can edit, and undo.
struct StudyContent {
    Controller controller;
    Import import;
    std::optional<Source> source;    ///< empty if the source is chosen automatically
    Case unnamedCase;                ///< the what-if while no named case is shown, and empty while one is
    std::vector<Bookmark> bookmarks; ///< in order of time
    std::vector<IncidentNote> incidentNotes;
    ReportOptions report;
    std::vector<NamedCase> cases;
    std::optional<int> shownCase;           ///< the one of `cases` that is the what-if
    std::optional<ServerAddress> historian; ///< where the history was last collected from

    /// Returns the case that the pages show, and that edits of settings go to.
    const Case& whatIf() const { return shownCase ? cases[*shownCase].settings : unnamedCase; }
    Case& whatIf() { return shownCase ? cases[*shownCase].settings : unnamedCase; }
    /// A named case stays in the study.
    void clearWhatIf();
    /// Shows a named case, or with none the base. An unnamed what-if becomes a named case, so that it isn't lost.
    void showCase(std::optional<int> index);
    /// Appends a case, with a number after its name if another has that name, and returns its index.
    int addCase(const std::string& name, Case settings);
    void removeCase(int index);
    /// Returns the named cases, and then any unnamed what-if.
    std::vector<NamedCase> allCases() const;
    /// Returns the settings of one of `allCases`.
    Case& caseAt(int index) { return index < count(cases) ? cases[index].settings : unnamedCase; }

    bool operator==(const StudyContent&) const = default;
};

/// Puts in another controller. Cases and bookmarks follow their variables by name, or by place if only names
/// changed; a change whose variable is gone is dropped.
void replaceController(StudyContent& content, Controller controller);

} // namespace shadowpair
