#include "core/controller/transform.h"

#include "core/controller/validation.h"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

namespace shadowpair {

Transform::Transform(std::vector<Knot> knots) : m_shape(Shape::Points), m_knots(std::move(knots)) {
    if (m_knots.size() < 2)
        throw InputError("A transform needs two points or more.");
    for (const Knot& knot : m_knots)
        if (!usableNumber(knot[0]) || !usableNumber(knot[1]))
            throw InputError(fmt::format("Each figure of a transform must be {}.", usableNumberRule));
    std::ranges::sort(m_knots);
    for (auto knot = m_knots.begin() + 1; knot != m_knots.end(); ++knot)
        if (const Knot& before = *(knot - 1); (*knot)[0] == before[0] || direction() * ((*knot)[1] - before[1]) <= 0)
            throw InputError(fmt::format("A transform must rise or fall all the way, and doesn't from {} to {}.",
                                         exactNumber(before[0]), exactNumber((*knot)[0])));
}

Transform Transform::parse(std::string_view text) {
    const std::string word = lowerCase(trimmed(text));
    if (word.empty() || word == "none")
        return {};
    if (word == "ln" || word == "log10")
        return Transform(word == "ln" ? Shape::Ln : Shape::Log10);
    const std::vector<std::string> parts = splitAtAny(word, "[](),;: \t");
    std::vector<Knot> knots;
    for (std::size_t i = 0; i + 1 < parts.size(); i += 2)
        if (const auto x = parseNumber(parts[i]), y = parseNumber(parts[i + 1]); x && y)
            knots.push_back({*x, *y});
    if (2 * knots.size() != parts.size())
        throw InputError(fmt::format("transform must be ln, log10, or points such as [[0, 0], [50, 80]], not {}.",
                                     inQuotes(trimmed(text))));
    return Transform(std::move(knots));
}

std::string Transform::text() const {
    if (m_shape != Shape::Points)
        return m_shape == Shape::None ? "" : (m_shape == Shape::Ln ? "ln" : "log10");
    std::vector<std::string> pairs;
    for (const Knot& knot : m_knots)
        pairs.push_back(fmt::format("[{}, {}]", exactNumber(knot[0]), exactNumber(knot[1])));
    return "[" + joined(pairs, ", ") + "]";
}

const Transform::Knot* Transform::segmentOf(double value, int coordinate) const {
    const int sign = coordinate == 0 ? 1 : direction();
    return &*std::partition_point(m_knots.begin() + 1, m_knots.end() - 1, [&](const Knot& knot) {
        return sign * knot[coordinate] <= sign * value;
    }) - 1;
}

double Transform::curve(double engineering) const {
    if (isLogarithm())
        return engineering <= 0 ? -infinity : (m_shape == Shape::Ln ? std::log(engineering) : std::log10(engineering));
    const Knot& from = *segmentOf(engineering, 0);
    return from[1] + (engineering - from[0]) * slope(engineering);
}

double Transform::inverseCurve(double linear) const {
    if (m_shape != Shape::Points)
        return m_shape == Shape::Ln ? std::exp(linear) : std::pow(10.0, linear);
    const Knot& from = *segmentOf(linear, 1);
    return from[0] + (linear - from[1]) / slope(from[0]);
}

double Transform::slope(double engineering) const {
    if (m_shape != Shape::Points)
        return m_shape == Shape::None ? 1 : 1 / (engineering * (m_shape == Shape::Ln ? 1 : std::numbers::ln10));
    const Knot* from = segmentOf(engineering, 0);
    return (from[1][1] - from[0][1]) / (from[1][0] - from[0][0]);
}

double Transform::slopeAtTarget(double target) const {
    return linear(target) > -infinity ? slope(target) : direction();
}

} // namespace shadowpair
