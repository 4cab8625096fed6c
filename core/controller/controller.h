#pragma once

#include "core/controller/matrix.h"
#include "core/controller/setting_change.h"
#include "core/controller/transform.h"

#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace shadowpair {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

inline constexpr int defaultRank = 500;
inline constexpr int defaultTargetRank = 999;
inline constexpr int defaultCostRank = 1;
inline constexpr int ignoredRank = 9999;
inline constexpr int mostMvs = 500;
inline constexpr int mostCvs = 1000;

/// The limit that a variable rests on, or lies beyond. Low and high refer to engineering units.
enum class Side : std::uint8_t {
    Low,
    High,
    Setpoint,
    Target, ///< its external target
    Step,   ///< a limit clipped to a CV's largest step
};

inline constexpr std::array allSides{Side::Low, Side::High, Side::Setpoint, Side::Target, Side::Step};
inline constexpr int sideCount = static_cast<int>(allSides.size());

/// The ways in which an MV can't move, because the loop below it is wound up.
enum class Blocked : std::uint8_t { None, Up, Down, Both };

/// What each column of Π is divided by: the size of its most negative entry, as in the paper; its largest size; the sum
/// of its sizes; or the size of its shadow price.
enum class Normalisation : std::uint8_t { Least, Largest, Sum, Price };

/// All text in the core is UTF-8.
struct Variable {
    std::string name;
    std::string description;
    std::string unit;

    bool operator==(const Variable&) const = default;
};

/// The settings that MVs and CVs have alike. Limits, targets and the range are in engineering units.
struct SiteSettings {
    double engineeringLow = -infinity; ///< the operator's limits are clamped into these
    double engineeringHigh = infinity;
    std::optional<double> externalTarget; ///< two more soft limits, `targetRange` to either side
    double targetRange = 0;
    int targetRank = defaultTargetRank;
    std::optional<double> targetEce;
    double targetPenalty = infinity; ///< see costs.h
    int costRank = defaultCostRank;
    std::optional<double> price;             ///< what an engineering unit of it really costs; the LP never reads it
    std::vector<std::string> subcontrollers; ///< it serves while any of them is on
    Transform transform;                     ///< gains, costs, ECEs and steps are in its linear units

    bool absent = false; ///< only another revision has it, so it is out of service whatever a history says

    bool operator==(const SiteSettings&) const = default;
};

/// A manipulated variable. Its limits are hard.
struct Mv : Variable {
    double value = 0;
    double low = -infinity;
    double high = infinity;
    double cost = 0; ///< per unit of move; per unit of |move| with `minMove`
    double maxStep = infinity;
    bool inService = true;
    bool minMove = false;
    std::optional<double> typicalMove;
    std::vector<std::string> ideal; ///< the labels that match the design intent
    Blocked blocked = Blocked::None;
    SiteSettings site;

    /// Returns the cost, or 0 where a history lacks it, which it may only while the MV is out of service.
    double knownCost() const { return std::isnan(cost) ? 0 : cost; }

    bool operator==(const Mv&) const = default;
};

/// A measured disturbance. It takes no part in the LP.
struct Ff : Variable {
    double value = 0;

    bool operator==(const Ff&) const = default;
};

/// A controlled variable. For a ramp, gains, prediction and limits are slopes.
struct Cv : Variable {
    double prediction = 0; ///< where it settles if no MV moves
    double low = -infinity;
    double high = infinity;
    int rankLow = defaultRank;
    int rankHigh = defaultRank;
    bool inService = true;
    bool ramp = false;
    std::optional<double> eceLow; ///< an absent ECE counts as 1, which has no units
    std::optional<double> eceHigh;
    double penaltyLow = infinity; ///< see costs.h
    double penaltyHigh = infinity;
    double cost = 0;           ///< for each unit that the MVs move it
    double maxStep = infinity; ///< each limit is clipped to this far from the prediction
    SiteSettings site;

    /// Returns whether this is a ramp whose limits exclude a slope of 0. Engineers then mean them to bound its level,
    /// and its recorded target is a level too. Both serve only its trend, and the LP balances the ramp.
    bool hasLevelLimits() const { return ramp && (low > 0 || high < 0); }
    /// An operator's limit is infinite if it is absent, ignored or out of service. On a ramp it is 0 if it is absent
    /// or a level. The functions of limits.h also apply a site's settings.
    double lowInForce() const {
        return !inService || rankLow == ignoredRank ? -infinity
                                                    : (ramp && (low == -infinity || hasLevelLimits()) ? 0 : low);
    }
    double highInForce() const {
        return !inService || rankHigh == ignoredRank ? infinity
                                                     : (ramp && (high == infinity || hasLevelLimits()) ? 0 : high);
    }
    bool limited() const { return lowInForce() > -infinity || highInForce() < infinity; }
    double limit(Side side) const { return side == Side::Low ? lowInForce() : highInForce(); }
    int rank(Side side) const { return side == Side::Low ? rankLow : rankHigh; }
    std::optional<double> ece(Side side) const { return side == Side::Low ? eceLow : eceHigh; }

