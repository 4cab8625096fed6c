#include "ui/study/job.h"

#include <QtConcurrentRun>

#include <set>

namespace shadowpair {
namespace {

std::set<Job*>& shownJobs() {
    static std::set<Job*> jobs;
    return jobs;
}

} // namespace

Job::Job(Visibility visibility) {
    if (visibility == Visibility::Shown)
        shownJobs().insert(this);
    m_worker.setMaxThreadCount(1);
    m_worker.setExpiryTimeout(-1); // a database connection belongs to the thread that opened it
    connect(&m_watcher, &QFutureWatcherBase::finished, this, &Job::complete);
    connect(&m_delay, &QTimer::timeout, this, [this] {
        if (--m_delaysLeft == 0)
            m_delay.stop();
        runIfDue();
    });
}

Job::~Job() {
    shownJobs().erase(this);
    if (m_progress)
        m_progress->cancel();
    wait();
}

const Job* Job::anyRunning() {
    const auto found = std::ranges::find_if(shownJobs(), &Job::running);
    return found == shownJobs().end() ? nullptr : *found;
}

void Job::cancelAll() {
    for (Job* job : std::set(shownJobs()))
        if (shownJobs().contains(job) && job->running()) {
            job->cancel();
            emit job->failed({});
        }
}

void Job::cancel() {
    if (!m_progress)
        return;
    m_waiting = {};
    std::exchange(m_progress, nullptr)->cancel();
    emit runningChanged();
}

void Job::cancelAndWait() {
    cancel();
    wait();
}

void Job::wait() {
    if (m_watcher.isRunning()) // Once its result is taken, a future never finishes again.
        m_watcher.waitForFinished();
}

void Job::launch(Task task) {
    // Work takes every core from the window, so it waits three turns of the event loop: for layouts, for a plot's
    // drawing and for its paint. Work that replaces other work, as in a drag, waits for a pause instead.
    constexpr int pauseMilliseconds = 100;
    const auto replaced = std::exchange(m_progress, std::make_shared<Progress>());
    if (replaced)
        replaced->cancel();
    m_waiting = std::move(task);
    m_delaysLeft = replaced ? 1 : 3;
    m_delay.start(replaced ? pauseMilliseconds : 0);
    emit runningChanged();
}

void Job::runIfDue() {
    if (m_waiting && !m_delay.isActive() && !m_watcher.isRunning())
        m_watcher.setFuture(QtConcurrent::run(&m_worker, [this, task = std::exchange(m_waiting, {}),
                                                          progress = m_progress] { return perform(task, *progress); }));
}

Job::Completion Job::perform(const Task& task, Progress& progress) {
    try {
        progress.check();
        return task(progress);
    } catch (const Cancelled&) {
        return [] {};
    } catch (const std::bad_alloc&) {
        return [this] { emit failed("There is not enough memory. Try a shorter period or fewer tags."); };
    } catch (const std::exception& error) {
        return [this, message = QString::fromUtf8(error.what())] { emit failed(message); };
    }
}

void Job::complete() {
    const Completion completion = m_watcher.future().takeResult();
    if (m_waiting) {
        runIfDue();
    } else if (std::exchange(m_progress, nullptr)) {
        completion();
        emit runningChanged();
    }
}

} // namespace shadowpair
