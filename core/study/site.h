#pragma once

// A site is several studies. Each is read, summed up and let go in turn, so that memory holds only one history.

#include "core/analysis/kpis.h"

namespace shadowpair {

/// Returns whether the paths name a site: a folder, or several studies.
bool isSite(const std::vector<std::string>& paths);
/// Returns the paths, with each folder replaced by its studies. Throws InputError for a folder that has none.
std::vector<std::string> studiesAmong(const std::vector<std::string>& paths);

/// Returns the controller's name or, if it has none, its file's.
std::string nameOfController(const Controller& controller, const std::string& path);

/// A site is judged by this many days at the end of each study.
inline constexpr int recentDays = 31;

struct ControllerSummary {
    std::string path;
    std::string name;
    std::string currency;
    Valuation valuation = Valuation::LpCosts;
    Clock clock;
    Kpis recent;
    std::vector<Kpis> days; ///< empty until the study is summed up
    std::string problem;    ///< why it could not be
    Warnings warnings;
};

/// A study that can't be read or analysed has its problem in the summary.
ControllerSummary summariseStudy(const std::string& path, Progress& progress);

/// Puts the controllers that most need attention first: those that can't be summed up, those that were off for over a
/// tenth of the time, and then by their losses. Where those are not in one kind of money, utilisation decides.
void sortWorstFirst(std::vector<ControllerSummary>& summaries);

} // namespace shadowpair
