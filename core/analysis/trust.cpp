#include "core/analysis/trust.h"

#include "core/controller/text.h"

#include <fmt/format.h>

namespace shadowpair {

std::vector<Doubt> doubtsAbout(const Pair& pair, const Controller& controller) {
    const std::string& cv = controller.cvs[pair.cv].name;
    std::vector<Doubt> doubts;
    if (pair.margin && pair.runnerUpMv && *pair.margin < nearTieMargin) {
        const std::string& rival = controller.mvs[*pair.runnerUpMv].name;
        if (*pair.margin == 0)
            doubts.push_back(
                {"tie", fmt::format("A tie: {} could be paired with {} just as well.", cv, rival), DoubtKind::Tie});
        else
            doubts.push_back(
                {"near tie",
                 fmt::format(
                     "A near tie: pairing {} with {} is worse by only {}, summed over all the pairs that would change.",
                     cv, rival, formatNumber(*pair.margin, 2)),
                 DoubtKind::NearTie});
    }
    if (pair.preference == Preference::Opposing)
        doubts.push_back({"opposing",
                          fmt::format("An opposing pair: the cost of {} works against the shadow price of "
                                      "{}, and they are paired because the other MVs are taken.",
                                      controller.mvs[pair.mv].name, cv),
                          DoubtKind::Opposing});
    return doubts;
}

} // namespace shadowpair
