#pragma once

// From files to a study's content and its history's tags. Every function throws InputError.

#include "core/io/controller/table_columns.h"
#include "core/io/study/study_file.h"

namespace shadowpair {

/// Historian data as read, and where it came from.
struct HistoryData {
    std::vector<std::string> paths;     ///< empty if it was generated, embedded or fetched
    std::shared_ptr<const TagSet> tags; ///< null until it is read
    FileHashes hashes;                  ///< of the bytes that the tags came from, if they were asked for
    /// The files as a study names them. They outlast a history that could not be opened, so that saving keeps the link.
    std::vector<HistoryFile> linked;

    /// Returns an empty text for a file that was not hashed.
    std::string hashOf(const std::string& path) const { return hashes.contains(path) ? hashes.at(path) : ""; }
    bool empty() const { return paths.empty() && !tags; }
};

struct LoadedStudy {
    StudyContent content;
    HistoryData data;
    std::optional<SavedView> view; ///< only from a study file
    FileHashes hashes;             ///< of every file that was read but the history's
    TagMap connections;            ///< the plant tags that a .ccf names, until a history is there to have them
    bool onlyGains = false;        ///< no file gave any limits or costs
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
/// Reads a later model of the study's controller. Where the file has only gains, the settings stay as they are in
/// `earlier`.
Controller loadRevisedController(const std::string& path, const std::string& encoding, const Controller& earlier,
                                 Warnings& warnings, FileHashes& hashes);
/// Adds a controller file as the revision that ran from a time on, which is as the history writes it.
void addRevisionFile(StudyContent& content, const std::string& path, Time from, const std::string& encoding,
                     Warnings& warnings, FileHashes& hashes);
/// Adds the case in which a controller file runs throughout, in place of the study's own. Returns its index.
int addCaseOfFile(StudyContent& content, const std::string& path, const std::string& encoding, Warnings& warnings,
                  FileHashes& hashes);
Import loadTagMap(const std::string& path, Warnings& warnings, FileHashes& hashes);

/// Returns the files that a study names and that are not there.
std::vector<std::string> movedFilesOf(const HistoryData& data);

/// Hashing a history takes about half as long as reading it, so only those that will vouch for it do so.
enum class Hashing : std::uint8_t { IfLinked, Always };

/// Reads `study.data.paths`, unless the tags are there already. Any connections that the history has join the tag map.
/// A file that has changed since the study was saved is a warning.
void loadHistory(LoadedStudy& study, Hashing hashing, Progress& progress);

/// The saved period and cursor as intervals of this history. They default to the whole of it, and to the period's end.
Period savedPeriod(const SavedView& view, const History& history);
int savedCursor(const SavedView& view, const History& history, Period period);

} // namespace shadowpair
