#include "tests/window_bench/stalls.h"

#include "core/io/controller/controller_file.h"
#include "core/io/text/files.h"
#include "tests/bench/synthetic_plant.h"
#include "ui/frame/window/main_window.h"
#include "ui/study/edits.h"

#include <fmt/format.h>

#include <QApplication>
#include <QElapsedTimer>
#include <QTabWidget>
#include <QTemporaryDir>
#include <QThread>

#include <chrono>
#include <ctime>

namespace shadowpair::bench {
namespace {

QStringList writeLargestPlant(const QTemporaryDir& folder) {
    SyntheticPlant plant({.mvs = mostMvs, .cvs = mostCvs});
    QStringList paths{folder.filePath("plant.json"), folder.filePath("plant.csv")};
    writeController(plant.controller(), paths.front().toStdString());
    std::string rows = "time," + joined(plant.columnNames(), ",") + "\n";
    for (int minute = 0; minute < 30; ++minute)
        rows += fmt::format("2026-01-01 00:{:02},{:.6g}\n", minute, fmt::join(plant.nextMinute(), ","));
    writeAtomically(paths.back().toStdString(), rows);
    return paths;
}

/// Returns this thread's processor time, which other programs don't lengthen, or where that is not kept the time of
/// day.
double millisecondsNow() {
#ifdef Q_OS_LINUX
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return 1e3 * static_cast<double>(now.tv_sec) + 1e-6 * static_cast<double>(now.tv_nsec);
#else
    return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now().time_since_epoch()).count();
#endif
}

class StallWatch {
public:
    explicit StallWatch(MainWindow& window) : m_window(window) {}

    /// Acts, and runs the event loop until the work is done. Work that goes on for seconds after the cursor's interval
    /// is solved is cancelled, as a user would cancel it.
    void after(const QString& what, const std::function<void()>& act) {
        constexpr int patienceMilliseconds = 2000;
        double longest = millisecondsOf(act);
        QElapsedTimer waiting;
        waiting.start();
        bool cancelled = false;
        for (int quietTurns = 0; quietTurns < 5; quietTurns = Job::anyRunning() == nullptr ? quietTurns + 1 : 0) {
            longest = std::max(longest, millisecondsOf([] { QApplication::processEvents(); }));
            QThread::msleep(2);
            if (m_window.opener().job().running() || m_window.study().timeCursor().isSolving()) {
                waiting.restart();
            } else if (waiting.hasExpired(patienceMilliseconds)) {
                cancelled = true;
                longest = std::max(longest, millisecondsOf(Job::cancelAll));
            }
        }
        fmt::print("{:<56}{:>8.1f} ms longest stall{}\n", what.toStdString(), longest, cancelled ? ", cancelled" : "");
        m_longest = std::max(m_longest, longest);
    }

    double longest() const { return m_longest; }

private:
    static double millisecondsOf(const std::function<void()>& act) {
        const double start = millisecondsNow();
        act();
        return millisecondsNow() - start;
    }

    MainWindow& m_window;
    double m_longest = 0;
};

void browse(MainWindow& window, StallWatch& watch) {
    TimeCursor& cursor = window.study().timeCursor();
    for (const QString& page : MainWindow::pageNames())
        watch.after("Show " + page, [&] { window.showPage(page); });
    window.showPage("model");
    auto* tabs = window.findChild<QTabWidget*>("modelTabs");
    for (int tab = 1; tab < tabs->count(); ++tab)
        watch.after("Show the model's " + tabs->tabText(tab), [&] { tabs->setCurrentIndex(tab); });
    int mv = 0;
    for (const QString page : {"pairings", "timeline", "matrices", "variables"}) {
        watch.after("Select an MV, on " + page, [&] {
            window.showPage(page);
            cursor.select(VariableRef{Kind::Mv, ++mv % count(window.study().document().model().mvs)});
        });
        watch.after("Move the cursor, on " + page, [&] { cursor.moveBy(-1); });
    }
}

} // namespace

int timeStalls(QStringList files) {
    const QTemporaryDir folder;
    if (files.isEmpty())
        files = writeLargestPlant(folder);
    MainWindow window(MainWindow::Attendance::Unattended);
    window.show();
    QApplication::processEvents();
    StallWatch watch(window);
    watch.after("Open in the window", [&] { window.opener().open(files); });
    Study& study = window.study();
    if (study.document().model().mvs.empty()) {
        fmt::print(stderr, "Usage: shadowpair-window-bench --stalls [MODEL [HISTORY]]. {}\n",
                   window.problem().toStdString());
        return 1;
    }
    browse(window, watch);
    watch.after("Make a what-if",
                [&] { suppose(study, {{{Field::Cost, {Kind::Mv, 0}}, -study.document().model().mvs.front().cost}}); });
    watch.after("Clear it", [&] { clearWhatIf(study.document()); });
    fmt::print("{:<56}{:>8.1f} ms\n", "The longest stall of all", watch.longest());
    return 0;
}

} // namespace shadowpair::bench
