#include "core/io/study/study_file.h"
#include "core/io/text/workbook.h"
#include "tests/cli/invocation.h"
#include "tests/io/controller_support.h"
#include "tests/support/checks.h"

#include <QDir>
#include <QProcess>
#include <QRegularExpression>

#include <clocale>
#include <csignal>

#ifdef Q_OS_UNIX
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#endif

namespace shadowpair::test {
namespace {

using CommandWords = std::vector<std::string>;

/// Each ends in the name of its output.
std::vector<CommandWords> writingCommands(const FolderOfTestFiles& folder) {
    const std::string model = sourcePath("resources/examples/rectifier.json");
    std::vector<CommandWords> commands{
        {"convert", model, "-o", folder.path("c.json")},
        {"convert", model, "-o", folder.path("c.xlsx")},
        {"simulate", model, "--days", "0.05", "--start", "2026-01-01 00:00", "-o", folder.path("s.csv")},
        {"history", paperModel(), paperHistory(), "--intervals", folder.path("i.csv")}};
    for (const char* name : {"r.html", "r.pdf", "r.xlsx"})
        commands.push_back({"report", paperModel(), paperHistory(), "-o", folder.path(name)});
    return commands;
}

/// What every writer writes and every reader reads, but for the time of writing.
QString everythingWrittenAndRead(const FolderOfTestFiles& folder) {
    QString text;
    for (const CommandWords& command : writingCommands(folder))
        text += Invocation(command).out;
    for (const char* name : {"c.json", "s.csv", "i.csv"})
        text += QString::fromStdString(readBytes(folder.path(name)));
    for (const char* name : {"c.xlsx", "r.xlsx"}) {
        Workbook workbook(name, readBytes(folder.path(name)));
        for (int sheet = 0; sheet < count(workbook.sheetNames()); ++sheet)
            text += QString::fromStdString(workbook.sheetText(sheet));
    }
    text += QString::fromStdString(readBytes(folder.path("r.html")));
    StudyFile study;
    study.content.controller = readController({folder.path("c.xlsx")}).controller;
    writeStudy(study, folder.path("s.shadowpair"));
    text += Invocation({"explain", folder.path("s.shadowpair"), "--json"}).out;
    text += Invocation({"inspect", folder.path("s.csv"), "--json"}).out;
    text += Invocation({"explain", controllerFixture("column.ccf"), "--json"}).out;
    text += Invocation({"explain", controllerFixture("column_gains.csv"), "--variables",
                        controllerFixture("column_variables.csv")})
                .out;
    return text.remove(QRegularExpression(R"(\d\d:\d\d(:\d\d)?)"));
}

} // namespace

class WritingTest : public QObject {
    Q_OBJECT

private slots:
    void aDecimalCommaLocaleChangesNothing() {
        const FolderOfTestFiles folder;
        const QString plain = everythingWrittenAndRead(folder);
#ifndef Q_OS_WIN // there Qt leaves the C library's locale alone
        QProcess::execute("localedef",
                          {"-i", "fr_FR", "-f", "UTF-8", QString::fromStdString(folder.path("fr_FR.UTF-8"))});
        const std::string before = std::setlocale(LC_ALL, nullptr);
        qputenv("LOCPATH", folder.path("").c_str());
        const auto restore = qScopeGuard([&] {
            qunsetenv("LOCPATH");
            std::ignore = std::setlocale(LC_ALL, before.c_str());
        });
        if (std::setlocale(LC_ALL, "fr_FR.UTF-8") == nullptr) {
            QVERIFY2(!QFile::exists("/usr/share/i18n/locales/fr_FR"), "The locale could not be made.");
            QSKIP("It needs the locale fr_FR.UTF-8, or its source: on Debian, the package locales.");
        }
        QCOMPARE(std::localeconv()->decimal_point, ",");
#endif
        QLocale::setDefault(QLocale(QLocale::French));
        const auto restoreQts = qScopeGuard([] { QLocale::setDefault(QLocale::system()); });
        QCOMPARE(everythingWrittenAndRead(folder), plain);
    }

