#include "core/report/sections/plots.h"

#include "core/history/target_samples.h"
#include "core/history/trend.h"
#include "core/present/naming.h"
#include "core/report/painting.h"
#include "core/report/sections/time_frame.h"

#include <fmt/format.h>

namespace shadowpair::report {
namespace {

constexpr double roomForTicks = 42;
constexpr double captionHeight = 9;
constexpr Colour lossColour = 0xd55e00;
constexpr Colour incidentGround = 0xfdf0d5;

/// A band of a picture, with values up its side.
struct ValueAxis {
    Extent scale;
    double top = 0;
    double height = 0;

    double yOf(double value) const { return top + height * (scale.greatest - value) / (scale.greatest - scale.least); }

    void addTicks(Picture& picture, int most) const {
        for (const Tick& tick : ticksOver(scale, most)) {
            const double y = yOf(tick.value);
            picture.lines.push_back({roomForTicks - 3, y, Picture::width, y, ruleColour});
            picture.captions.push_back(
                {std::max(0.0, roomForTicks - 5 - captionWidth(tick.text)), y + 2.5, tick.text, mutedColour});
        }
    }
};

/// Lines differ in dash or width, so that they survive a grey printer.
Picture::Path penOfRole(Role role) {
    switch (role) {
    case Role::Low:
    case Role::High: return {{}, alarmColour, 1.8, 3};
    case Role::EngineeringLow:
    case Role::EngineeringHigh: return {{}, 0xa8508a, 1.8, 7};
    case Role::ExternalTarget: return {{}, 0x007a59, 1.8, 1.2};
    case Role::Target: return {{}, accentColour, 0.8};
    case Role::Measurement: return {{}, 0xc3c9d0, 0.5};
    default: return {{}, 0x8c949d, 0.5};
    }
}

/// Each column's extremes, so that one interval's spike shows. A gap, or a limit off the scale, breaks the line.
void addTrendCurve(Picture& picture, const TrendCurve& curve, const TimeFrame& frame, const ValueAxis& axis) {
    bool drawing = false;
    for (int x = 0; x < count(curve.columns); ++x) {
        const Extent column = curve.columns[x];
        if (column.empty() || column.least > axis.scale.greatest || column.greatest < axis.scale.least) {
            drawing = false;
            continue;
        }
        if (!std::exchange(drawing, true))
            picture.paths.push_back(penOfRole(curve.role));
        auto& points = picture.paths.back().points;
        double from = axis.yOf(std::min(column.greatest, axis.scale.greatest));
        double to = axis.yOf(std::max(column.least, axis.scale.least));
        if (!points.empty() && std::abs(points.back().second - to) < std::abs(points.back().second - from))
            std::swap(from, to);
        const auto isLevel = [&](double y) { return std::abs(y - to) < 0.05; };
        if (count(points) >= 2 && isLevel(from) && isLevel(points.back().second) &&
            isLevel(points[points.size() - 2].second)) {
            points.back().first = frame.xOfColumn(x + 1);
        } else {
            points.emplace_back(frame.xOfColumn(x), from);
            points.emplace_back(frame.xOfColumn(x + 1), to);
        }
    }
}

/// Each stretch that is long enough gets its figure, on the side of the line where the signals should not be.
void labelLimits(Picture& picture, const Trend& trend, const TimeFrame& frame, const ValueAxis& axis) {
    const std::size_t first = picture.captions.size();
    for (const TrendCurve& curve : trend.curves)
        for (const Level& level : curve.isLimit() ? curve.levels() : std::vector<Level>()) {
            const bool below = curve.role == Role::Low || curve.role == Role::EngineeringLow;
            Picture::Caption label{
                frame.xOfColumn(level.first) + 3,
                std::clamp(axis.yOf(level.value) + (below ? 8 : -3), axis.top + 7, axis.top + axis.height - 2),
                curve.levelWords(level.value, axis.scale), penOfRole(curve.role).colour};
            // One that the frame has pushed onto its own line goes to the other side of it.
            if (const double y = axis.yOf(level.value);
                axis.scale.contains(level.value) && y > label.baseline - 7 && y < label.baseline + 2)
                label.baseline = y + (below ? -3 : 8);
            const double width = captionWidth(label.text);
            for (const Picture::Caption& other : std::span(picture.captions).subspan(first))
                if (const double end = other.x + captionWidth(other.text) + 6;
                    std::abs(other.baseline - label.baseline) < captionHeight && label.x < end &&
                    other.x < label.x + width)
                    label.x = end;
            if (label.x + width > frame.xOfColumn(level.end))
                continue;
            // A thick white line behind it keeps the curves from striking it through.
            const double middle = label.baseline - 2.5;
            picture.paths.push_back({{{label.x - 1, middle}, {label.x + width + 1, middle}}, 0xffffff, 7});
            picture.captions.push_back(std::move(label));
        }
}

void addTrendTitle(Picture& picture, const Trend& trend, const Variable& variable) {
    const double baseline = picture.height + 8;
    double right = Picture::width;
    for (const TrendCurve& curve : trend.curves) {
        if (curve.isLimit())
            continue;
        const std::string key(roleKey(curve.role));
        right -= captionWidth(key) + 3;
        picture.captions.push_back({right, baseline, key, mutedColour});
        picture.paths.emplace_back(penOfRole(curve.role)).points = {{right - 13, baseline - 2.5},
                                                                    {right - 3, baseline - 2.5}};
        right -= 20;
    }
    const std::string unit = variable.unit.empty() ? "" : ", " + elidedCaption(variable.unit, 60);
    picture.captions.push_back(
        {roomForTicks, baseline,
         elidedCaption(describedName(variable), right - roomForTicks - captionWidth(unit)) + unit});
    picture.height += 12;
}

/// The mean of each column, which keeps the area in step with the total.
std::vector<double> meanLosses(const IncidentLog& log, const TimeFrame& frame) {
    std::vector<double> means;
    for (const Period column : frame.columns()) {
        double sum = 0;
        for (int interval = column.first; interval < column.end; ++interval)
            if (const double loss = log.loss[interval - log.period.first]; std::isfinite(loss))
                sum += loss;
        means.push_back(sum / std::max(1, column.length()));
    }
    return means;
}

/// Bars that would touch go on rows of their own.
void addIncidentBars(Picture& picture, std::span<const Incident> incidents, const TimeFrame& frame) {
    std::vector<std::tuple<int, double, double>> taken;
    int rows = 0;
    for (int i = 0; i < count(incidents); ++i) {
        const auto [from, to] = frame.spanOf(incidents[i].period);
        const std::string number = std::to_string(i + 1);
        const double x = from - captionWidth(number) - 2;
        int row = 0;
        const auto clashes = [&, end = to](const auto& other) {
            return std::get<0>(other) == row && x < std::get<2>(other) + 3 && std::get<1>(other) < end + 3;
        };
        while (std::ranges::any_of(taken, clashes))
            ++row;
        taken.emplace_back(row, x, to);
        rows = std::max(rows, row + 1);
        picture.captions.push_back({x, picture.height + row * captionHeight + 7, number});
        picture.boxes.push_back({from, picture.height + row * captionHeight + 3, to - from, 3, inkColour});
    }
    picture.height += rows * captionHeight + 3;
}

} // namespace

Picture lossPicture(const Scope& scope, const IncidentLog& log, int numbered) {
    const TimeFrame frame(scope.history, log.period, roomForTicks);
    Picture picture{.description = "The loss over time", .height = 12};
    picture.captions.push_back(
        {roomForTicks, 8,
         elidedCaption("Loss" + (scope.model.currency.empty() ? "" : ", " + scope.model.currency), 300)});
    addIncidentBars(picture, std::span(log.incidents).first(numbered), frame);
    const std::vector<double> means = meanLosses(log, frame);
    Extent scale{0, 0};
    for (const double mean : means)
        scale.add(1.05 * mean);
    if (scale.least == scale.greatest)
        scale.greatest = 1;
    const ValueAxis axis{scale, picture.height, 120};
    axis.addTicks(picture, 6);
    for (int x = 0; x < count(means); ++x)
        if (const double rise = axis.yOf(0) - axis.yOf(means[x]); std::abs(rise) > 0.05)
            picture.paths.push_back(
                {{{frame.xOfColumn(x + 0.5), axis.yOf(0)}, {frame.xOfColumn(x + 0.5), axis.yOf(means[x])}},
                 rise > 0 ? lossColour : accentColour,
                 1.3});
    picture.height += axis.height + 1;
    frame.addAxis(picture);
    return picture;
}

Picture trendsPicture(const Scope& scope, std::span<const VariableRef> variables, Period shaded, Progress& progress) {
    const int around = std::max(10, shaded.length() / 4);
    const TimeFrame frame(scope.history, overlap({shaded.first - around, shaded.end + around}, scope.history.whole()),
                          roomForTicks, 1.5);
    const auto lacksTarget = [&](VariableRef ref) {
        return ref.kind != Kind::Ff && scope.history.find({Role::Target, ref}) == nullptr;
    };
    const Matrix replayed = scope.run.scenario.source == Source::Replay && std::ranges::any_of(variables, lacksTarget)
                                ? replayedTargets(scope.run.scenario, firstIntervals(frame.columns()), progress)
                                : Matrix();
    const auto [from, to] = frame.spanOf(shaded);
    Picture picture{.description = "Trends around the incident"};
    for (const VariableRef variable : variables) {
        const Trend trend = trendOf(scope.history, scope.model, variable, frame.columns(), replayed);
        if (trend.scale.empty())
            continue;
        picture.height += picture.height > 0 ? 3 : 0;
        addTrendTitle(picture, trend, scope.model.variable(variable));
        const ValueAxis axis{trend.scale, picture.height, 56};
        picture.boxes.push_back({roomForTicks, axis.top, Picture::width - roomForTicks, axis.height, shareGround});
        picture.boxes.push_back({from, axis.top, to - from, axis.height, incidentGround});
        axis.addTicks(picture, 5);
        for (const TrendCurve& curve : trend.curves)
            addTrendCurve(picture, curve, frame, axis);
        labelLimits(picture, trend, frame, axis);
        picture.height += axis.height + 1;
    }
    if (picture.height > 0)
        frame.addAxis(picture);
    return picture;
}

} // namespace shadowpair::report
