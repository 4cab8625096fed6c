#pragma once

#include "core/history/progress.h"

#include <QFutureWatcher>
#include <QThreadPool>
#include <QTimer>

#include <memory>

namespace shadowpair {

/// One line of background work. Starting more cancels what is running, so only the newest publishes.
class Job : public QObject {
    Q_OBJECT

public:
    /// A quiet job shows no progress, and the user doesn't wait for it or cancel it.
    enum class Visibility : std::uint8_t { Shown, Quiet };

    explicit Job(Visibility visibility = Visibility::Shown);
    ~Job() override;

    /// `work(progress)` runs on another thread, so it must own what it reads. `publish(result)` runs on this one.
    template <typename Work, typename Publish>
    void start(Work work, Publish publish) {
        launch([work = std::move(work), publish = std::move(publish)](Progress& progress) -> Completion {
            auto result = std::make_shared<decltype(work(progress))>(work(progress));
            return [result, publish] { publish(std::move(*result)); };
        });
    }
    /// Starts slow work. Any other is done and published at once, so that what shows it keeps up with a drag.
    template <typename Work, typename Publish>
    void startIfSlow(bool slow, Work work, Publish publish) {
        if (slow) {
            start(std::move(work), std::move(publish));
            return;
        }
        cancel();
        Progress progress;
        publish(work(progress));
    }
    /// Takes effect at once: the work publishes nothing, and stops at its next check.
    void cancel();
    void cancelAndWait();

    bool running() const { return m_progress != nullptr; }
    /// Returns null unless the job is running.
    const Progress* progress() const { return m_progress.get(); }
    /// Returns one of the shown jobs that are running, whoever owns it, or null if there is none.
    static const Job* anyRunning();
    /// Cancels each shown job that is running, for the user. Each then fails with an empty message.
    static void cancelAll();

signals:
    void runningChanged();
    void failed(const QString& message);

private:
    /// What is left to do on the job's own thread when the work has ended.
    using Completion = std::function<void()>;
    using Task = std::function<Completion(Progress&)>;

    void launch(Task task);
    void runIfDue();
    void wait();
    Completion perform(const Task& task, Progress& progress);
    void complete();

    std::shared_ptr<Progress> m_progress;
    Task m_waiting; ///< Only the newest task waits, so that a drag can't pile up work.
    QTimer m_delay;
    int m_delaysLeft = 0;
    QFutureWatcher<Completion> m_watcher;
    QThreadPool m_worker; ///< A thread of its own, so that a job which blocks doesn't delay the others.
};

} // namespace shadowpair
