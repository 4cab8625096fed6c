#pragma once

#include "core/optimizer/active_set.h"
#include "core/pairing/unresolved.h"

#include <memory>
#include <optional>

namespace shadowpair::history {

/// The limits that a record shows to be tight. They may be more, or fewer, than a vertex has.
struct TightLimits {
    ActiveSet set;
    std::vector<std::int8_t> directions; ///< of each MV's move where it matters: -1, 1, or 0 for not known
    std::vector<std::uint8_t> mayRest;   ///< a costless or minimum-movement MV whose move is not recorded
    std::vector<std::uint8_t> stayed;    ///< known not to have moved; noted only where limits are surplus

    bool operator==(const TightLimits&) const = default;
};

struct Resolution {
    ActiveSet active;
    std::shared_ptr<const Matrix> inverse; ///< none if no square, invertible set results
    std::optional<Unresolved> whyUnresolved;
};

/// Where too many limits are tight, the LP on those alone chooses among them.
Resolution resolveTightLimits(const Controller& controller, const TightLimits& tight);

} // namespace shadowpair::history
