#pragma once

#include <QTimer>
#include <QWidget>

class QProgressBar;

namespace shadowpair {

class Job;

/// Floats over a corner of its parent while a job runs for long enough to be noticed, so that nothing has to move.
class ProgressBar : public QWidget {
    Q_OBJECT

public:
    ProgressBar(std::vector<const Job*> jobs, QWidget* parent);

signals:
    void cancelWanted();

private:
    void poll();
    const Job* runningJob() const;

    std::vector<const Job*> m_jobs;
    QProgressBar* m_bar;
    QTimer m_timer;
};

} // namespace shadowpair
