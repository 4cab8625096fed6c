#include "core/pairing/runner_up.h"

namespace shadowpair {

std::optional<Assignment> runnerUpOf(const Pairing& pairing) {
    int weakest = 0;
    double leastMargin = infinity;
    for (int column = 0; column < count(pairing.cvs); ++column)
        if (const auto next = pairing.assignment.runnerUp(pairing.penalty, column);
            next && next->margin < leastMargin) {
            weakest = column;
            leastMargin = next->margin;
        }
    if (std::isinf(leastMargin))
        return {};
    Matrix without = pairing.penalty;
    without(pairing.assignment.rowOfColumn()[weakest], weakest) = infinity;
    return Assignment::solve(without, {});
}

} // namespace shadowpair
