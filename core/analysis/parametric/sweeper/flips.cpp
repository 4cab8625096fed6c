// Where the pairing flips within one vertex, as a cost varies.

#include "core/analysis/parametric/sweeper.h"
#include "core/controller/limits.h"

#include <algorithm>

namespace shadowpair::analysis {

std::vector<double> Sweeper::evenSamples(double start, double end) const {
    constexpr int steps = 64;
    const double far = std::isinf(end) ? start + std::copysign(100 * std::max(m_scale, std::abs(start)), end) : end;
    std::vector<double> samples;
    for (int step = 0; step <= steps; ++step)
        samples.push_back(std::lerp(start, far, std::clamp(static_cast<double>(step) / steps, 1e-6, 1 - 1e-6)));
    return samples;
}

std::vector<double> Sweeper::flipSamples(const Piece& piece, double start, double end) {
    const bool isMv = m_variable.kind == Kind::Mv;
    if (!m_findsFlips || m_field != Field::Cost || (isMv && !isFree(piece.solution.active.mvs[m_variable.index])))
        return {};
    // In these cases no MV's penalty is simply proportional to the cost.
    if (!isMv || !costsThroughCvs(m_controller).empty() || m_controller.normalisation != Normalisation::Least)
        return evenSamples(start, end);
    // The penalties bend where the swept MV's part of a price passes the best of the others', and a short stretch
    // is likeliest there. A piece never spans 0, so sizes will do.
    labelsAt(piece.solution, piece.at);
    const Matrix& parts = m_pairing.corrected;
    const int own = placeIn(m_pairing.mvs, m_variable.index);
    std::vector<double> samples;
    for (int column = 0; column < parts.columns(); ++column) {
        double best = 0;
        double largest = 0;
        for (int row = 0; row < parts.rows(); ++row)
            if (row != own) {
                best = std::max(best, -parts(row, column));
                largest = std::max(largest, std::abs(parts(row, column)));
            }
        if (largest > 0 && parts(own, column) != 0)
            samples.push_back((best > 0 ? best : largest) * std::abs(piece.at / parts(own, column)));
    }
    if (samples.empty())
        return {};
    constexpr double farOut = 1e6; // beyond this, the MV's parts or the others' are lost in the tolerance of a tie
    double least = std::min(std::abs(start), std::abs(end)) * (1 + tolerance::besideBreakpoint);
    double most = std::max(std::abs(start), std::abs(end)) * (1 - tolerance::besideBreakpoint);
    least = std::max(least, std::min(most, std::ranges::min(samples)) / farOut);
    most = std::min(most, std::max(least, std::ranges::max(samples)) * farOut);
    if (least >= most)
        return {};
    std::erase_if(samples, [&](double sample) { return sample <= least || sample >= most; });
    const int steps = std::clamp(static_cast<int>(4 * std::log(most / least)), 8, 48);
    for (int step = 0; step <= steps; ++step)
        samples.push_back(least * std::pow(most / least, static_cast<double>(step) / steps));
    for (double& sample : samples)
        sample = std::copysign(sample, piece.at);
    std::ranges::sort(samples, {}, [&](double sample) { return end > start ? sample : -sample; });
    return samples;
}

bool Sweeper::splitAtFlips(const Piece& piece, double start, double end,
                           const std::function<bool(double, const std::vector<Label>&)>& visit) {
    const std::vector<double> samples = flipSamples(piece, start, end);
    double known = samples.empty() ? piece.at : samples.front();
    std::vector<Label> labels = labelsAt(piece.solution, known);
    for (const double sample : samples) {
        while (m_findsFlips && labelsAt(piece.solution, sample) != labels) {
            double other = sample;
            while (std::abs(other - known) > tolerance::sameParameter * std::abs(other)) {
                const double middle = (known + other) / 2;
                (labelsAt(piece.solution, middle) == labels ? known : other) = middle;
            }
            if (!visit(other, labels))
                return false;
            // Several assignments may tie at the flip itself, so the next labels are read just past it.
            const double past = other + std::copysign(tolerance::besideBreakpoint * other, end - start);
            known = (sample - past) * (end > start ? 1 : -1) > 0 ? past : sample;
            labels = labelsAt(piece.solution, known);
        }
        known = sample;
    }
    return visit(end, labels);
}

} // namespace shadowpair::analysis
