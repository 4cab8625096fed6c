#pragma once

// Synthetic sites: closed-loop plants whose true labels are known, and their rough records.

#include "core/analysis/historian_effects.h"
#include "core/analysis/simulation.h"
#include "tests/support/histories.h"

namespace shadowpair::test {

/// Sparse gains over many scales, typed limits, ranks and ECEs; every tenth MV is of minimum movement.
Controller sitePlant(unsigned seed, int mvs, int cvs);

/// A closed-loop run: what the controller really did, and the record that a site would have of it.
struct SiteRun {
    Analysis truth;
    TagSet record; ///< values, predictions, operator's limits and targets, and nothing else
};

/// Operators edit limits now and then, besides whatever the script does.
SiteRun runSite(const Controller& controller, Script script, unsigned seed, int intervals,
                const HistorianEffects& effects = {});

/// With the source that `auto` takes.
Scenario autoScenario(const Controller& model, const TagSet& tags, const TagMap& map = {});

/// The percentage of MV labels that are the truth's.
double percentRight(const Analysis& found, const Analysis& truth);

/// Gives some variables each of a site's settings.
void addSiteSettings(Dice& dice, Controller& controller);

} // namespace shadowpair::test
