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
    /// A knot is an engineering value, followed by its linear one.
    using Knot = std::array<double, 2>;

    Transform() = default;
    explicit Transform(Shape shape) : m_shape(shape) {}
    /// Makes a piecewise linear map, continued past its ends. Throws InputError unless two or more knots are monotone.
    explicit Transform(std::vector<Knot> knots);
    /// Reads "ln", "log10", "none", or pairs such as "[[0, 0], [50, 80]]" or "0 0; 50 80". Throws InputError.
    static Transform parse(std::string_view text);

    explicit operator bool() const { return m_shape != Shape::None; }
    Shape shape() const { return m_shape; }
    const std::vector<Knot>& knots() const { return m_knots; }
    /// Returns the text that `parse` reads back, which is empty if there is no transform.
    std::string text() const;
    bool isLogarithm() const { return m_shape == Shape::Ln || m_shape == Shape::Log10; }
    /// Returns 1, or -1 if the linear value falls as the engineering one rises.
    int direction() const { return m_shape == Shape::Points && m_knots[1][1] < m_knots[0][1] ? -1 : 1; }

    /// A logarithm maps every value of 0 or less to minus infinity.
    double linear(double engineering) const { return m_shape == Shape::None ? engineering : curve(engineering); }
    double engineering(double linear) const { return m_shape == Shape::None ? linear : inverseCurve(linear); }
    /// Returns the linear units for each engineering unit. At a knot it is the slope above it.
    double slope(double engineering) const;
    /// Returns the slope, or only the direction if the target is unknown or has no logarithm.
    double slopeAtTarget(double target) const;

    /// Returns the linear value with the sign that makes it rise, so that low limits stay low.
    double straight(double engineering) const { return direction() * linear(engineering); }
    double fromStraight(double straight) const { return engineering(direction() * straight); }

    bool operator==(const Transform&) const = default;

private:
    double curve(double engineering) const;
    double inverseCurve(double linear) const;
    /// Returns the first knot of the segment on which a value of this coordinate lies.
    const Knot* segmentOf(double value, int coordinate) const;

    Shape m_shape = Shape::None;
    std::vector<Knot> m_knots; ///< by rising engineering value
};

} // namespace shadowpair
