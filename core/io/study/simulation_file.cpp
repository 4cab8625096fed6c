#include "core/io/study/simulation_file.h"

#include "core/controller/validation.h"
#include "core/io/study/script_file.h"
#include "core/io/text/files.h"
#include "core/io/text/table.h"

#include <fmt/compile.h>

#include <QDateTime>
#include <QFile>

#include <thread>

namespace shadowpair {
namespace {

/// Runs a simulation into lines of CSV.
class SimulatedLines {
public:
    SimulatedLines(Simulation& simulation, Time first, Time step)
        : m_simulation(simulation), m_time(first), m_step(step), m_cells(simulation.recorded().size()) {}

    std::string header(const Controller& controller) const {
        TextRow names{"time"};
        for (const Signal& signal : m_simulation.recorded())
            names.push_back(signalName(signal, controller));
        return spreadsheetText({names}, ',');
    }

    /// Runs this many intervals at once, since a historian compresses with hindsight.
    void runThroughHistorian(const Controller& controller, const HistorianEffects& effects, int rows,
                             Progress& progress) {
        m_stored = withHistorianEffects(simulateTags(m_simulation, controller, m_time, rows, progress), controller,
                                        effects, progress);
    }

    std::string next() {
        std::string line = Clock{.utc = true}.iso(m_time);
        m_time += m_step;
        const std::span<const double> row = m_stored ? nextStoredRow() : m_simulation.next();
        for (std::size_t i = 0; i < row.size(); ++i) {
            Cell& cell = m_cells[i];
            if (cell.text.empty() || (cell.sample != row[i] && !sameSample(cell.sample, row[i])))
                cell = {row[i], textOf(m_simulation.recorded()[i].field, row[i])};
            line.append(1, ',').append(cell.text);
        }
        return line + '\n';
    }

private:
    struct Cell {
        double sample = unknown;
        std::string text;
    };

    std::span<const double> nextStoredRow() {
        m_storedRow.clear();
        for (const Tag& tag : m_stored->tags)
            m_storedRow.push_back(tag.samples[m_rowsWritten]);
        ++m_rowsWritten;
        return m_storedRow;
    }

    std::string textOf(Field field, double sample) const {
        if (m_stored && std::isnan(sample))
            return m_stored->texts->textOf(sample);
        if (field == Field::Blocked)
            return std::string(blockedName(static_cast<Blocked>(static_cast<int>(sample))));
        if (field == Field::ExternalTarget && std::isinf(sample))
            return "none";
        if (field == Field::Status)
            return std::string(statusWord(static_cast<Status>(static_cast<int>(sample))));
        return goesStale(field) ? fmt::format(FMT_COMPILE("{:.12g}"), sample) : fmt::to_string(sample);
    }

    Simulation& m_simulation;
    Time m_time;
    Time m_step;
    std::vector<Cell> m_cells;
    std::optional<TagSet> m_stored;
    std::vector<double> m_storedRow;
    int m_rowsWritten = 0;
};

[[noreturn]] void appendUntilCancelled(SimulatedLines& lines, QIODevice& file, const std::string& path, Time due,
                                       Time pace, Progress& progress) {
    progress.begin("Running");
    for (;;) {
        progress.check();
        if (const Time wait = due - QDateTime::currentMSecsSinceEpoch(); wait > 0) {
            std::this_thread::sleep_for(std::chrono::milliseconds(std::min<Time>(wait, 50)));
            continue;
        }
        const std::string line = lines.next();
        if (const qint64 written = file.write(line.data(), std::ssize(line)); written != std::ssize(line)) {
            const std::string cause = written < 0 ? file.errorString().toStdString() : "There is no room for a row";
            // Half a number would read as another number.
            if (written > 0 && !isPipeOrDevice(path))
                QFile::resize(QString::fromStdString(path), file.size() - written);
            throw InputError({path}, fmt::format("Can't add to the file: {}.", cause));
        }
        due += pace;
    }
}

} // namespace

void writeSimulation(const Controller& controller, const SimulationRequest& request, const std::string& path,
                     Progress& progress) {
    Script script = request.script.empty() ? Script() : readScript(request.script, controller);
    validate(controller);
    const double wanted = std::round(request.days * oneDay / static_cast<double>(intervalOf(controller)));
    if (std::isnan(wanted) || wanted < 0 || wanted > mostIntervals)
        throw InputError(fmt::format("A simulation can have up to {}.", counted(mostIntervals, "interval")));
    const int rows = std::max(static_cast<int>(wanted), 2);
    const bool realTime = request.secondsPerInterval > 0;
    if (realTime && request.effects.any())
        throw InputError("A history that grows in real time can't be compressed, rounded or skewed.");
    const Time pace = std::max<Time>(std::llround(std::min(request.secondsPerInterval, 1e6) * oneSecond), 1);
    // Rows that come faster than the plant's would be stamped in the future, and still look fresh once they stop.
    const Time step = realTime && !request.start ? pace : intervalOf(controller);
    const Time now = floorTo(QDateTime::currentMSecsSinceEpoch(), realTime ? pace : step);
    const Time first = request.start.value_or(now - (rows - 1) * step);
    script.scheduled = scheduleInScript(controller, first, step);
    Simulation simulation(controller, std::move(script), request.seed);
    simulation.omit(request.omitted);
    SimulatedLines lines(simulation, first, step);
    HistorianEffects effects = request.effects;
    effects.seed = request.seed;
    if (effects.any())
        lines.runThroughHistorian(controller, effects, rows, progress);
    progress.begin(effects.any() ? "Writing" : "Simulating");
    writeAtomically(path, [&](QIODevice& device) {
        device.write(QByteArray::fromStdString(lines.header(controller)));
        for (int row = 0; row < rows; ++row) {
            progress.advanceTo(static_cast<double>(row) / rows);
            const std::string line = lines.next();
            if (device.write(line.data(), std::ssize(line)) < 0)
                return; // the save then fails, with the cause
        }
        // Whoever reads a pipe would take its closing for the end.
        if (realTime && isPipeOrDevice(path))
            appendUntilCancelled(lines, device, path, now + pace, pace, progress);
    });
    if (!realTime)
        return;
    QFile file(QString::fromStdString(path));
    if (!file.open(QIODevice::Append | QIODevice::Unbuffered))
        throw InputError({path}, fmt::format("Can't add to the file: {}.", file.errorString().toStdString()));
    appendUntilCancelled(lines, file, path, now + pace, pace, progress);
}

} // namespace shadowpair
