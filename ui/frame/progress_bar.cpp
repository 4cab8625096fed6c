#include "ui/frame/progress_bar.h"

#include "ui/common/layouts.h"
#include "ui/common/theme.h"
#include "ui/study/job.h"

#include <QProgressBar>
#include <QPushButton>

namespace shadowpair {

ProgressBar::ProgressBar(std::vector<const Job*> jobs, QWidget* parent)
    : QWidget(parent), m_jobs(std::move(jobs)), m_bar(named(new QProgressBar, "progress", "Progress")) {
    setLayout(padded(across({{m_bar, 1}, button("cancel", "Cancel", [this] { emit cancelWanted(); })}), 4));
    setAutoFillBackground(true);
    hide();
    m_timer.setInterval(100);
    connect(&m_timer, &QTimer::timeout, this, &ProgressBar::poll);
    for (const Job* job : m_jobs)
        connect(job, &Job::runningChanged, this, [this] {
            if (runningJob() == nullptr)
                poll();
            else if (!m_timer.isActive())
                m_timer.start();
        });
}

const Job* ProgressBar::runningJob() const {
    const auto found = std::ranges::find_if(m_jobs, &Job::running);
    return found == m_jobs.end() ? nullptr : *found;
}

void ProgressBar::poll() {
    const Job* job = runningJob();
    setVisible(job != nullptr);
    if (job == nullptr) {
        m_timer.stop();
        return;
    }
    m_bar->setFormat(QString(job->progress()->stage()) + "… %p%");
    m_bar->setValue(qRound(100 * job->progress()->fraction()));
    resize(theme::line() * 20, sizeHint().height());
    move((parentWidget()->width() - width()) * 3 / 5, 0);
    raise();
}

} // namespace shadowpair
