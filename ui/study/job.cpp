#include "ui/study/job.h"

#include <QTimer>

#include <set>

namespace shadowpair {

namespace {

constexpr int drawingTurns = 3; // of the event loop: for layouts, for a plot's drawing, and for its paint

std::set<Job*>& shownJobs() {
    static std::set<Job*> jobs;
    return jobs;
}

} // namespace

Job::Job(Visibility visibility) {
    if (visibility == Visibility::Shown)
        shownJobs().insert(this);
    connect(this, &Job::workEnded, this, &Job::takeEnded, Qt::QueuedConnection);
}

Job::~Job() {
    shownJobs().erase(this);
    if (m_progress)
        m_progress->cancel();
    {
        const std::scoped_lock lock(m_mutex);
        m_closing = true;
    }
    m_changed.notify_all();
    if (m_worker.joinable())
        m_worker.join();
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

void Job::cancelAndWait() {
    cancel();
    std::unique_lock lock(m_mutex);
    m_waiting.reset();
    m_changed.wait(lock, [this] { return !m_working; });
}

void Job::cancel() {
    if (!m_progress)
        return;
    std::exchange(m_progress, nullptr)->cancel();
    emit runningChanged();
}

void Job::launch(const std::function<Step(Progress&)>& work) {
    // Work takes every core from the window, so it waits until that is drawn. In a drag each step cancels the work of
    // the one before, and then it waits for a lull.
    constexpr std::chrono::milliseconds lull(100);
    const auto replaced = std::exchange(m_progress, std::make_shared<Progress>());
    if (replaced)
        replaced->cancel();
    else
        releaseOnceDrawn(drawingTurns);
    {
        const std::scoped_lock lock(m_mutex);
        m_waiting = Task{m_progress, work, {}, std::chrono::steady_clock::now() + lull};
    }
    m_changed.notify_all();
    if (!m_worker.joinable())
        m_worker = std::thread(&Job::workUntilClosed, this);
    emit runningChanged();
}

void Job::releaseOnceDrawn(int turns) {
    QTimer::singleShot(0, this, [this, turns, progress = m_progress] {
        if (progress != m_progress)
            return;
        if (turns > 1) {
            releaseOnceDrawn(turns - 1);
            return;
        }
        const std::scoped_lock lock(m_mutex);
        if (m_waiting)
            m_waiting->due = {};
        m_changed.notify_all();
    });
}

void Job::workUntilClosed() {
    std::unique_lock lock(m_mutex);
    while (true) {
        m_changed.wait(lock, [this] { return m_waiting || m_closing; });
        if (m_closing)
            return;
        if (const auto due = m_waiting->due; std::chrono::steady_clock::now() < due) {
            m_changed.wait_until(lock, due);
            continue;
        }
        Task task = *std::exchange(m_waiting, std::nullopt);
        m_working = true;
        lock.unlock();
        task.last = perform(task);
        lock.lock();
        m_ended = std::move(task);
        m_working = false;
        m_changed.notify_all();
        emit workEnded(QPrivateSignal());
    }
}

Job::Step Job::perform(const Task& task) {
    try {
        task.progress->check();
        return task.work(*task.progress);
    } catch (const Cancelled&) {
        return [] {};
    } catch (const std::bad_alloc&) {
        return [this] { emit failed("There is not enough memory. Try a shorter period or fewer tags."); };
    } catch (const std::exception& error) {
        return [this, message = QString::fromUtf8(error.what())] { emit failed(message); };
    }
}

void Job::takeEnded() {
    std::unique_lock lock(m_mutex);
    const std::optional<Task> task = std::exchange(m_ended, std::nullopt);
    lock.unlock();
    if (!task || task->progress != m_progress)
        return;
    m_progress.reset();
    task->last();
    emit runningChanged();
}

} // namespace shadowpair
