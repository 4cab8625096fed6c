#include "core/optimizer/search/noise_filter.h"

#include "core/optimizer/tolerances.h"

#include <algorithm>
#include <utility>

namespace shadowpair::optimizer {
namespace {

double sizeOfLimit(double limit) {
    return limit != 0 && std::abs(limit) < tolerance::infiniteLimit ? std::abs(limit) : infinity;
}

} // namespace

bool NoiseFilter::loadGains(const Matrix& gains) {
    if (gains == m_given)
        return false;
    m_given = gains;
    double largest = 0;
    double smallest = infinity;
    for (const double gain : gains.cells()) {
        largest = std::max(largest, std::abs(gain));
        smallest = std::min(smallest, gain == 0 ? infinity : std::abs(gain));
    }
    m_tiny = smallest < tolerance::tinyGain * largest ? tolerance::tinyGain * largest : 0;
    return true;
}

bool NoiseFilter::loadLimits(const Controller& controller) {
    if (m_tiny == 0)
        return false;
    m_limits.resize(controller.mvs.size() + controller.cvs.size());
    bool changed = false;
    auto next = m_limits.begin();
    const auto store = [&](double size) { changed |= std::exchange(*next++, size) != size; };
    for (const Mv& mv : controller.mvs)
        store(sizeOfLimit(std::max(std::abs(mv.low), std::abs(mv.high))));
    for (const Cv& cv : controller.cvs) // the larger limit may be a stand-in for none
        store(std::min(sizeOfLimit(cv.low), sizeOfLimit(cv.high)));
    return changed;
}

Matrix NoiseFilter::gains() const {
    Matrix gains = m_given;
    if (m_tiny == 0)
        return gains;
    const int n = gains.columns();
    std::vector<double> reach(m_limits.begin(), m_limits.begin() + n);
    for (int mv = 0; mv < n; ++mv)
        for (int cv = 0; cv < gains.rows(); ++cv) {
            if (std::abs(gains(cv, mv)) <= tolerance::noiseGain)
                continue;
            const double move = m_limits[n + cv] / std::abs(gains(cv, mv));
            // A CV's limit that so small a move would cross is a rounded zero, and says nothing of sizes.
            const bool roundedZero = std::isfinite(m_limits[mv]) && move < tolerance::cancelledSum * m_limits[mv];
            if (!roundedZero)
                reach[mv] = std::min(reach[mv], move);
        }
    for (int cv = 0; cv < gains.rows(); ++cv) {
        double size = std::isinf(m_limits[n + cv]) ? 0 : m_limits[n + cv];
        for (int mv = 0; mv < n; ++mv)
            if (std::isfinite(reach[mv]) && std::abs(gains(cv, mv)) > tolerance::noiseGain)
                size = std::max(size, std::abs(gains(cv, mv)) * reach[mv]);
        for (int mv = 0; mv < n; ++mv) {
            const double gain = std::abs(gains(cv, mv));
            const double effect = size > 0 && std::isfinite(reach[mv]) ? gain * reach[mv] / size : unknown;
            if (gain < m_tiny && (effect <= tolerance::noiseEffect ||
                                  (gain <= tolerance::noiseGain && !(effect > tolerance::realEffect))))
                gains(cv, mv) = 0;
        }
    }
    return gains;
}

} // namespace shadowpair::optimizer
