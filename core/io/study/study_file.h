#pragma once

// A .shadowpair file: a study's content, its view, and its history by reference or embedded.

#include "core/io/study/study_content.h"
#include "core/io/text/files.h"

namespace shadowpair {

struct SavedView {
    std::optional<Time> cursor;
    std::optional<std::pair<Time, Time>> period; ///< its first and last times; empty for the whole history
    std::optional<VariableRef> selection;
    std::string page;
    int shortestEvent = 5;
    std::optional<Time> causesFrom; ///< the Causes page's earlier time, if the user chose it
    std::vector<VariableRef> pinnedTrends;

    bool operator==(const SavedView&) const = default;
};

struct HistoryFile {
    std::string path;        ///< absolute here, and relative to the study in its file
    std::string fingerprint; ///< the SHA-256 of the bytes that were analysed; empty for a store, which grows

    bool operator==(const HistoryFile&) const = default;
};

struct StudyFile {
    StudyContent content;
    SavedView view;
    std::vector<HistoryFile> files;
    std::shared_ptr<const TagSet> embedded; ///< a history that is stored in place of the files
};

/// Whether the path has a study's extension.
bool isStudyPath(const std::string& path);

/// Writes atomically, and returns the SHA-256 of what it wrote. Throws InputError.
std::string writeStudy(const StudyFile& study, const std::string& path);
/// Reads the study alone, and none of its history files. Its own hash is added to any `hashes`. Throws InputError.
StudyFile readStudy(const std::string& path, Warnings& warnings, FileHashes* hashes = nullptr);

/// Returns whether a file with this SHA-256 is not the one that the study was saved with.
bool hasChanged(const HistoryFile& file, const std::string& hash);

/// The tags that the history uses, cut so that they give the same intervals and answers over this period.
TagSet excerptOf(const TagSet& tags, const History& history, Period period);

/// The study with an excerpt in place of its files, and the bookmarks that fall in it. Beyond `excerptOf`, it keeps
/// what came from outside the period: the tolerances that the targets' digits gave, an undone edit still in force, and
/// the start of a bookmark's causes. Given what reconciling the whole history found, it stays reconciled, with the same
/// precisions.
StudyFile incidentOf(StudyFile study, const TagSet& tags, const History& history, Period period,
                     const Reconciliation* found = nullptr);

} // namespace shadowpair
