#include "core/present/drawing/trend.h"

#include "core/controller/limits.h"

#include <fmt/format.h>

#include <array>
#include <utility>

namespace shadowpair {
namespace {

/// A signal that varies by less than this share of its size is flat but for rounding.
constexpr double flatTrend = 1e-6;
/// A limit is on the scale if it is within this many times the signals' range of them.
constexpr double reachOfScale = 2;
/// This share of the range is added at each end, so that no line lies on the frame.
constexpr double scaleMargin = 0.08;
/// The LP heeds a limit of this size, but beside much smaller signals it was typed to mean none.
constexpr double fourNines = 9999;

std::optional<TrendCurve> recordedCurve(const History& history, const Controller& model, const Signal& signal,
                                        std::span<const Period> columns) {
    TrendCurve curve{signal.field, std::vector<Extent>(columns.size())};
    const Channel* channel = history.find(signal);
    if (signal.field == Field::Prediction && channel != nullptr)
        if (const Channel* measured = history.find({Field::Measurement, signal.variable});
            measured != nullptr && measured->tag == channel->tag)
            return {};
    const FieldValue fixed = curve.isLimit() && signal.variable.kind != Kind::Ff
                                 ? getField(model, signal.variable, signal.field)
                                 : FieldValue();
    if (channel == nullptr && !std::holds_alternative<double>(fixed))
        return {};
    for (int x = 0; x < count(columns); ++x)
        if (channel != nullptr)
            channel->samples.forEachRun(columns[x], [&](Period, double sample) { curve.columns[x].add(sample); });
        else if (columns[x].length() > 0)
            curve.columns[x].add(std::get<double>(fixed));
    return curve;
}

TrendCurve replayedCurve(const Controller& model, VariableRef variable, const Matrix& replayed) {
    TrendCurve curve{Field::Target, std::vector<Extent>(replayed.rows())};
    for (int x = 0; x < replayed.rows(); ++x)
        curve.columns[x].add(replayed(x, variable.index + (variable.kind == Kind::Cv ? count(model.mvs) : 0)));
    return curve;
}

/// Takes out the figures that sites type for no limit, such as -9999, and then any limit of which nothing is left.
void dropAbsentLimits(std::vector<TrendCurve>& curves) {
    double size = 0;
    for (const TrendCurve& curve : curves)
        for (const Extent& column : curve.columns)
            if (!curve.isLimit() && !column.empty())
                size = std::max({size, std::abs(column.least), std::abs(column.greatest)});
    for (TrendCurve& curve : curves) {
        if (!curve.isLimit())
            continue;
        for (Extent& column : curve.columns) {
            const Extent values = std::exchange(column, {});
            for (const double value : {values.least, values.greatest})
                if (std::isfinite(value) && !standsForNone(value, size) &&
                    (std::abs(value) != fourNines || size > fourNines / 5))
                    column.add(value);
        }
    }
    std::erase_if(curves, [](const TrendCurve& curve) {
        return curve.isLimit() && std::ranges::all_of(curve.columns, &Extent::empty);
    });
}

Extent scaleOfCurves(const std::vector<TrendCurve>& curves) {
    const auto sizeOf = [](Extent extent) { return std::max(std::abs(extent.least), std::abs(extent.greatest)); };
    const auto isFlat = [&](Extent extent) { return extent.greatest - extent.least <= flatTrend * sizeOf(extent); };
    Extent scale;
    for (const bool limits : {false, true}) {
        const Extent ofSignals = scale;
        const double reach = isFlat(ofSignals) ? infinity : reachOfScale * (ofSignals.greatest - ofSignals.least);
        const auto fits = [&](double value) {
            return ofSignals.empty() || (value > ofSignals.least - reach && value < ofSignals.greatest + reach);
        };
        for (const TrendCurve& curve : curves)
            for (const Extent& column : curve.columns)
                for (const double value : {column.least, column.greatest})
                    if (curve.isLimit() == limits && fits(value))
                        scale.add(value);
    }
    if (scale.empty())
        return scale;
    const double margin =
        isFlat(scale) ? (sizeOf(scale) > 0 ? sizeOf(scale) / 10 : 1) : scaleMargin * (scale.greatest - scale.least);
    return {scale.least - margin, scale.greatest + margin};
}

} // namespace

bool TrendCurve::isLimit() const {
    return !goesStale(field);
}

std::vector<Level> TrendCurve::levels() const {
    std::vector<Level> found;
    for (int x = 0; x < count(columns); ++x) {
        if (columns[x].least != columns[x].greatest)
            continue;
        if (found.empty() || found.back().end != x || found.back().value != columns[x].least)
            found.push_back({x, x, columns[x].least});
        ++found.back().end;
    }
    return found;
}

std::string TrendCurve::levelWords(double value, Extent scale) const {
    const bool engineering = field == Field::EngineeringLow || field == Field::EngineeringHigh;
    const char* side = isLowLimit() ? "low" : "high";
    if (onFile)
        return "on file " + formatNumber(value, 5);
    return fmt::format("{}{}{} {}{}", whatIf ? "what-if " : "", engineering ? "eng. " : "",
                       field == Field::ExternalTarget ? "ext. target" : side, formatNumber(value, 5),
                       scale.contains(value) ? "" : (value > scale.greatest ? " ↑" : " ↓"));
}

std::span<const Field> trendedFields() {
    static constexpr std::array fields{
        Field::Low,         Field::High,       Field::EngineeringLow, Field::EngineeringHigh, Field::ExternalTarget,
        Field::Measurement, Field::Prediction, Field::Value,          Field::Target};
    return fields;
}

Trend trendOf(const History& history, const Controller& model, VariableRef variable, std::span<const Period> columns,
              const Matrix& replayed) {
    Trend trend;
    for (const Field field : trendedFields())
        if (auto curve = recordedCurve(history, model, {field, variable}, columns))
            trend.curves.push_back(std::move(*curve));
    if (!replayed.empty() && variable.kind != Kind::Ff && history.find({Field::Target, variable}) == nullptr)
        trend.curves.push_back(replayedCurve(model, variable, replayed));
    dropAbsentLimits(trend.curves);
    trend.scale = scaleOfCurves(trend.curves);
    return trend;
}

void addWhatIfTarget(Trend& trend, const Controller& model, VariableRef variable, const Matrix& replayed) {
    if (replayed.empty() || variable.kind == Kind::Ff)
        return;
    TrendCurve curve = replayedCurve(model, variable, replayed);
    curve.whatIf = true;
    // It goes under the record's signals, which then show even where the two agree.
    trend.curves.insert(std::ranges::find_if_not(trend.curves, &TrendCurve::isLimit), std::move(curve));
    trend.scale = scaleOfCurves(trend.curves);
}

void addWhatIfLimits(Trend& trend, VariableRef variable, std::span<const TimedChange> changes,
                     std::span<const Period> columns) {
    for (const Field field : trendedFields()) {
        TrendCurve curve{.field = field, .columns = std::vector<Extent>(columns.size()), .whatIf = true};
        for (const auto& [change, period] : changes) {
            if (!curve.isLimit() || change.key != Signal{field, variable})
                continue;
            Extent level;
            level.add(sampleOfValue(field, change.value));
            for (int x = 0; x < count(columns); ++x)
                if (overlap(columns[x], period).length() > 0)
                    curve.columns[x] = level;
        }
        if (curve.isLimit())
            trend.curves.insert(std::ranges::find_if_not(trend.curves, &TrendCurve::isLimit), std::move(curve));
    }
    dropAbsentLimits(trend.curves);
    trend.scale = scaleOfCurves(trend.curves);
}

void addValueOnFile(Trend& trend, Field limit, double value) {
    const auto inForce = std::ranges::find(trend.curves, limit, &TrendCurve::field);
    const auto differs = [&](Extent column) {
        constexpr double rounding = 1e-5; // A historian may keep only six digits of the figure on file.
        return !column.empty() && std::max(value - column.least, column.greatest - value) > rounding * std::abs(value);
    };
    if (inForce == trend.curves.end() || std::ranges::none_of(inForce->columns, differs))
        return;
    const std::vector<Extent> columns(inForce->columns.size(), {value, value});
    trend.curves.insert(inForce + 1, {limit, columns, true});
    trend.scale.add(value);
}

std::vector<int> firstIntervals(std::span<const Period> columns) {
    std::vector<int> intervals;
    for (const Period column : columns)
        intervals.push_back(column.length() > 0 ? column.first : -1);
    return intervals;
}

std::vector<Tick> ticksOver(Extent scale, int most) {
    const double range = scale.greatest - scale.least;
    if (!std::isfinite(range) || range <= 0)
        return {};
    std::vector<Tick> ticks;
    // From coarse to fine. The last step is under a tenth of the range, so it has enough.
    const double decade = std::pow(10, std::floor(std::log10(range)));
    for (const double multiple : {5.0, 2.0, 1.0, 0.5, 0.2, 0.1}) {
        const double step = multiple * decade;
        const double first = std::ceil(scale.least / step);
        const auto number = static_cast<int>(std::floor(scale.greatest / step) - first) + 1;
        if (number > most && ticks.size() >= 2)
            break;
        ticks.clear();
        for (int i = 0; i < number; ++i)
            ticks.push_back({(first + i) * step, formatNumber((first + i) * step, 8)});
    }
    return ticks;
}

} // namespace shadowpair
