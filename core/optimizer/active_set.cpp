#include "core/optimizer/active_set.h"

#include "core/controller/costs.h"

#include <algorithm>

namespace shadowpair {
namespace {

template <typename State>
std::vector<int> indicesWhere(const std::vector<State>& states, bool (*matches)(State)) {
    std::vector<int> indices;
    indices.reserve(states.size());
    for (int i = 0; i < count(states); ++i)
        if (matches(states[i]))
            indices.push_back(i);
    return indices;
}

template <typename State>
std::size_t hashStates(const std::vector<State>& states) {
    return std::hash<std::string_view>()({reinterpret_cast<const char*>(states.data()), states.size()});
}

} // namespace

std::vector<int> ActiveSet::freeMvs() const {
    return indicesWhere(mvs, isFree);
}

std::vector<int> ActiveSet::constrainedCvs() const {
    return indicesWhere(cvs, isConstrained);
}

bool ActiveSet::anyGivenUp() const {
    return !missed.empty() || std::ranges::any_of(cvs, isGivenUp);
}

std::vector<GivenUpLimit> givenUpLimitsOf(std::span<const CvState> cvs, std::span<const GivenUpLimit> missed) {
    std::vector<GivenUpLimit> limits;
    for (int cv = 0; cv < count(cvs); ++cv)
        if (isGivenUp(cvs[cv]))
            limits.push_back({{Kind::Cv, cv}, sideOf(cvs[cv]), cvs[cv] == CvState::AboveHigh});
    limits.insert(limits.end(), missed.begin(), missed.end());
    return limits;
}

std::vector<double> costsOfPenalties(const Controller& controller, std::span<const GivenUpLimit> givenUp) {
    std::vector<double> costs;
    for (const auto& [ref, side, above] : givenUp) {
        const std::optional<double> penalty = penaltyOf(controller, ref, side);
        if (!penalty)
            continue;
        costs.resize(controller.mvs.size());
        const double slope = (above ? *penalty : -*penalty) * controller.site(ref).transform.direction();
        if (ref.kind == Kind::Mv)
            costs[ref.index] += slope;
        for (int mv = 0; ref.kind == Kind::Cv && mv < count(costs); ++mv)
            costs[mv] += slope * controller.gains(ref.index, mv);
    }
    return costs;
}

std::size_t ActiveSetHash::operator()(const ActiveSet& active) const {
    return hashStates(active.mvs) * 31 + hashStates(active.cvs);
}

} // namespace shadowpair
