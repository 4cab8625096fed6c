#pragma once

#include "core/history/history.h"
#include "core/history/record.h"
#include "core/history/record/tight_limits.h"
#include <unordered_map>

namespace shadowpair::history {

/// How near each variable's target is to a limit that it is at, relatively.
struct Tolerances {
    std::vector<double> mvs;
    std::vector<double> cvs;
};

Tolerances tolerancesOf(const History& history, const Controller& controller);

/// Finds the active set of a plain controller's record, from statuses or else from targets against limits.
class RecordResolver {
public:
    explicit RecordResolver(Tolerances tolerances) : m_tolerances(std::move(tolerances)) {}
    Tolerances& tolerances() { return m_tolerances; }

    /// Where no square, invertible set results, the solution has no inverse. It lasts until the next call.
    const Solution& resolve(const Controller& controller, const Record& record, Changed changed);
    /// Why the last solution has no inverse.
    const std::optional<Unresolved>& whyUnresolved() const { return m_current->whyUnresolved; }

private:
    struct TightHash {
        std::size_t operator()(const TightLimits& tight) const { return ActiveSetHash()(tight.set); }
    };

    MvState mvState(const Mv& mv, double share, double status, double target, double value) const;
    CvState cvState(const Controller& controller, const Record& record, int index) const;
    void noteEveryDirection(const Record& record);

    Tolerances m_tolerances;
    TightLimits m_tight;
    TightLimits m_previous;
    std::unordered_map<TightLimits, Resolution, TightHash> m_known;
    const Resolution* m_current = nullptr;
    std::vector<double> m_costsThroughCvs;
    Matrix m_gains;
    Solution m_solution;
};

} // namespace shadowpair::history