    void aFullDiskLeavesTheEarlierFile() {
#ifdef Q_OS_UNIX
        const FolderOfTestFiles folder;
        std::vector<std::pair<CommandWords, rlim_t>> cases;
        for (const CommandWords& command : writingCommands(folder))
            cases.emplace_back(command, 20);
        // There is room for this workbook, but not for its notes before they are packed.
        Controller wordy = readController({paperModel()}).controller;
        wordy.notes = std::string(30'000, 'x');
        writeController(wordy, folder.path("wordy.json"));
        cases.emplace_back(CommandWords{"convert", folder.path("wordy.json"), "-o", folder.path("w.xlsx")}, 20'000);
        for (const auto& [command, room] : cases) {
            QCOMPARE(Invocation(command).exitCode, 0);
            const std::string earlier = readBytes(command.back());
            rlimit usual{};
            getrlimit(RLIMIT_FSIZE, &usual);
            const rlimit limit{room, usual.rlim_max};
            const auto handler = std::signal(SIGXFSZ, SIG_IGN);
            setrlimit(RLIMIT_FSIZE, &limit);
            const Invocation failed(command);
            setrlimit(RLIMIT_FSIZE, &usual);
            std::ignore = std::signal(SIGXFSZ, handler);
            QVERIFY2(failed.exitCode == 1 && failed.err.contains("Can't write"), qPrintable(failed.out + failed.err));
            QVERIFY(readBytes(command.back()) == earlier);
        }
#else
        QSKIP("It needs a limit on the size of files.");
#endif
    }

    void aFullStandardOutputIsAnError() {
        for (const CommandWords& command : {CommandWords{"explain", paperModel()}, CommandWords{"--help"}}) {
            std::ostream full(nullptr);
            std::ostringstream err;
            QCOMPARE(cli::runCommandLine(command, {full, err}), 1);
        }
    }

    void aPipeIsWrittenTo() {
#ifdef Q_OS_UNIX
        const FolderOfTestFiles folder;
        const std::string pipe = folder.path("pipe");
        QCOMPARE(mkfifo(pipe.c_str(), 0600), 0);
        QFile reader;
        QVERIFY(reader.open(open(pipe.c_str(), O_RDONLY | O_NONBLOCK), QIODevice::ReadOnly, QFile::AutoCloseHandle));
        QCOMPARE(Invocation({"convert", paperModel(), "-o", pipe}).exitCode, 0);
        QVERIFY(isPipeOrDevice(pipe) && reader.readAll().contains("shadowpair-controller"));
#else
        QSKIP("It needs a named pipe.");
#endif
    }

    /// As on Windows when another program has the file open.
    void aFileThatCannotBeReplacedLeavesNothingBehind() {
        const FolderOfTestFiles folder;
        const QDir place(QString::fromStdString(folder.path("")));
        const auto write = [&](QIODevice&) { place.mkpath("a/b"); };
        QVERIFY(whyRefused([&] { writeAtomically(folder.path("a"), write); }).contains("another program"));
        QCOMPARE(place.entryList(QDir::Files), QStringList());
    }

    void anInputIsNeverOverwritten() {
        const FolderOfTestFiles folder;
        const std::string model = folder.write("m.json", readBytes(paperModel()));
        const std::string history = folder.write("h.csv", readBytes(paperHistory()));
        for (const CommandWords& command : {CommandWords{"convert", model, "-o", folder.path("./m.json")},
                                            CommandWords{"history", model, history, "--intervals", history},
                                            CommandWords{"simulate", model, "-o", history, "--model-out", model}})
            QVERIFY(Invocation(command).err.contains("is an input"));
    }

    void controlCharactersStayOutOfTerminalsAndWorkbooks() {
        const FolderOfTestFiles folder;
        Controller controller = readController({paperModel()}).controller;
        controller.mvs[0].name = "a\u009B2J\u0085\uFFFFz";
        for (const std::string& path : {folder.path("c.json"), folder.path("c.xlsx")}) {
            writeController(controller, path);
            QCOMPARE(readController({path}).controller.mvs[0].name, controller.mvs[0].name);
            for (const Invocation& run : {Invocation({"explain", path}), Invocation({"explain", path, "--json"})})
                QVERIFY(run.out.contains("2J") && !(run.out + run.err).contains(QChar(0x9B)));
            QCOMPARE(Invocation({"report", path, paperHistory(), "-o", folder.path("r.xlsx")}).exitCode, 0);
        }
    }
};

SHADOWPAIR_SUITE(WritingTest);

} // namespace shadowpair::test

#include "writing_test.moc"
