#include "core/pairing/scaling.h"

#include "core/controller/eigen_view.h"
#include "core/controller/text.h"
#include "core/optimizer/tolerances.h"

#include <fmt/format.h>

#include <algorithm>

#include <span>

namespace shadowpair {
namespace {

/// `terms` is a column of W_corr, with a column of its own for each power of ε. Returns its divisor in those powers.
Eigen::RowVectorXd scaleInPowers(const Eigen::MatrixXd& terms, Normalisation normalisation) {
    const auto isLess = [](const Eigen::RowVectorXd& a, const Eigen::RowVectorXd& b) {
        return std::ranges::lexicographical_compare(std::span(a.data(), a.size()), std::span(b.data(), b.size()));
    };
    Eigen::RowVectorXd least = Eigen::RowVectorXd::Zero(terms.cols());
    Eigen::RowVectorXd largest = least;
    Eigen::RowVectorXd sizes = least;
    for (const Eigen::RowVectorXd part : terms.rowwise()) {
        const Eigen::RowVectorXd size = isLess(part, -part) ? Eigen::RowVectorXd(-part) : part;
        least = std::min(least, part, isLess);
        largest = std::max(largest, size, isLess);
        sizes += size;
    }
    if (normalisation == Normalisation::Price &&
        unlessCancelled(terms.col(0).sum(), sizes[0], tolerance::zeroPrice) != 0)
        return -terms.colwise().sum();
    if (normalisation == Normalisation::Least)
        return -least;
    return normalisation == Normalisation::Sum ? sizes : largest;
}

/// Returns the terms of Π in ε, ε², …, by long division of each column of W_corr by its scale.
std::vector<Matrix> laterTermsOfShares(const Pairing& pairing, Normalisation normalisation) {
    std::vector<Matrix> shares = pairing.laterTerms;
    Eigen::MatrixXd terms(pairing.corrected.rows(), shares.size() + 1);
    for (int column = 0; column < pairing.corrected.columns(); ++column) {
        for (int power = 0; power <= count(shares); ++power)
            terms.col(power) = view(power == 0 ? pairing.corrected : pairing.laterTerms[power - 1]).col(column);
        const Eigen::RowVectorXd scale = scaleInPowers(terms, normalisation);
        for (int power = 0; scale[0] > 0 && power <= count(shares); ++power) {
            for (int lower = 0; lower < power; ++lower)
                terms.col(power) -= scale[power - lower] * terms.col(lower);
            terms.col(power) /= scale[0];
        }
        for (int power = 1; power <= count(shares); ++power)
            view(shares[power - 1]).col(column) = terms.col(power);
    }
    return shares;
}

} // namespace

std::string_view normalisationName(Normalisation normalisation) {
    constexpr std::array names{"least", "largest", "sum", "price"};
    return names[static_cast<std::size_t>(normalisation)];
}

std::optional<Normalisation> parseNormalisation(std::string_view name) {
    for (const Normalisation each : allNormalisations)
        if (normalisationName(each) == name)
            return each;
    return std::nullopt;
}

std::string_view normalisationWords(Normalisation normalisation) {
    constexpr std::array words{"its strongest contribution", "its largest magnitude", "the sum of its magnitudes",
                               "the size of its shadow price"};
    return words[static_cast<std::size_t>(normalisation)];
}

double columnScale(const Matrix& corrected, int column, Normalisation normalisation) {
    const auto parts = view(corrected).col(column);
    double scale = 0;
    switch (normalisation) {
    case Normalisation::Least: scale = -parts.minCoeff(); break;
    case Normalisation::Sum: scale = parts.cwiseAbs().sum(); break;
    case Normalisation::Price:
        scale = std::abs(unlessCancelled(parts.sum(), parts.cwiseAbs().sum(), tolerance::zeroPrice));
        [[fallthrough]];
    case Normalisation::Largest: scale = scale > 0 ? scale : parts.cwiseAbs().maxCoeff(); break;
    }
    return scale > 0 ? scale : 1;
}

bool breakTiesByCostRank(const Pairing& pairing, const Matrix& penalty, Normalisation normalisation,
                         Assignment& assignment) {
    return assignment.tied(penalty) &&
           (pairing.laterTerms.empty() || assignment.breakTies(penalty, laterTermsOfShares(pairing, normalisation)));
}

bool isFirstChoice(const Pairing& pairing, int row, int column) {
    const double share = pairing.normalised(row, column);
    return share < 0 && share <= view(pairing.normalised).col(column).minCoeff() * (1 - tolerance::tiedPenalty);
}

std::vector<ScalingShift> shiftsWithScaling(const Pairing& pairing) {
    std::vector<ScalingShift> shifts(pairing.cvs.size());
    Matrix penalty = pairing.penalty;
    for (const Normalisation normalisation : allNormalisations) {
        for (int column = 0; column < penalty.columns(); ++column) {
            const double scale = columnScale(pairing.corrected, column, normalisation);
            for (int row = 0; row < penalty.rows(); ++row)
                if (std::isfinite(penalty(row, column)))
                    penalty(row, column) = pairing.corrected(row, column) / scale;
        }
        // Every scaling forbids the same pairs, so each has an assignment.
        Assignment assignment = Assignment::solve(penalty, pairing.assignment).value_or(pairing.assignment);
        breakTiesByCostRank(pairing, penalty, normalisation, assignment);
        for (int column = 0; column < count(shifts); ++column) {
            shifts[column].cv = pairing.cvs[column];
            shifts[column].mvs[static_cast<std::size_t>(normalisation)] = pairing.mvs[assignment.rowOfColumn()[column]];
        }
    }
    std::erase_if(shifts, [](const ScalingShift& shift) {
        return std::ranges::count(shift.mvs, shift.mvs.front()) == count(shift.mvs);
    });
    return shifts;
}

std::string shiftWords(const ScalingShift& shift, const Controller& controller) {
    std::vector<std::string> takers;
    for (int first = 0; first < count(shift.mvs); ++first) {
        if (std::ranges::find(shift.mvs, shift.mvs[first]) != shift.mvs.begin() + first)
            continue;
        std::vector<std::string> names;
        for (int each = first; each < count(shift.mvs); ++each)
            if (shift.mvs[each] == shift.mvs[first])
                names.emplace_back(normalisationName(allNormalisations[each]));
        takers.push_back(fmt::format("{} ({})", controller.mvs[shift.mvs[first]].name, joined(names, ", ")));
    }
    return fmt::format("{} goes to {}", controller.cvs[shift.cv].name, joined(takers, " or "));
}

} // namespace shadowpair
