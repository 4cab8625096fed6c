#pragma once

// What a historian, and a model that is out of date, do to a controller's record. For synthetic histories.

#include "core/history/history.h"

namespace shadowpair {

enum class Compression : std::uint8_t {
    SwingingDoor, ///< keeps the ends of straight stretches, and reads the rest off the lines between them
    Deadband,     ///< keeps a sample once it has moved far enough, and holds it until the next
};

struct HistorianEffects {
    /// How far a sample may stray, as a percentage of its variable's range. That is the distance between its limits,
    /// or how far its tags range if it lacks one.
    double percent = 0;
    Compression compression = Compression::SwingingDoor;
    int digits = 0;    ///< the significant digits to keep, or 0 to keep all
    bool skew = false; ///< each tag lags by a part of an interval of its own
    unsigned seed = 1; ///< chooses the lags

    bool any() const { return percent > 0 || digits > 0 || skew; }
};

/// Skews, compresses and rounds the values, predictions and targets, which must have their native names and even rows.
/// Settings and statuses stay exact, and so do the times.
TagSet withHistorianEffects(TagSet tags, const Controller& model, const HistorianEffects& effects, Progress& progress);

/// What a site's files lack of its controller.
struct Concealment {
    Controller modelOnFile;
    std::set<Signal> columns; ///< the settings' own, and the statuses that would give them away
};

/// Hides settings named "NAME.FIELD", "SUBCONTROLLER.on" or "CV:MV.gain_multiplier". In place of a transform, the
/// model gets the gains of its own operating point. Throws InputError.
Concealment conceal(const Controller& model, const std::vector<std::string>& settings, bool allStatuses = false);

} // namespace shadowpair
