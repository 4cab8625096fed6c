#pragma once

#include <atomic>
#include <exception>
#include <functional>

namespace shadowpair {

struct Cancelled : std::exception {
    const char* what() const noexcept override { return "Cancelled."; }
};

/// What long work shares with whoever waits for it. Any thread may use it.
class Progress {
public:
    /// With `threads` at 0, there is one thread for each core.
    explicit Progress(int threads = 0);

    /// Returns the progress of one task of this work, which has one thread and is cancelled with it.
    Progress ofOneTask() const { return Progress(this); }

    int threads() const { return m_threads; }
    void cancel() { m_cancelled = true; }
    /// Throws Cancelled once `cancel` has been called.
    void check() const;

    /// Begins a stage. Its name, such as "Reading", must be a literal.
    void begin(const char* stage);
    /// Notes how much of the stage is done, and calls `check`.
    void advanceTo(double fraction);
    const char* stage() const { return m_stage; }
    double fraction() const { return m_fraction; }

private:
    explicit Progress(const Progress* whole) : m_threads(1), m_whole(whole) {}

    int m_threads;
    const Progress* m_whole = nullptr;
    std::atomic<bool> m_cancelled = false;
    std::atomic<const char*> m_stage = "Working";
    std::atomic<double> m_fraction = 0;
};

/// Calls `work(worker, task)` for each task, on up to `progress.threads()` workers, and passes on the first exception.
void runInParallel(int tasks, Progress& progress, const std::function<void(int worker, int task)>& work);

} // namespace shadowpair
