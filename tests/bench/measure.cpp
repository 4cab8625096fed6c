#include "tests/bench/measure.h"

#include "core/controller/controller.h"

#include <QCoreApplication>
#include <QProcess>
#include <fmt/format.h>

#include <chrono>
#include <ctime>

#ifdef __linux__
#include <sys/resource.h>
#endif

namespace shadowpair::bench {
namespace {

QByteArray outputOf(const QString& program, const QStringList& arguments) {
    QProcess process;
    process.start(program, arguments);
    if (!process.waitForFinished(-1))
        throw std::runtime_error((program + ": " + process.errorString()).toStdString());
    if (process.exitStatus() != QProcess::NormalExit || process.exitCode() != 0)
        throw std::runtime_error(program.toStdString() + " failed. " + process.readAllStandardError().toStdString());
    return process.readAllStandardOutput();
}

} // namespace

Cost measureWork(const std::function<void()>& work) {
    const auto start = std::chrono::steady_clock::now();
    const std::clock_t cpuStart = std::clock();
    work();
    return {std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(),
            static_cast<double>(std::clock() - cpuStart) / CLOCKS_PER_SEC, unknown};
}

Cost measureProgram(const QStringList& command) {
    const QByteArrayList figures =
        outputOf(QCoreApplication::applicationFilePath(), QStringList(watchFlag) + command).split(' ');
    return {figures.value(0).toDouble(), figures.value(1).toDouble(), figures.value(2).toDouble()};
}

void watchProgram(const QStringList& command) {
    Cost cost = measureWork([&] { outputOf(command.value(0), command.mid(1)); });
    cost.cpuSeconds = unknown;
#ifdef __linux__
    rusage usage{};
    getrusage(RUSAGE_CHILDREN, &usage);
    cost.cpuSeconds = static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                      static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
    cost.peakMegabytes = static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
#endif
    fmt::print("{} {} {}", cost.seconds, cost.cpuSeconds, cost.peakMegabytes);
}

} // namespace shadowpair::bench
