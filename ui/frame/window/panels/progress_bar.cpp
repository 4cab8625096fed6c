#include "ui/frame/window/panels.h"

#include "ui/common/layouts.h"
#include "ui/common/theme.h"
#include "ui/study/job.h"

#include <QProgressBar>
#include <QTimer>

namespace shadowpair::frame {
namespace {

/// Floats over the top of its parent while a job runs for long enough to be noticed, so that nothing has to move.
class ProgressBar : public QWidget {
public:
    explicit ProgressBar(QWidget* parent) : QWidget(parent) {
        setLayout(padded(across({{m_bar, 1}, button("cancel", "Cancel", Job::cancelAll)}), 3));
        setAutoFillBackground(true);
        hide();
        auto* timer = new QTimer(this);
        connect(timer, &QTimer::timeout, this, &ProgressBar::poll);
        timer->start(30);
    }

private:
    void poll() {
        const Job* job = Job::anyRunning();
        m_busyPolls = job != nullptr ? m_busyPolls + 1 : 0;
        setVisible(m_busyPolls > 5);
        if (job == nullptr)
            return;
        m_bar->setFormat(QString(job->progress()->stage()) + "… %p%");
        m_bar->setValue(qRound(100 * job->progress()->fraction()));
        resize(theme::line() * 20, sizeHint().height());
        move((parentWidget()->width() - width()) * 3 / 5, 0);
        raise();
    }

    QProgressBar* m_bar = named(new QProgressBar, "progress", "Progress");
    int m_busyPolls = 0;
};

} // namespace

QWidget* makeProgressBar(QWidget* parent) {
    return new ProgressBar(parent);
}

} // namespace shadowpair::frame
