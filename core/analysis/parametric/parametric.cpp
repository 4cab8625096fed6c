#include "core/analysis/parametric/parametric.h"

#include "core/controller/eigen_view.h"

namespace shadowpair::analysis {

void Piece::keepSign(double value, double rate, double size) {
    if (rate == 0 || !std::isfinite(value))
        return;
    if (const double rounding = tolerance::cancelledSum * size; std::abs(value) <= rounding) {
        uncertainty = std::min(uncertainty, 2 * rounding / std::abs(rate));
        range = {std::max(range.from, at - uncertainty), std::min(range.to, at + uncertainty)};
    } else if (const double distance = -value / rate; distance > 0) {
        range.to = std::min(range.to, at + distance);
    } else {
        range.from = std::max(range.from, at + distance);
    }
}

void followPieces(const Probe& probe, double from, double to, double scale, Progress& progress,
                  const std::function<bool(const Piece&, double, double)>& visit) {
    constexpr double probeShare = 0.381966011250105; // irrational, so that a probe seldom lands on a round breakpoint
    constexpr double firstReach = 1e-3; // of the way ahead: a far probe costs many pivots, and then more to come back
    constexpr double farOff = 1e3;
    constexpr int mostPieces = 100'000;
    const double direction = to > from ? 1 : -1;
    double edge = from;
    for (int pieces = 0; edge != to; ++pieces) {
        if (pieces == mostPieces)
            throw InputError("The active set changes too often on the way to be followed.");
        // An end that is far off, as a stand-in for no limit is, must not set the tolerances near at hand.
        const double reach = std::max(scale, std::abs(edge));
        double far = std::abs(to - edge) > farOff * reach ? edge + direction * reach : to;
        const double noGap = tolerance::sameParameter * std::abs(edge) + tolerance::gapInPath * std::abs(far - edge);
        if (std::abs(firstReach * (far - edge)) > tolerance::besideBreakpoint * std::abs(edge))
            far = edge + firstReach * (far - edge);
        Piece piece;
        do {
            progress.check();
            piece = probe(edge + probeShare * (far - edge));
            far = direction > 0 ? piece.range.from : piece.range.to;
        } while (direction * (far - edge) > noGap);
        double end = direction > 0 ? piece.range.to : piece.range.from;
        // From far out, a breakpoint near zero is lost in rounding, so it is approached in stages.
        if (const double stage = piece.at / (farOff * farOff);
            std::abs(stage) > scale && direction * piece.at < 0 && direction * (end - stage) > 0)
            end = stage;
        if (end == to || direction * (to - end) <= tolerance::sameParameter * std::abs(end) + noGap)
            end = to;
        if (!visit(piece, edge, end))
            return;
        edge = end;
    }
}

TargetSizes targetSizes(const Controller& controller, const Solution& solution) {
    const auto sizeOf = [](double figure) { return std::isnan(figure) ? 0 : std::abs(figure); };
    TargetSizes sizes{.cvs = std::vector<double>(controller.cvs.size())};
    for (int mv = 0; mv < count(controller.mvs); ++mv)
        sizes.mvs.push_back(tolerance::originShare * sizeOf(controller.mvs[mv].value) + std::abs(solution.moves[mv]));
    const auto sumCvs = [&] {
        for (int cv = 0; cv < count(controller.cvs); ++cv)
            sizes.cvs[cv] = tolerance::originShare * sizeOf(controller.cvs[cv].prediction);
        for (int mv = 0; mv < count(controller.mvs); ++mv)
            view(sizes.cvs) += view(controller.gains).col(mv).cwiseAbs() * sizes.mvs[mv];
    };
    sumCvs();
    const std::vector<int> mvs = solution.active.freeMvs();
    const std::vector<int> cvs = solution.active.constrainedCvs();
    for (int column = 0; column < count(cvs); ++column)
        for (int row = 0; row < count(mvs); ++row)
            sizes.mvs[mvs[row]] += std::abs((*solution.inverse)(row, column)) * sizes.cvs[cvs[column]];
    sumCvs();
    return sizes;
}

double changeOf(const Controller& controller, VariableRef variable, std::span<const double> moves) {
    double change = variable.kind == Kind::Mv ? moves[variable.index] : 0;
    for (int mv = 0; variable.kind == Kind::Cv && mv < count(moves); ++mv)
        change += controller.gains(variable.index, mv) * moves[mv];
    return change;
}

void keepPriceSigns(const Controller& controller, VariableRef variable, Piece& piece) {
    const int swept = variable.kind == Kind::Mv ? variable.index : -1;
    std::vector<double> throughCvs = costsThroughCvs(controller);
    throughCvs.resize(controller.mvs.size());
    const auto rateThroughCv = [&](int mv) {
        return swept < 0 && controller.serves(variable) ? controller.gains(variable.index, mv) : 0;
    };
    const ActiveSet& active = piece.solution.active;
    const std::vector<int> mvs = active.freeMvs();
    const std::vector<int> cvs = active.constrainedCvs();
    const auto costSign = [&](int mv) { // the cost in effect divided by the cost as it is set
        const Mv& own = controller.mvs[mv];
        return own.minMove ? signOf(own.cost) * (active.mvs[mv] == MvState::FreeFalling ? -1 : 1) : 1;
    };
    struct Price {
        double value = 0, rate = 0, size = 0, rateSize = 0;
    };
    piece.keepSign(piece.at, 1, 0);
    std::vector<Price> prices(cvs.size());
    for (int column = 0; column < count(cvs); ++column) {
        Price& price = prices[column];
        for (int row = 0; row < count(mvs); ++row) {
            const double inverse = (*piece.solution.inverse)(row, column);
            const double weight = costSign(mvs[row]) * inverse;
            const double through = inverse * throughCvs[mvs[row]];
            const double rate = mvs[row] == swept ? weight : inverse * rateThroughCv(mvs[row]);
            price.value += weight * controller.mvs[mvs[row]].cost + through;
            price.size += std::abs(weight * controller.mvs[mvs[row]].cost) + std::abs(through);
            price.rate += rate;
            price.rateSize += std::abs(rate);
        }
        price.rate = unlessCancelled(price.rate, price.rateSize);
        piece.keepSign(price.value, price.rate, price.size);
    }
    for (int i = 0; i < count(controller.mvs); ++i) {
        const Mv& mv = controller.mvs[i];
        if (isFree(active.mvs[i]) || !controller.serves({Kind::Mv, i}))
            continue;
        Price throughPrices{-throughCvs[i], -rateThroughCv(i), std::abs(mv.cost) + std::abs(throughCvs[i])};
        double rateSize = std::abs(throughPrices.rate);
        for (int column = 0; column < count(cvs); ++column) {
            const double gain = controller.gains(cvs[column], i);
            throughPrices.value += gain * prices[column].value;
            throughPrices.rate += gain * prices[column].rate;
            throughPrices.size += std::abs(gain) * prices[column].size;
            rateSize += std::abs(gain * prices[column].rate);
        }
        throughPrices.rate = unlessCancelled(throughPrices.rate, rateSize);
        for (const int sign : {1, mv.minMove ? -1 : 1})
            piece.keepSign(sign * mv.cost - throughPrices.value, (i == swept ? sign : 0) - throughPrices.rate,
                           throughPrices.size);
    }
}

} // namespace shadowpair::analysis
