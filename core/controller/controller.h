#pragma once

#include "core/controller/matrix.h"

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace shadowpair {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

inline constexpr int defaultRank = 500;
inline constexpr int ignoredRank = 9999;
inline constexpr int mostMvs = 500;
inline constexpr int mostCvs = 1000;

enum class Kind : std::uint8_t { Mv, Ff, Cv };
enum class Side : std::uint8_t { Low, High, Setpoint };

/// All text in the core is UTF-8.
struct Variable {
    std::string name;
    std::string description;
    std::string unit;

    bool operator==(const Variable&) const = default;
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
    std::optional<double> eceLow; ///< absent counts as 1, which has no units
    std::optional<double> eceHigh;

    /// The limits that the LP sees: infinite if absent, ignored or out of service; 0 if absent on a ramp.
    double lowInForce() const {
        return !inService || rankLow == ignoredRank ? -infinity : (ramp && low == -infinity ? 0 : low);
    }
    double highInForce() const {
        return !inService || rankHigh == ignoredRank ? infinity : (ramp && high == infinity ? 0 : high);
    }
    bool limited() const { return lowInForce() > -infinity || highInForce() < infinity; }
    double limit(Side side) const { return side == Side::Low ? lowInForce() : highInForce(); }
    int rank(Side side) const { return side == Side::Low ? rankLow : rankHigh; }
    std::optional<double> ece(Side side) const { return side == Side::Low ? eceLow : eceHigh; }

    bool operator==(const Cv&) const = default;
};

struct VariableRef {
    Kind kind = Kind::Mv;
    int index = 0;

    auto operator<=>(const VariableRef&) const = default;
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
    Matrix gains;   ///< a row for each CV, a column for each MV
    Matrix ffGains; ///< a row for each CV, a column for each FF

    int size(Kind kind) const;
    const Variable& variable(VariableRef ref) const;
    Variable& variable(VariableRef ref);
    /// MVs, then FFs, then CVs.
    std::vector<VariableRef> variables() const;
    /// In that order.
    std::vector<std::string> names() const;
    /// MVs, then FFs.
    std::vector<VariableRef> inputs() const;
    /// An exact match, else the only match that ignores letter case.
    std::optional<VariableRef> find(std::string_view variableName) const;

    double gain(int cv, VariableRef input) const { return (input.kind == Kind::Mv ? gains : ffGains)(cv, input.index); }
    double& gain(int cv, VariableRef input) { return (input.kind == Kind::Mv ? gains : ffGains)(cv, input.index); }

    /// Appends a variable with default settings and no gains.
    VariableRef add(Kind kind, std::string variableName);
    /// Removes a variable, its gains, and ideal labels that name it.
    void remove(VariableRef ref);
    /// Renames a variable, in ideal labels too.
    void rename(VariableRef ref, std::string newName);
    /// Turns an MV into an FF or the reverse, keeping its text, value and gains.
    VariableRef switchInputKind(VariableRef input);

    bool operator==(const Controller&) const = default;
};

/// "MV", "FF" or "CV"
std::string_view kindName(Kind kind);
/// "LO", "HI" or "SP"
std::string_view sideName(Side side);
/// "low limit", "high limit" or "setpoint"
std::string_view sideWords(Side side);
/// Such as "CV4-HI".
std::string limitName(std::string_view variableName, Side side);

} // namespace shadowpair
