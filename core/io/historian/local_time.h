#pragma once

// Times without a zone, across the changes of the clock.

#include "core/history/clock.h"

#include <optional>
#include <span>

namespace shadowpair {

/// Written times that come twice, because the clocks go back at their end.
struct Fold {
    Time start = 0;
    Time length = oneHour;

    bool contains(Time written) const { return written >= start && written < start + length; }
};

/// The name by which this system knows a zone. Throws InputError if it does not.
std::string systemZoneName(const std::string& name);

/// The rules of one time zone.
class Zone {
public:
    /// Throws InputError for a name that is not known.
    explicit Zone(const std::string& name);

    Time toUtc(Time written, bool secondPass) const;
    /// Returns false for a time that the clocks skip in spring.
    bool exists(Time written) const;
    const std::vector<Fold>& folds() const { return m_folds; }

private:
    struct Change {
        Time utc = 0;
        Time offsetBefore = 0;
        Time offsetAfter = 0;
    };

    std::vector<Change> m_changes;
    std::vector<Fold> m_folds;
    Time m_lastOffset = 0;
};

/// The starts of the hours that these times, oldest first, pass twice in the way that a clock change makes them.
std::vector<Time> findRepeatedHours(std::span<const Time> written);

/// The rows, of times that are oldest first, that lie in the second pass of a fold. Folds must be ascending.
std::vector<Period> findSecondPasses(std::span<const Time> written, std::span<const Fold> folds);

} // namespace shadowpair
