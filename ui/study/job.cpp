#include "ui/study/job.h"

#include <set>

namespace shadowpair {

namespace {

std::set<const Job*>& allJobs() {
    static std::set<const Job*> jobs;
    return jobs;
}

} // namespace

Job::Job() {
    allJobs().insert(this);
    // One at a time, so that a drag which starts a job at each step can't pile up threads and memory.
    m_pool.setMaxThreadCount(1);
}

Job::~Job() {
    allJobs().erase(this);
    if (m_progress)
        m_progress->cancel();
    m_pool.waitForDone();
}

bool Job::anyRunning() {
    return std::ranges::any_of(allJobs(), &Job::running);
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
