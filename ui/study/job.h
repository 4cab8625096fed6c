#pragma once

#include "core/history/progress.h"

#include <QObject>
#include <QThreadPool>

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

private:
    using Step = std::function<void()>;

    void launch(const std::function<Step(Progress&)>& work);

    std::shared_ptr<Progress> m_progress;
    QThreadPool m_pool;
};

} // namespace shadowpair
