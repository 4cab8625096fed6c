#include "ui/study/job.h"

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
    // One at a time, so that a drag which starts a job at each step can't pile up threads and memory.
    m_pool.setMaxThreadCount(1);
}

Job::~Job() {
    shownJobs().erase(this);
    if (m_progress)
        m_progress->cancel();
    m_pool.waitForDone();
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
    m_pool.waitForDone();
}

void Job::cancel() {
    if (!m_progress)
        return;
    std::exchange(m_progress, nullptr)->cancel();
    emit runningChanged();
}

void Job::launch(const std::function<Step(Progress&)>& work) {
    if (m_progress)
        m_progress->cancel();
    m_progress = std::make_shared<Progress>();
    m_pool.start([this, work, progress = m_progress] {
        Step last;
        try {
            progress->check();
            last = work(*progress);
        } catch (const Cancelled&) {
            return;
        } catch (const std::bad_alloc&) {
            last = [this] { emit failed("There is not enough memory. Try a shorter period or fewer tags."); };
        } catch (const std::exception& error) {
            last = [this, message = QString::fromUtf8(error.what())] { emit failed(message); };
        }
        QMetaObject::invokeMethod(
            this,
            [this, progress, last] {
                if (progress != m_progress)
                    return;
                m_progress.reset();
                last();
                emit runningChanged();
            },
            Qt::QueuedConnection);
    });
    emit runningChanged();
}

} // namespace shadowpair
