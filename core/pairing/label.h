#pragma once

#include "core/optimizer/active_set.h"

namespace shadowpair {

/// What an MV is doing: holding a CV at a limit, or in a state of its own. It takes two bytes, as histories have
/// millions.
class Label {
public:
    Label() = default;
    /// The state must not be a free one.
    explicit Label(MvState state) : m_code(static_cast<std::uint16_t>(state)) {}
    Label(int cv, Side side)
        : m_code(static_cast<std::uint16_t>(firstPaired + sideCount * cv + static_cast<int>(side))) {}
    /// Names a limit that is given up, which may be an MV's external target.
    explicit Label(const GivenUpLimit& givenUpLimit)
        : Label(givenUpLimit.variable.index + (givenUpLimit.variable.kind == Kind::Mv ? mostCvs : 0),
                givenUpLimit.side) {}

    bool paired() const { return m_code >= firstPaired; }
    MvState state() const { return paired() ? MvState::Free : static_cast<MvState>(m_code); }
    int cv() const { return (m_code - firstPaired) / sideCount; }
    /// Returns the variable whose limit a paired label names.
    VariableRef variable() const {
        return cv() < mostCvs ? VariableRef{Kind::Cv, cv()} : VariableRef{Kind::Mv, cv() - mostCvs};
    }
    Side side() const { return static_cast<Side>((m_code - firstPaired) % sideCount); }
    /// Returns whether the MV is at its low or high limit, or clamped between equal limits.
    bool atOwnLimit() const { return state() >= MvState::AtLow && state() <= MvState::Fixed; }

    /// Returns a dense code, for use as an index below `codeCount`.
    int code() const { return m_code; }
    static int codeCount(int cvCount) { return firstPaired + sideCount * cvCount; }
    static Label fromCode(int code) {
        Label label;
        label.m_code = static_cast<std::uint16_t>(code);
        return label;
    }

    auto operator<=>(const Label&) const = default;

private:
    static constexpr int firstPaired = static_cast<int>(MvState::Unresolved) + 1;
    std::uint16_t m_code = static_cast<std::uint16_t>(MvState::Unresolved);
};

/// Returns a text such as "CV4-HI", "MV-LO" or "OOS".
std::string labelText(Label label, const Controller& controller);
/// Returns a name for each limit, such as "dP-HI" or "Feed-ET".
std::vector<std::string> givenUpNames(std::span<const GivenUpLimit> givenUpLimits, const Controller& controller);
/// Returns the label with this text, whatever its letter case, if the controller can have it.
std::optional<Label> parseLabel(std::string_view text, const Controller& controller);

enum class Intent : std::uint8_t { None, Ideal, NotIdeal };

/// Returns whether the label is one of the MV's ideal labels, or `None` if it has none.
Intent intentOf(Label label, int mv, const Controller& controller);
/// Adds the label to the MV's ideal ones, or removes it.
void setIdeal(Controller& controller, int mv, Label label, bool ideal);

} // namespace shadowpair
