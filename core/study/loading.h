#pragma once

// From files to a study's content and its history's tags. Every function throws InputError.

#include "core/io/controller/table_columns.h"
#include "core/io/study/study_file.h"

namespace shadowpair {

/// Historian data as read, and where it came from.
struct HistoryData {
    std::vector<std::string> paths;     ///< empty if it was generated, embedded or fetched
    std::shared_ptr<const TagSet> tags; ///< null until it is read

    bool empty() const { return paths.empty() && !tags; }
};

struct LoadedStudy {
    StudyContent content;
    HistoryData data;
    std::optional<SavedView> view;       ///< only from a study file
    std::vector<HistoryFile> movedFiles; ///< those of `data.paths` that are not where the study file says
    TagMap connections;                  ///< the plant tags that a .ccf names, until a history is there to have them
    bool onlyGains = false;              ///< no file gave any limits or costs
    Warnings warnings;
    std::vector<VariableRef> withoutValue; ///< see `whyValuesAreNeeded`
    TableColumns columns;                  ///< those of every variables table that was read
};

/// Reads a study file, but none of the history files that it names.
LoadedStudy loadStudyFile(const std::string& path);
/// Makes a new study of a controller's files. The encoding of their text may be left empty: see `readController`.
LoadedStudy loadControllerFiles(const std::vector<std::string>& paths, const std::string& encoding,
                                const TableColumns& choices = {});
/// Lays files of settings over a study's controller. Whatever they don't mention stays as it is.
LoadedStudy amendStudy(StudyContent content, const std::vector<std::string>& paths, const std::string& encoding,
                       const TableColumns& choices = {});
Import loadTagMap(const std::string& path, Warnings& warnings);

/// Reads `study.data.paths`, unless the tags are there already. Any connections that the history has join the tag map.
void loadHistory(LoadedStudy& study, Progress& progress);

/// The saved period and cursor as intervals of this history. They default to the whole of it, and to the period's end.
Period savedPeriod(const SavedView& view, const History& history);
int savedCursor(const SavedView& view, const History& history, Period period);

} // namespace shadowpair
