#pragma once

#include "core/controller/controller.h"

namespace shadowpair::optimizer {

/// Replaces gains of rounding noise, such as 1e-14 for none, with zeros. Ranks are absolute, so the LP would otherwise
/// run an MV to its limit to shrink a give-up by 1e-14.
///
/// Size alone can't tell noise from a gain in small units, so a tiny gain is judged by its *effect*: the gain times its
/// MV's reach. The reach is the MV's largest limit, or if that is less, the move that changes some CV by as much as
/// that CV's limit. An effect is noise if it vanishes beside its CV's limit or beside another MV's effect on that CV.
/// Values and predictions play no part, so the gains stay the same from one interval to the next.
class NoiseFilter {
public:
    /// Takes a controller's gains, and returns whether they differ from the last.
    bool loadGains(const Matrix& gains);
    /// Takes a controller's limits, and returns whether they may change the result of `gains`.
    bool loadLimits(const Controller& controller);
    /// Returns the gains without their noise. Both functions above must have been called.
    Matrix gains() const;

private:
    Matrix m_given;
    double m_tiny = 0;            ///< only a gain below this can be noise; 0 if there is no such gain
    std::vector<double> m_limits; ///< the size of each MV's limits and then each CV's; infinite if there is none
};

} // namespace shadowpair::optimizer
