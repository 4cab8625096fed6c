#pragma once

#include "core/analysis/review.h"
#include "core/io/study/study_content.h"
#include "core/io/text/files.h"
#include "core/present/common/naming.h"
#include "core/present/common/setting_words.h"

namespace shadowpair {

struct ReportInput {
    StudyContent content;
    std::optional<Review> review; ///< empty for a controller without a history
    Period period;
    int cursor = 0; ///< the interval that the table's dots show
    int shortestEvent = 5;
    /// The hash is empty for a store that is being added to.
    FileHashes inputFiles;
    Warnings warnings; ///< from reading the controller
    Naming naming = Naming::Tags;
    std::vector<std::string> modelChanges; ///< made since its files were read: see `changesBetween`
};

/// Returns whether the path's extension is one that `writeReport` knows.
bool isReportPath(const std::string& path);

/// Writes HTML, PDF or a workbook, by the path's extension. It needs a QGuiApplication, and runs on any thread.
/// Throws InputError.
void writeReport(const ReportInput& input, const std::string& path, Progress& progress);

} // namespace shadowpair
