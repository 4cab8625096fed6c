#pragma once

#include "core/analysis/incident_note.h"
#include "core/history/scenario.h"
#include "core/io/historian/read_options.h"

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

/// All of a study that the user can edit, and undo.
struct StudyContent {
    Controller controller;
    Import import;
    std::optional<Source> source; ///< empty if the source is chosen automatically
    Case whatIf;
    std::vector<Bookmark> bookmarks; ///< in order of time
    std::vector<IncidentNote> incidentNotes;
    ReportOptions report;

    bool operator==(const StudyContent&) const = default;
};

/// Puts in another controller. What-ifs and bookmarks follow their variables by name, or by place if only names
/// changed; a what-if whose variable is gone is dropped.
void replaceController(StudyContent& content, Controller controller);

} // namespace shadowpair
