#include "core/controller/limits.h"
#include "core/history/compressed_record.h"

namespace shadowpair {
namespace {

void sampleInterval(int row, const IntervalReader& reader, std::span<VariableReading> readings, RecordSample& sample) {
    const Controller& now = reader.controller();
    const int n = count(now.mvs);
    const auto switchedOff = [&](VariableRef ref) {
        const Record& record = reader.record();
        return !now.serves(ref) || (ref.kind == Kind::Mv ? record.mvStatuses : record.cvStatuses)[ref.index] ==
                                       static_cast<int>(Status::OutOfService);
    };
    for (int column = 0; column < count(sample.variables); ++column) {
        const VariableRef ref = sample.variables[column];
        if (switchedOff(ref))
            continue;
        const Transform& transform = now.site(ref).transform;
        const double target = sample.targets(row, column) = readings[column].target.at(sample.intervals[row]);
        const double origin = sample.origins(row, column) = readings[column].origin.at(sample.intervals[row]);
        sample.lows(row, column) = clampedLimit(now, ref, Side::Low).value;
        sample.highs(row, column) = clampedLimit(now, ref, Side::High).value;
        sample.moves(row, column) = transform.linear(target) - transform.linear(origin);
        sample.carried(row, column) = 0;
    }
    for (int mv = 0; mv < n; ++mv) {
        const double move = switchedOff({Kind::Mv, mv}) ? 0 : sample.moves(row, mv);
        for (int cv = 0; cv < count(now.cvs); ++cv)
            if (const double gain = now.gains(cv, mv); gain != 0)
                sample.carried(row, n + cv) += gain * move;
    }
}

} // namespace

RecordSample sampleRecord(const Scenario& scenario, std::vector<int> intervals, Progress& progress) {
    RecordSample sample{std::move(intervals), scenario.model.mvsAndCvs()};
    sample.targets = sample.origins = sample.lows = sample.highs = sample.moves = sample.carried =
        Matrix(sample.size(), count(sample.variables), unknown);
    for (const VariableReading& reading : readingsOf(scenario)) {
        sample.nearLimit.push_back(reading.nearLimit);
        sample.nearOrigin.push_back(reading.nearOrigin);
    }
    const Scenario settings{scenario.model, scenario.history, {}, Source::Recorded};
    constexpr int rowsInTask = 256;
    runInParallel((sample.size() + rowsInTask - 1) / rowsInTask, progress, [&](int, int task) {
        IntervalReader reader(settings);
        std::vector<VariableReading> readings = readingsOf(scenario);
        for (int row = task * rowsInTask; row < std::min((task + 1) * rowsInTask, sample.size()); ++row) {
            reader.seek(sample.intervals[row]);
            if (!reader.controllerOff())
                sampleInterval(row, reader, readings, sample);
        }
    });
    return sample;
}

} // namespace shadowpair
