// Times the window on a controller and its history: each figure runs from the act to the finished paint.

#include "core/study/live_history.h"
#include "tests/window_bench/stalls.h"
#include "ui/frame/window/main_window.h"
#include "ui/plots/cone_plot.h"
#include "ui/plots/heatmap.h"
#include "ui/plots/time_view.h"
#include "ui/study/edits.h"

#include <fmt/format.h>

#include <QApplication>
#include <QElapsedTimer>
#include <QFile>
#include <QMouseEvent>
#include <QTemporaryDir>

namespace shadowpair {
namespace {

double millisecondsOf(const std::function<void()>& act) {
    QElapsedTimer timer;
    timer.start();
    act();
    // Twice, since a plot queues its drawing and then its paint.
    QApplication::processEvents();
    QApplication::processEvents();
    return static_cast<double>(timer.nsecsElapsed()) / 1e6;
}

void waitForJobs() {
    while (Job::anyRunning() != nullptr)
        QApplication::processEvents(QEventLoop::WaitForMoreEvents);
}

void timeRepeatedly(const std::string& what, const std::function<void(int)>& act,
                    const std::function<void()>& prepare = {}) {
    std::vector<double> times(41);
    for (int i = 0; i < count(times); ++i) {
        if (prepare) {
            millisecondsOf(prepare);
            waitForJobs();
        }
        times[i] = millisecondsOf([&] { act(i); });
    }
    std::ranges::sort(times);
    fmt::print("{:<56}{:>8.1f} ms median{:>8.1f} ms worst\n", what, times[times.size() / 2], times.back());
}

void timeOnce(const std::string& what, const std::function<void()>& act) {
    fmt::print("{:<56}{:>8.1f} ms\n", what, millisecondsOf(act));
}

void showSettled(MainWindow& window, const QString& page) {
    millisecondsOf([&] { window.showPage(page); });
    waitForJobs();
}

void timeBrowsing(MainWindow& window) {
    Study& study = window.study();
    const int size = study.results().history()->size();
    for (const char* page : {"pairings", "matrices", "geometry", "timeline", "variables"}) {
        showSettled(window, page);
        timeRepeatedly(fmt::format("Move the cursor, on {}", page),
                       [&](int i) { study.timeCursor().moveTo(size / 43 * (i + 1)); });
    }
    showSettled(window, "timeline");
    auto* lanes = window.findChild<TimeView*>("lanes");
    timeRepeatedly("Zoom the timeline, near the whole history",
                   [&](int i) { emit lanes->zoomWanted(i % 2 == 0 ? 1.5 : 1 / 1.5, size / 2); });
    showSettled(window, "pairings");
    timeRepeatedly("Tally a period of most of the history",
                   [&](int i) { study.timeCursor().setPeriod({size / 400 * (i + 1), size}); });
    study.timeCursor().setPeriod({});
}

void timePointing(MainWindow& window) {
    Study& study = window.study();
    const auto sweepAcross = [](QWidget* widget) {
        return [widget](int i) {
            const QPointF over(widget->width() * (0.25 + i / 80.0), widget->height() * (0.25 + (i * 7 % 41) / 80.0));
            QMouseEvent hover(QEvent::MouseMove, over, over, Qt::NoButton, Qt::NoButton, {});
            QApplication::sendEvent(widget, &hover);
        };
    };
    showSettled(window, "matrices");
    timeRepeatedly("Hover, on matrices", sweepAcross(window.findChild<Heatmap*>("penalty")->viewport()));
    showSettled(window, "geometry");
    timeRepeatedly("Hover, on the cost map", sweepAcross(window.findChild<ConePlot*>()));
    for (const char* page : {"pairings", "matrices", "geometry"}) {
        showSettled(window, page);
        timeRepeatedly(fmt::format("Select an MV, on {}", page), [&](int i) {
            study.timeCursor().select(VariableRef{Kind::Mv, i * 7 % count(study.document().model().mvs)});
        });
    }
    timeOnce("Map the costs", [&] {
        study.timeCursor().moveTo(0);
        waitForJobs();
    });
    study.timeCursor().select({});
}

void timeWhatIfs(MainWindow& window) {
    Study& study = window.study();
    const auto supposeCost = [&](int i) {
        suppose(study, {{{Field::Cost, {Kind::Mv, 0}}, study.document().model().mvs[0].cost * (1.1 + i / 10.0)}});
    };
    timeOnce("What-if over the whole history", [&] {
        supposeCost(99);
        waitForJobs();
    });
    for (const char* page : {"variables", "geometry"}) {
        showSettled(window, page);
        timeRepeatedly(fmt::format("What-if at the cursor, on {}", page), supposeCost);
        timeRepeatedly(fmt::format("The first what-if, which opens its band, on {}", page), supposeCost,
                       [&] { clearWhatIf(study.document()); });
    }
    clearWhatIf(study.document());
}

/// On a copy of a wide file, to which its last row is added again with later times.
void timeFollowing(const Study& study) {
    const QTemporaryDir folder;
    QFile log(folder.filePath("log.csv"));
    QFile original(QString::fromStdString(study.document().data().paths.front()));
    if (!original.copy(log.fileName()) || !log.open(QIODevice::ReadWrite) ||
        !log.seek(std::max<qint64>(0, log.size() - 100'000)))
        return;
    const QByteArray lastRow = log.readAll().trimmed().split('\n').back();
    LiveHistory live(followFiles(log.fileName().toStdString()));
    const auto poll = [&] {
        Progress progress;
        live.poll({}, study.document().model(), progress);
        live.evaluate(study.document().content(), progress);
    };
    timeOnce("Start to follow the file", poll);
    const History& history = *study.results().history();
    timeRepeatedly("Take in one new row", [&](int i) {
        log.write(QByteArray::fromStdString(history.clock.iso(history.times->back() + (i + 1) * history.step)) +
                  lastRow.mid(lastRow.indexOf(',')) + '\n');
        log.flush();
        poll();
    });
}

int timeWindow(const QStringList& files) {
    MainWindow window(MainWindow::Attendance::Unattended);
    millisecondsOf([&] { window.show(); });
    timeOnce("Open in the window", [&] {
        window.opener().open(files);
        waitForJobs();
    });
    if (window.study().results().review() == nullptr) {
        fmt::print(stderr, "Usage: shadowpair-window-bench MODEL HISTORY. {}\n", window.problem().toStdString());
        return 1;
    }
    timeBrowsing(window);
    timePointing(window);
    timeWhatIfs(window);
    window.opener().open(files.mid(1));
    while (window.opener().job().running() && window.opener().job().progress()->fraction() < 0.2)
        QApplication::processEvents();
    timeOnce("Cancel a load, until its threads have stopped", [&] { window.opener().job().cancelAndWait(); });
    timeFollowing(window.study());
    return 0;
}

} // namespace
} // namespace shadowpair

int main(int argc, char** argv) {
    if (!qEnvironmentVariableIsSet("QT_QPA_PLATFORM"))
        qputenv("QT_QPA_PLATFORM", "offscreen");
    // The offscreen platform warns of every change in the window's least size.
    qInstallMessageHandler([](QtMsgType type, const QMessageLogContext&, const QString& message) {
        if (type == QtCriticalMsg || type == QtFatalMsg)
            fmt::print(stderr, "{}\n", message.toStdString());
    });
    const QApplication application(argc, argv);
    const QStringList arguments = QApplication::arguments().mid(1);
    return arguments.value(0) == "--stalls" ? shadowpair::bench::timeStalls(arguments.mid(1))
                                            : shadowpair::timeWindow(arguments);
}
