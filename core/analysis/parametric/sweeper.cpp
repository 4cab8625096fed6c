#include "core/analysis/parametric/sweeper.h"

#include "core/controller/costs.h"
#include "core/controller/limits.h"
#include "core/controller/validation.h"
#include "core/history/signal.h"
#include "core/optimizer/tolerances.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

namespace shadowpair::analysis {
namespace {

/// A scale for the cost of a variable that has none: the most that an MV pays for the effect that one unit of this one
/// has on some CV.
double comparableCost(const Controller& controller, VariableRef variable) {
    double most = 0;
    for (int cv = 0; cv < count(controller.cvs); ++cv) {
        const double effect =
            variable.kind == Kind::Mv ? controller.gains(cv, variable.index) : (cv == variable.index ? 1 : 0);
        for (int other = 0; other < count(controller.mvs); ++other)
            if (const double gain = controller.gains(cv, other); gain != 0)
                most = std::max(most, std::abs(controller.mvs[other].cost * effect / gain));
    }
    return most;
}

void dropEveryStandIn(Controller& controller, Solver& solver) {
    const Solution& solution = solver.solve(controller);
    if (!hasOptimum(solution.status))
        return;
    const Targets targets = targetsOf(controller, solution);
    for (int mv = 0; mv < count(controller.mvs); ++mv)
        dropStandIns(controller.mvs[mv], controller.mvs[mv].value, targets.mvs[mv]);
    for (int cv = 0; cv < count(controller.cvs); ++cv)
        if (!controller.cvs[cv].ramp)
            dropStandIns(controller.cvs[cv], controller.cvs[cv].prediction, targets.cvs[cv]);
}

double totalPenalty(const Pairing& pairing, std::span<const int> rowOfColumn) {
    double total = 0;
    for (int column = 0; column < count(rowOfColumn); ++column)
        total += pairing.penalty(rowOfColumn[column], column);
    return total;
}

} // namespace

Controller solvable(Controller controller) {
    const auto fill = [](double& figure, double standIn) { figure = std::isnan(figure) ? standIn : figure; };
    const auto open = [](auto& variable) {
        if (!(variable.low <= variable.high)) {
            variable.low = -infinity;
            variable.high = infinity;
        }
    };
    for (int i = 0; i < count(controller.mvs); ++i)
        if (Mv& mv = controller.mvs[i]; !controller.serves({Kind::Mv, i})) {
            fill(mv.value, 0);
            fill(mv.cost, 0);
            open(mv);
        }
    for (int j = 0; j < count(controller.cvs); ++j) {
        Cv& cv = controller.cvs[j];
        if (cv.rankLow == ignoredRank)
            fill(cv.low, -infinity);
        if (cv.rankHigh == ignoredRank)
            fill(cv.high, infinity);
        if (!controller.serves({Kind::Cv, j})) {
            fill(cv.cost, 0);
            open(cv);
        }
        if (!isBounded(controller, j))
            fill(cv.prediction, cv.site.transform.engineering(0));
    }
    for (Ff& ff : controller.ffs)
        fill(ff.value, 0);
    validate(controller);
    return controller;
}

void Sweeper::refuseUnlessSwept(const Controller& controller) const {
    using enum Field;
    constexpr std::array swept{Cost,        Low,     High,          EngineeringLow, EngineeringHigh, ExternalTarget,
                               TargetRange, MaxStep, TargetPenalty, PenaltyLow,     PenaltyHigh};
    const std::string name = signalName({m_field, m_variable}, controller);
    if (std::ranges::count(swept, m_field) == 0 || !hasField(m_variable.kind, m_field))
        throw InputError(
            fmt::format("Only an MV's cost or a CV's, a penalty, a limit, an external target, its range or a largest "
                        "step can be swept; not {}.",
                        name));
    const SiteSettings& site = controller.site(m_variable);
    if (sweepsCost() && std::isinf(sampleOfSetting(controller, {m_field, m_variable})))
        throw InputError(
            fmt::format("{} can't be swept until it has a value, since the limit is ranked without one.", name));
    if (m_field == Field::TargetRange && !site.externalTarget)
        throw InputError(fmt::format("{} can't be swept without an external target.", name));
    if (site.transform && (m_field == Field::TargetRange || (m_field == Field::ExternalTarget && site.targetRange > 0)))
        throw InputError(
            fmt::format("{} can't be swept, since the transform bends the two ends of the range differently.", name));
}

Sweeper::Sweeper(const Controller& controller, VariableRef variable, Field field, Solver& solver)
    : m_controller(solvable(controller)), m_variable(variable), m_field(field), m_solver(solver) {
    refuseUnlessSwept(controller);
    const int i = variable.index;
    if (variable.kind == Kind::Cv && m_controller.cvs[i].ramp) // a ramp's absent limits count as 0
        for (const auto& [side, limit] : {std::pair{Side::Low, Field::Low}, {Side::High, Field::High}})
            if (const double inForce = m_controller.cvs[i].limit(side); std::isfinite(inForce))
                figureOf(m_controller, variable, limit) = inForce;
    dropEveryStandIn(m_controller, m_solver);
    m_allowed = allowedRange(m_controller, variable, field);
    m_given = sampleOfSetting(m_controller, {field, variable});
    if (!sweepsCost()) {
        m_units = field == Field::MaxStep ? Transform() : m_controller.site(variable).transform;
        m_controller = straightened(std::move(m_controller));
    }
    const double value = m_units.straight(m_given);
    m_centre = value;
    const Solution solution = m_solver.solve(m_controller);
    if (sweepsCost())
        m_scale = value != 0 ? std::abs(value) : comparableCost(m_controller, variable);
    else
        prepareRhsPath(solution);
    m_scale = m_scale > 0 ? m_scale : 1;
    if (m_units.isLogarithm()) // it never reaches zero, and this is as near as matters
        m_allowed.from = std::max(m_allowed.from, 1e-6 * centre());
    m_present = describe(solution, value);
}

void Sweeper::prepareRhsPath(const Solution& solution) {
    const bool isMv = m_variable.kind == Kind::Mv;
    const double origin = figureOf(m_controller, m_variable, isMv ? Field::Value : Field::Prediction);
    double change = 0;
    m_scale = 0;
    if (hasOptimum(solution.status)) {
        change = changeOf(m_controller, m_variable, solution.moves);
        const TargetSizes sizes = targetSizes(m_controller, solution);
        m_scale = (isMv ? sizes.mvs : sizes.cvs)[m_variable.index];
    }
    const double reached =
        m_field == Field::MaxStep ? std::abs(change) : (m_field == Field::TargetRange ? 0 : origin + change);
    if (std::isinf(m_centre))
        m_centre = std::clamp(reached, m_units.straight(m_allowed.from), m_units.straight(m_allowed.to));
    m_scale = std::max({m_scale, std::abs(m_centre - reached), 0.1 * std::abs(m_centre)});
    Controller atZero = m_controller;
    figureOf(atZero, m_variable, m_field) = 0;
    m_rhs.emplace(std::move(atZero), std::vector<RhsInput>{{m_variable, m_field, 1}}, m_solver);
    if (hasOptimum(solution.status) && std::isfinite(m_given)) {
        const Range present = m_rhs->probe(m_centre).range;
        m_presentLength = present.to - present.from;
    }
}

Piece Sweeper::probeCost(double cost) {
    figureOf(m_controller, m_variable, m_field) = cost;
    Piece piece{cost, m_solver.solve(m_controller)};
    if (hasOptimum(piece.solution.status)) {
        keepPriceSigns(m_controller, m_variable, m_field, piece);
        return piece;
    }
    // The LP stays unbounded for as long as the same ray stays optimal in its recession problem.
    const Controller distant = recessionProblem(m_controller);
    Solver solver;
    Piece escape{cost, solver.solve(distant)};
    if (piece.solution.status != SolveStatus::Unbounded || !hasOptimum(escape.solution.status))
        throw InputError(
            fmt::format("No answer passed the optimality conditions at a cost of {}.", formatNumber(cost)));
    keepPriceSigns(distant, m_variable, m_field, escape);
    escape.solution = std::move(piece.solution);
    return escape;
}

const std::vector<Label>& Sweeper::labelsAt(const Solution& solution, double at) {
    if (sweepsCost())
        figureOf(m_controller, m_variable, m_field) = at;
    pairAgain(m_controller, solution.active, *solution.inverse, solution.moves, m_pairing);
    return m_pairing.labels;
}

SweepPart Sweeper::describe(const Solution& solution, double at) {
    SweepPart part{.segment = {.status = solution.status}};
    if (!hasOptimum(solution.status))
        return part;
    part.segment.labels = labelsAt(solution, at);
    part.segment.givenUp = solution.active.givenUpLimits();
    part.active = solution.active;
    part.moves = solution.moves;
    part.sizes = targetSizes(m_controller, solution).mvs;
    for (int i = 0; i < count(part.moves); ++i)
        if (const Mv& mv = m_controller.mvs[i]; mv.minMove) {
            const bool moving = std::abs(part.moves[i]) > tolerance::cancelledSum * part.sizes[i];
            part.bends.push_back(moving ? signOf(part.moves[i]) * signOf(mv.cost) : 0);
        }
    if (!sweepsCost())
        part.bends.push_back(bindingSetting(solution.active, at));
    return part;
}

int Sweeper::bindingSetting(const ActiveSet& active, double at) {
    const SiteSettings& site = m_controller.site(m_variable);
    const bool isMv = m_variable.kind == Kind::Mv;
    const bool rests =
        isMv ? Label(active.mvs[m_variable.index]).atOwnLimit() : isConstrained(active.cvs[m_variable.index]);
    const bool swept = m_field == Field::EngineeringLow || m_field == Field::EngineeringHigh;
    if (!rests || (!swept && std::isinf(site.engineeringLow) && std::isinf(site.engineeringHigh)) || std::isinf(at))
        return 0;
    const bool low =
        isMv ? active.mvs[m_variable.index] == MvState::AtLow : active.cvs[m_variable.index] == CvState::AtLow;
    const SiteSettings given = site;
    const double before = std::exchange(figureOf(m_controller, m_variable, m_field), at);
    const Field binding = clampedLimit(m_controller, m_variable, low ? Side::Low : Side::High).field;
    figureOf(m_controller, m_variable, m_field) = before;
    m_controller.site(m_variable) = given;
    return binding == m_field ? 1 : 0;
}

bool Sweeper::sameVertex(const SweepPart& a, const SweepPart& b) const {
    if (a.moves.size() != b.moves.size())
        return false;
    if (!sweepsCost())
        return a.active.mvs == b.active.mvs && a.active.cvs == b.active.cvs && a.active.missed == b.active.missed;
    return std::ranges::all_of(firstIndices(count(a.moves)), [&](int mv) {
        return std::abs(a.moves[mv] - b.moves[mv]) <= tolerance::cancelledSum * (a.sizes[mv] + b.sizes[mv]);
    });
}

double Sweeper::slopeOfPenalties(const Piece& piece, std::span<const double> rates) const {
    // They are linear within the piece, so any second point of it gives the slope.
    const double ahead = std::min(piece.range.to - piece.at, m_scale);
    const double behind = std::min(piece.at - piece.range.from, m_scale);
    const double step = (ahead > behind ? ahead : -behind) / 2;
    Controller trial = m_controller;
    std::vector<double> moves = piece.solution.moves;
    figureOf(trial, m_variable, m_field) = piece.at;
    const double here = penaltiesAfter(trial, moves);
    figureOf(trial, m_variable, m_field) += step;
    for (int mv = 0; mv < count(moves); ++mv)
        moves[mv] += step * rates[mv];
    const double there = penaltiesAfter(trial, moves);
    return step == 0 ? 0 : unlessCancelled(there - here, there + here) / step;
}

double Sweeper::objectiveSlope(const Piece& piece) const {
    const std::vector<double>& moves = piece.solution.moves;
    if (m_field == Field::Cost && m_variable.kind == Kind::Cv)
        return m_controller.serves(m_variable) ? changeOf(m_controller, m_variable, moves) : 0;
    if (const int swept = m_variable.index; m_field == Field::Cost)
        return m_controller.mvs[swept].minMove ? std::abs(moves[swept]) * signOf(piece.at) : moves[swept];
    if (sweepsCost())
        return slopeOfPenalties(piece, std::vector<double>(moves.size()));
    const Matrix rates = m_rhs->effects(piece);
    double slope = hasPenalties(m_controller) ? slopeOfPenalties(piece, rates.cells()) : 0;
    for (int i = 0; i < count(moves); ++i) {
        const Mv& mv = m_controller.mvs[i];
        slope += rates(i, 0) * (mv.minMove ? std::abs(mv.cost) * signOf(moves[i]) : mv.cost);
    }
    const std::vector<double> throughCvs = costsThroughCvs(m_controller);
    for (int i = 0; i < count(throughCvs); ++i)
        slope += rates(i, 0) * throughCvs[i];
    return slope;
}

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
    if (!m_findsFlips || !sweepsCost() || (isMv && !isFree(piece.solution.active.mvs[m_variable.index])))
        return {};
    // In these cases no MV's penalty is simply proportional to the cost.
    if (!isMv || !costsThroughCvs(m_controller).empty() || !hasSimpleCost(m_controller) ||
        m_controller.normalisation != Normalisation::Least)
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
    constexpr double widestRatio = 1e6; // beyond this, the MV's parts or the others' are lost in the tolerance of a tie
    double least = std::min(std::abs(start), std::abs(end)) * (1 + tolerance::besideBreakpoint);
    double most = std::max(std::abs(start), std::abs(end)) * (1 - tolerance::besideBreakpoint);
    least = std::max(least, std::min(most, std::ranges::min(samples)) / widestRatio);
    most = std::min(most, std::max(least, std::ranges::max(samples)) * widestRatio);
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

std::optional<double> Sweeper::crossingOf(const Piece& piece, const AssignmentAt& first, const AssignmentAt& second) {
    const auto leadAt = [&](double cost) {
        figureOf(m_controller, m_variable, m_field) = cost;
        priceAgain(m_controller, piece.solution.active, piece.solution.moves, m_pairing);
        return totalPenalty(m_pairing, second.rowOfColumn) - totalPenalty(m_pairing, first.rowOfColumn);
    };
    std::array ends{first.cost, second.cost};
    std::array leads{leadAt(first.cost), leadAt(second.cost)};
    if (!(leads[0] > tolerance::tiedPenalty && leads[1] < -tolerance::tiedPenalty))
        return std::nullopt;
    // This is the Illinois variant of false position, in which an end that stays twice has its lead halved.
    constexpr int mostSteps = 60;
    for (int step = 0, lastMoved = -1; step < mostSteps; ++step) {
        const double cost = std::lerp(ends[0], ends[1], leads[0] / (leads[0] - leads[1]));
        const double lead = leadAt(cost);
        if (std::abs(lead) <= tolerance::equalPenalty)
            return cost;
        const int moved = lead > 0 ? 0 : 1;
        if (std::abs(std::exchange(ends[moved], cost) - cost) <= tolerance::sameParameter * std::abs(cost))
            return cost;
        leads[moved] = lead;
        leads[1 - moved] /= std::exchange(lastMoved, moved) == moved ? 2 : 1;
    }
    return std::nullopt;
}

double Sweeper::firstFlip(const Piece& piece, AssignmentAt known, AssignmentAt other) {
    while (std::abs(other.cost - known.cost) > tolerance::sameParameter * std::abs(other.cost)) {
        // Assignments that only a later cost rank tells apart have no crossing, so their border is bisected.
        const std::optional<double> crossing = crossingOf(piece, known, other);
        const double trial = crossing.value_or((known.cost + other.cost) / 2);
        labelsAt(piece.solution, trial);
        if (crossing &&
            totalPenalty(m_pairing, known.rowOfColumn) <= m_pairing.assignment.total() + tolerance::tiedPenalty)
            return trial;
        const std::vector<int>& best = m_pairing.assignment.rowOfColumn();
        if (best == known.rowOfColumn)
            known.cost = trial;
        else if (crossing && best == other.rowOfColumn)
            return trial;
        else
            other = {trial, best};
    }
    return other.cost;
}

bool Sweeper::splitAtFlips(const Piece& piece, double start, double end,
                           const std::function<bool(double, const std::vector<Label>&)>& visit) {
    const std::vector<double> samples = flipSamples(piece, start, end);
    AssignmentAt known;
    std::vector<Label> labels;
    const auto startAt = [&](double cost) {
        labels = labelsAt(piece.solution, cost);
        known = {cost, m_pairing.assignment.rowOfColumn()};
    };
    startAt(samples.empty() ? piece.at : samples.front());
    for (const double sample : samples) {
        while (m_findsFlips && sample != known.cost && labelsAt(piece.solution, sample) != labels) {
            const double flip = firstFlip(piece, known, {sample, m_pairing.assignment.rowOfColumn()});
            if (!visit(flip, labels))
                return false;
            // Several assignments may tie at the flip itself, so the next labels are read just past it.
            const double past = flip + std::copysign(tolerance::besideBreakpoint * flip, end - start);
            startAt((sample - past) * (end > start ? 1 : -1) > 0 ? past : sample);
        }
        known.cost = sample;
    }
    return visit(end, labels);
}

void Sweeper::walk(double first, double last, Progress& progress, const std::function<bool(const SweepPart&)>& visit) {
    const double from = m_units.straight(first);
    const double to = m_units.straight(last);
    const auto show = [&](SweepPart part) {
        for (double* end : {&part.segment.range.from, &part.segment.range.to})
            *end = *end == from ? first : (*end == to ? last : m_units.fromStraight(*end));
        return visit(part);
    };
    if (std::isinf(from))
        return;
    const Probe probe = [&](double at) { return m_rhs ? m_rhs->probe(at) : probeCost(at); };
    const double length = std::min(m_scale, std::abs(to - from));
    double edge = from;
    const auto visitPiece = [&](const Piece& piece, double start, double end) {
        if (piece.isBreakpoint(length) && end != to)
            return true;
        SweepPart part = describe(piece.solution, piece.at);
        SweepSegment& segment = part.segment;
        const auto reach = [&](double next) {
            segment.range = {std::min(edge, next), std::max(edge, next)};
            edge = next;
        };
        if (!hasOptimum(segment.status)) {
            reach(end);
            return show(part);
        }
        const double slope = objectiveSlope(piece);
        return splitAtFlips(piece, start, end, [&](double next, const std::vector<Label>& labels) {
            reach(next);
            segment.labels = labels;
            segment.objectiveFrom = piece.solution.objective + slope * (segment.range.from - piece.at);
            segment.objectiveTo = piece.solution.objective + slope * (segment.range.to - piece.at);
            return show(part);
        });
    };
    followPieces(probe, from, to, m_scale, progress, visitPiece, m_presentLength);
}

} // namespace shadowpair::analysis
