#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace shadowpair {

/// A monotone map from a variable's engineering units to those in which the controller's gains are linear.
class Transform {
public:
    enum class Shape : std::uint8_t { None, Ln, Log10, Points };
    /// An engineering value, then its linear one.
    using Knot = std::array<double, 2>;

    Transform() = default;
    explicit Transform(Shape shape) : m_shape(shape) {}
    /// Straight between the knots and past the ends. Throws InputError unless they are two or more, and monotone.
    explicit Transform(std::vector<Knot> knots);
    /// "ln", "log10", "none", or pairs such as "[[0, 0], [50, 80]]" or "0 0; 50 80". Throws InputError.
    static Transform parse(std::string_view text);

    explicit operator bool() const { return m_shape != Shape::None; }
    Shape shape() const { return m_shape; }
    const std::vector<Knot>& knots() const { return m_knots; }
    /// What `parse` reads back; empty for none.
    std::string text() const;
    bool isLogarithm() const { return m_shape == Shape::Ln || m_shape == Shape::Log10; }
    /// 1, or -1 if the linear value falls as the engineering one rises.
    int direction() const { return m_shape == Shape::Points && m_knots[1][1] < m_knots[0][1] ? -1 : 1; }

    /// A logarithm takes all from 0 down to minus infinity.
    double linear(double engineering) const { return m_shape == Shape::None ? engineering : bent(engineering); }
    double engineering(double linear) const { return m_shape == Shape::None ? linear : unbent(linear); }
    /// Linear units for each engineering unit. At a knot it is the slope above it.
    double slope(double engineering) const;

    /// The linear value with the sign that makes it rise, so that low limits stay low.
    double straight(double engineering) const { return direction() * linear(engineering); }
    double fromStraight(double straight) const { return engineering(direction() * straight); }

    bool operator==(const Transform&) const = default;

private:
    double bent(double engineering) const;
    double unbent(double linear) const;
    /// The first knot of the segment on which a value of this coordinate lies.
    const Knot* segmentOf(double value, int coordinate) const;

    Shape m_shape = Shape::None;
    std::vector<Knot> m_knots; ///< by rising engineering value
};

} // namespace shadowpair