    bool operator==(const Cv&) const = default;
};

struct Controller;
struct Revision;

/// The later revisions of a controller, in order of time. Copies share them, since a controller is copied so often.
class Revisions {
public:
    Revisions() = default;
    explicit Revisions(std::vector<Revision> all);

    std::span<const Revision> all() const;
    bool empty() const { return !m_all; }
    void editEach(const std::function<void(Controller&)>& edit);

    bool operator==(const Revisions& other) const;

private:
    std::shared_ptr<const std::vector<Revision>> m_all;
};

/// A controller's model and settings as they stand in one interval.
struct Controller {
    std::string name;
    std::string notes;    ///< free text, such as where the figures come from
    std::string currency; ///< the unit of the objective, if the user names one
    double intervalSeconds = 60;
    std::vector<Mv> mvs;
    std::vector<Ff> ffs;
    std::vector<Cv> cvs;
    Matrix gains;                      ///< a row for each CV, a column for each MV
    Matrix ffGains;                    ///< a row for each CV, a column for each FF
    std::set<std::string> switchedOff; ///< the subcontrollers that are off
    bool on = true;                    ///< only a history switches it off
    /// Settings that had another value for a time, where the history has no column to say so. Files call them spells.
    SettingChanges schedule;
    Normalisation normalisation = Normalisation::Least; ///< a study stores this, and a controller file doesn't
    Revisions revisions;                                ///< only a study stores these too: see revisions.h
    int revision = 0; ///< 0 for the first model, and otherwise its place among `revisions`, counted from 1

    int size(Kind kind) const;
    const Variable& variable(VariableRef ref) const;
    Variable& variable(VariableRef ref);
    /// Returns the MVs, then the FFs, then the CVs.
    std::vector<VariableRef> variables() const;
    /// Returns the names of the MVs, then the FFs, then the CVs.
    std::vector<std::string> names() const;
    /// Returns the MVs, then the FFs.
    std::vector<VariableRef> inputs() const;
    /// Returns an exact match, or else the only match that ignores letter case.
    std::optional<VariableRef> find(std::string_view variableName) const;

    /// The variable must be an MV or CV.
    const SiteSettings& site(VariableRef ref) const {
        return ref.kind == Kind::Mv ? mvs[ref.index].site : cvs[ref.index].site;
    }
    SiteSettings& site(VariableRef ref) { return ref.kind == Kind::Mv ? mvs[ref.index].site : cvs[ref.index].site; }
    /// Returns the variables of the LP: the MVs, then the CVs.
    std::vector<VariableRef> mvsAndCvs() const;
    /// Returns the name of every subcontroller that any variable is in, in any revision, sorted.
    std::vector<std::string> subcontrollers() const;
    /// Returns whether an MV or CV is in service by its own flag and, if it has subcontrollers, one of them is on.
    bool serves(VariableRef ref) const;

    double gain(int cv, VariableRef input) const { return (input.kind == Kind::Mv ? gains : ffGains)(cv, input.index); }
    double& gain(int cv, VariableRef input) { return (input.kind == Kind::Mv ? gains : ffGains)(cv, input.index); }

    /// Appends a variable with default settings and no gains.
    VariableRef add(Kind kind, std::string variableName);
    /// Removes a variable, its gains, its scheduled settings, and ideal labels that name it.
    void remove(VariableRef ref);
    /// Renames a variable, in ideal labels too.
    void rename(VariableRef ref, std::string newName);
    /// Turns an MV into an FF or the reverse, keeping its text, value and gains.
    VariableRef switchInputKind(VariableRef input);

    bool operator==(const Controller&) const = default;
};

/// A controller that ran from a given time.
struct Revision {
    std::int64_t from = 0; ///< in milliseconds from 1970, as the history writes its times
    std::string name;
    Controller controller; ///< with the first model's variables, in their places

    bool operator==(const Revision&) const = default;
};

/// Returns "MV", "FF" or "CV".
std::string_view kindName(Kind kind);
/// Returns "LO", "HI", "SP", "ET" or "STEP".
std::string_view sideName(Side side);
/// Returns a text such as "low limit", "setpoint" or "external target".
std::string_view sideWords(Side side);
/// Returns "NONE", "UP", "DOWN" or "BOTH".
std::string_view blockedName(Blocked blocked);
/// Returns a text such as "wound up, so that it can't rise".
std::string_view blockedWords(Blocked blocked);
/// Reads a name from `blockedName` in any letter case, or its number from 0 to 3.
std::optional<Blocked> parseBlocked(std::string_view word);
/// Returns a text such as "CV4-HI".
std::string limitName(std::string_view variableName, Side side);

} // namespace shadowpair
