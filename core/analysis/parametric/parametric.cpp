#include "core/analysis/parametric/parametric.h"

#include "core/controller/costs.h"
#include "core/controller/eigen_view.h"

namespace shadowpair::analysis {
namespace {

/// A cost or price that is linear in the swept figure, with the sizes of its terms.
struct LinearPrice {
    double value = 0;
    double rate = 0;
    double size = 0;
    double rateSize = 0;

    static LinearPrice of(double value, double rate) { return {value, rate, std::abs(value), std::abs(rate)}; }

    void add(double weight, const LinearPrice& term) {
        value += weight * term.value;
        rate += weight * term.rate;
        size += std::abs(weight) * term.size;
        rateSize += std::abs(weight) * term.rateSize;
    }
    void keepSignIn(Piece& piece) const { piece.keepSign(value, unlessCancelled(rate, rateSize), size); }
};

/// The costs in the one cost rank that a swept cost or penalty belongs to. No other rank's prices change.
class SweptCosts {
public:
    SweptCosts(const Controller& controller, VariableRef variable, Field field, const Piece& piece)
        : m_controller(controller), m_variable(variable), m_field(field), m_others(controller.mvs.size()) {
        const int firstRank = costRanksOf(controller).front();
        m_rank = field == Field::Cost ? controller.site(variable).costRank : firstRank;
        m_hasPenalties = m_rank == firstRank;
        const auto add = [&](const std::vector<double>& costs, double value, double rate) {
            for (int mv = 0; mv < count(costs); ++mv)
                m_others[mv].add(costs[mv], LinearPrice::of(value, rate));
        };
        add(costsThroughCvs(controller, m_rank), 1, 0);
        const bool sweepsCv = field == Field::Cost && variable.kind == Kind::Cv && controller.serves(variable);
        for (int mv = 0; sweepsCv && mv < count(m_others); ++mv)
            m_others[mv].add(controller.gains(variable.index, mv), LinearPrice::of(0, 1));
        for (const GivenUpLimit& limit : piece.solution.active.givenUpLimits())
            if (m_hasPenalties)
                add(costsOfPenalties(controller, {&limit, 1}), 1,
                    isSwept(limit.variable, penaltyField(limit.side)) ? 1 / piece.at : 0);
    }

    /// Returns an MV's whole cost, where its own counts with this sign.
    LinearPrice of(int mv, int sign) const {
        LinearPrice cost = m_others[mv];
        cost.add(sign, LinearPrice::of(costInRank(m_controller.mvs[mv], m_rank),
                                       isSwept({Kind::Mv, mv}, Field::Cost) ? 1 : 0));
        return cost;
    }

    /// Ends the piece where a nonbasic variable's price changes sign, or meets any of its penalties.
    void keepWithinBounds(VariableRef ref, const LinearPrice& price, Piece& piece) const {
        price.keepSignIn(piece);
        for (const Side side : {Side::Low, Side::High, Side::Target})
            if (const auto penalty = penaltyOf(m_controller, ref, side); penalty && m_hasPenalties)
                for (const int sign : {1, -1}) {
                    LinearPrice gap = price;
                    gap.add(sign, LinearPrice::of(*penalty, isSwept(ref, penaltyField(side)) ? 1 : 0));
                    gap.keepSignIn(piece);
                }
    }

private:
    bool isSwept(VariableRef ref, Field field) const { return ref == m_variable && field == m_field; }

    const Controller& m_controller;
    VariableRef m_variable;
    Field m_field;
    int m_rank = defaultCostRank;
    bool m_hasPenalties = true;
    std::vector<LinearPrice> m_others; ///< what each MV costs through the CVs and the penalties
};

} // namespace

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
                  const std::function<bool(const Piece&, double, double)>& visit, double usualLength) {
    constexpr double probeShare = 0.381966011250105; // irrational, so that a probe seldom lands on a round breakpoint
    constexpr double firstReach = 1e-3; // of the way ahead: a far probe costs many pivots, and then more to come back
    constexpr double shareOfPiece = 0.1;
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
        // A large controller's pieces are far shorter than that, and neighbours are much alike in length.
        if (const double reachOfPiece = shareOfPiece * usualLength;
            reachOfPiece < std::abs(far - edge) &&
            reachOfPiece > 10 * (noGap + tolerance::besideBreakpoint * std::abs(edge)))
            far = edge + direction * reachOfPiece;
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
        usualLength = piece.range.to - piece.range.from;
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

void keepPriceSigns(const Controller& controller, VariableRef variable, Field field, Piece& piece) {
    const SweptCosts costs(controller, variable, field, piece);
    const ActiveSet& active = piece.solution.active;
    const std::vector<int> mvs = active.freeMvs();
    const std::vector<int> cvs = active.constrainedCvs();
    piece.keepSign(piece.at, 1, 0);
    std::vector<LinearPrice> prices(cvs.size());
    for (int row = 0; row < count(mvs); ++row) {
        const Mv& mv = controller.mvs[mvs[row]];
        const int sign = mv.minMove ? signOf(mv.cost) * (active.mvs[mvs[row]] == MvState::FreeFalling ? -1 : 1) : 1;
        const LinearPrice cost = costs.of(mvs[row], sign);
        for (int column = 0; column < count(cvs); ++column)
            prices[column].add((*piece.solution.inverse)(row, column), cost);
    }
    for (int column = 0; column < count(cvs); ++column) {
        LinearPrice& price = prices[column];
        price.rate = unlessCancelled(price.rate, price.rateSize);
        price.rateSize = std::abs(price.rate);
        costs.keepWithinBounds({Kind::Cv, cvs[column]}, price, piece);
    }
    for (int mv = 0; mv < count(controller.mvs); ++mv) {
        if (isFree(active.mvs[mv]) || !controller.serves({Kind::Mv, mv}))
            continue;
        for (const int sign : {1, controller.mvs[mv].minMove ? -1 : 1}) {
            LinearPrice reduced = costs.of(mv, sign);
            for (int column = 0; column < count(cvs); ++column)
                reduced.add(-controller.gains(cvs[column], mv), prices[column]);
            costs.keepWithinBounds({Kind::Mv, mv}, reduced, piece);
        }
    }
}

} // namespace shadowpair::analysis
