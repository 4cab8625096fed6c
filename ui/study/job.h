#pragma once

#include "core/history/progress.h"

#include <QObject>

#include <chrono>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>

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
        launch([work = std::move(work), publish = std::move(publish)](Progress& progress) -> Step {
            auto result = std::make_shared<decltype(work(progress))>(work(progress));
            return [result, publish] { publish(std::move(*result)); };
        });
    }
    /// Takes effect at once: nothing more is heard of the work, which stops at its next check.
    void cancel();
    void cancelAndWait();

    bool running() const { return m_progress != nullptr; }
    /// One of the shown jobs that are running, wherever they are owned; null if there is none.
    static const Job* anyRunning();
    /// As the user does. Each shown job that was running fails, with an empty message.
    static void cancelAll();
    /// Null unless running.
    const Progress* progress() const { return m_progress.get(); }

signals:
    void runningChanged();
    void failed(const QString& message);
    /// From the worker's thread.
    void workEnded(QPrivateSignal);

private:
    using Step = std::function<void()>;

    struct Task {
        std::shared_ptr<Progress> progress;
        std::function<Step(Progress&)> work;
        Step last; ///< what is left to do on the job's own thread
        std::chrono::steady_clock::time_point due;
    };

    void launch(const std::function<Step(Progress&)>& work);
    void releaseOnceDrawn(int turns);
    void workUntilClosed();
    Step perform(const Task& task);
    void takeEnded();

    std::shared_ptr<Progress> m_progress;

    // One worker, so that a drag which starts work at each step can't pile up threads and memory.
    std::mutex m_mutex;
    std::condition_variable m_changed;
    std::optional<Task> m_waiting;
    std::optional<Task> m_ended;
    bool m_working = false;
    bool m_closing = false;
    std::thread m_worker;
};

} // namespace shadowpair
