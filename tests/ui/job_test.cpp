#include "tests/support/suite.h"
#include "ui/study/job.h"

#include <QSemaphore>
#include <QSignalSpy>
#include <QTest>

namespace shadowpair::test {

class JobTest : public QObject {
    Q_OBJECT

private slots:
    void aDragRunsAndPublishesOnlyItsLastStep() {
        QSemaphore begun;
        QSemaphore mayEnd;
        std::atomic<int> runs = 0;
        QList<int> published;
        Job job;
        for (int step = 0; step < 20; ++step) {
            job.start(
                [&, step](Progress&) {
                    ++runs;
                    begun.release();
                    mayEnd.tryAcquire(1, 60'000);
                    return step;
                },
                [&](int result) { published << result; });
            QTRY_COMPARE(begun.available(), 1);
        }
        mayEnd.release(20);
        QTRY_VERIFY(!job.running());
        QCOMPARE(published, QList<int>{19});
        QCOMPARE(runs.load(), 2);
    }

    void cancellingTakesEffectBeforeTheWorkEnds() {
        QSemaphore begun;
        QSemaphore mayEnd;
        bool published = false;
        Job job;
        const QSignalSpy failures(&job, &Job::failed);
        job.start(
            [&](Progress&) {
                begun.release();
                return mayEnd.tryAcquire(1, 60'000);
            },
            [&](bool) { published = true; });
        QTRY_COMPARE(begun.available(), 1);
        Job::cancelAll();
        QVERIFY(Job::anyRunning() == nullptr && failures.size() == 1);
        mayEnd.release();
        job.cancelAndWait();
        QCOMPARE(mayEnd.available(), 0);
        QCoreApplication::processEvents();
        QVERIFY(!published);
    }

    void anExceptionBecomesAMessage() {
        Job job;
        const QSignalSpy failures(&job, &Job::failed);
        job.start([](Progress&) -> int { throw std::runtime_error("No such tag."); }, [](int) {});
        QTRY_VERIFY(!job.running());
        QCOMPARE(failures.at(0).at(0).toString(), "No such tag.");
    }
};

SHADOWPAIR_SUITE(JobTest);

} // namespace shadowpair::test

#include "job_test.moc"
