#include "tests/bench/report.h"

#include <QCoreApplication>
#include <fmt/format.h>

#include <cmath>

namespace shadowpair::bench {
namespace {

std::string figure(double value, int decimals) {
    return std::isnan(value) ? "" : fmt::format("{:.{}f}", value, decimals);
}

} // namespace

QString cliPath() {
    return QCoreApplication::applicationDirPath() + "/shadowpair-cli";
}

Report::Report(int repeats) : m_repeats(repeats) {
    fmt::print("\n| Run | Files, MB | Seconds | CPU seconds | Peak memory, MB |\n|---|--:|--:|--:|--:|\n");
}

Cost Report::add(const std::string& name, const Workload& workload, const std::function<Cost()>& measure) const {
    Cost best = measure();
    for (int repeat = 1; repeat < m_repeats; ++repeat) {
        const Cost cost = measure();
        const double peak = std::max(best.peakMegabytes, cost.peakMegabytes);
        best = cost.seconds < best.seconds ? cost : best;
        best.peakMegabytes = peak;
    }
    std::int64_t bytes = sizeOfFile(workload.model);
    for (const std::string& path : workload.histories)
        bytes += sizeOfFile(path);
    fmt::print("| {} | {} | {} | {} | {} |\n", name, bytes / 1'000'000, figure(best.seconds, 2),
               figure(best.cpuSeconds, 2), figure(best.peakMegabytes, 0));
    static_cast<void>(std::fflush(stdout));
    return best;
}

Cost Report::addCommand(const std::string& name, const Workload& workload, const QStringList& words) const {
    QStringList command = QStringList(cliPath()) << words << QString::fromStdString(workload.model);
    for (const std::string& path : workload.histories)
        command << QString::fromStdString(path);
    return add(name, workload, [&] { return measureProgram(command); });
}

void Report::addRatio(const std::string& name, double ratio, const std::string& aim) {
    m_ratios += fmt::format("| {} | {} | {} |\n", name, figure(ratio, 2), aim);
}

void Report::addGrowth(const std::string& name, const Cost& larger, const Cost& smaller) {
    addRatio(name + ": time", larger.seconds / smaller.seconds, "at most 10");
    addRatio(name + ": memory", larger.peakMegabytes / smaller.peakMegabytes, "at most 10");
}

void Report::printRatios() const {
    fmt::print("\n| Ratio | Measured | Aim |\n|---|--:|---|\n{}\n", m_ratios);
}

} // namespace shadowpair::bench
