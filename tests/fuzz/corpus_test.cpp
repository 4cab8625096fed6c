// The fuzzers' seeds, and every input that has ever broken a parser.

#include "core/io/text/files.h"
#include "tests/fuzz/harnesses/harnesses.h"
#include "tests/support/suite.h"

#include <QDir>

namespace shadowpair::test {

class CorpusTest : public QObject {
    Q_OBJECT

    static void replay(const std::string& name, void (*harness)(std::string_view)) {
        const QDir folder(QString::fromStdString(sourcePath("tests/fixtures/fuzz/" + name)));
        const QStringList files = folder.entryList(QDir::Files);
        QVERIFY(!files.isEmpty());
        for (const QString& file : files)
            try {
                harness(readBytes(folder.filePath(file).toStdString()));
            } catch (const std::exception& error) {
                QFAIL(qPrintable(file + ": " + error.what()));
            }
    }

private slots:
    void historianFiles() { replay("historian", fuzz::historian); }
    void controllerFiles() { replay("controller", fuzz::controller); }
    void jsonAndTimes() { replay("json", fuzz::json); }
    void historianReplies() { replay("replies", fuzz::replies); }
    void studyFiles() { replay("study", fuzz::study); }
};

SHADOWPAIR_SUITE(CorpusTest);

} // namespace shadowpair::test

#include "corpus_test.moc"
