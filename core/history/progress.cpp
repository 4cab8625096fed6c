#include "core/history/progress.h"

#include <algorithm>
#include <future>
#include <thread>
#include <vector>

namespace shadowpair {

Progress::Progress(int threads)
    : m_threads(threads > 0 ? threads : std::max(1, static_cast<int>(std::thread::hardware_concurrency()))) {}

void Progress::check() const {
    if (m_cancelled)
        throw Cancelled();
    if (m_whole != nullptr)
        m_whole->check();
}

void Progress::begin(const char* stage) {
    m_stage = stage;
    advanceTo(0);
}

void Progress::advanceTo(double fraction) {
    m_fraction = fraction;
    check();
}

void runInParallel(int tasks, Progress& progress, const std::function<void(int worker, int task)>& work) {
    std::atomic<int> next = 0;
    const auto drain = [&](int worker) {
        try {
            for (int task = next++; task < tasks; task = next++) {
                progress.advanceTo(static_cast<double>(task) / tasks);
                work(worker, task);
            }
        } catch (...) {
            next = tasks;
            throw;
        }
    };
    std::vector<std::future<void>> others; // each waits for its thread when destroyed
    for (int worker = 1; worker < std::min(progress.threads(), tasks); ++worker)
        others.push_back(std::async(std::launch::async, drain, worker));
    drain(0);
    for (auto& other : others)
        other.get();
}

} // namespace shadowpair
