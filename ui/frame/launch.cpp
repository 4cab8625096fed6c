#include "ui/frame/launch.h"

#include "core/io/text/files.h"
#include "ui/common/qt_text.h"
#include "ui/frame/window/main_window.h"
#include "ui/study/time_edit.h"

#include <QApplication>
#include <QBuffer>
#include <QCommandLineParser>
#include <QRegularExpression>
#include <QTextStream>
#include <QTimer>

namespace shadowpair {
namespace {

void saveScreenshot(MainWindow& window, const QCommandLineParser& parser) {
    const std::string path = parser.value("screenshot").toStdString();
    for (const QString& input : parser.positionalArguments())
        refuseInputAsOutput(path, {input.toStdString()});
    const std::string format = extensionOf(path).empty() ? "png" : extensionOf(path);
    QBuffer picture;
    if (!window.grab().save(&picture, format.c_str()))
        throw InputError({path}, "Can't write the picture. Give it a name that ends in .png.");
    writeAtomically(path, picture.data().toStdString());
}

int complain(QString message, int exitCode) {
    message.replace(QRegularExpression(R"((?!\n)\p{Cc})"), " "); // a name in it must not steer the terminal
    QTextStream(stderr) << message << '\n';
    return exitCode;
}

void describeOptions(QCommandLineParser& parser) {
    parser.setApplicationDescription(
        "A workbench that explains LP-MPC controllers.\nExample: shadowpair --example paper --page geometry");
    parser.addHelpOption();
    parser.addVersionOption();
    parser.addPositionalArgument("files", "A study; or a controller's files, histories and a tag map.",
                                 "[MODEL|STUDY] [HISTORY...]");
    parser.addOptions({{"example", "Opens a built-in example.", "name"},
                       {"page", "One of: " + MainWindow::pageNames().join(", ") + ".", "name"},
                       {"at", "Puts the cursor at this time.", "time"},
                       {"select", "Selects this variable.", "name"},
                       {"size", "The window's size, such as 1366x768.", "size"},
                       {"screenshot", "Saves the window once the analysis is drawn, and exits.", "out.png"}});
}

/// Throws InputError.
void applyView(MainWindow& window, const QCommandLineParser& parser) {
    Study& study = window.study();
    if (parser.isSet("at")) {
        if (study.results().history() == nullptr)
            throw InputError("--at needs a history.");
        study.timeCursor().moveTo(intervalAtTyped(study.document(), study.results(), parser.value("at")));
    }
    if (parser.isSet("select"))
        study.timeCursor().select(requireVariable(study.document().model(), parser.value("select").toStdString()));
    if (parser.isSet("page"))
        window.showPage(parser.value("page"));
}

/// Runs the event loop until the window has nothing in hand. Returns false if it was closed meanwhile.
bool waitUntilIdle(const MainWindow& window) {
    QEventLoop loop;
    QTimer poll;
    int quietRounds = 0; // Several are needed, since plots queue their drawing.
    QObject::connect(&poll, &QTimer::timeout, &loop, [&] {
        quietRounds = Job::anyRunning() == nullptr ? quietRounds + 1 : 0;
        if (quietRounds == 8)
            loop.quit();
    });
    poll.start(5);
    loop.exec();
    return window.isVisible();
}

} // namespace

int launch(const QStringList& arguments) {
    QCommandLineParser parser;
    describeOptions(parser);
    if (!parser.parse(arguments))
        return complain(parser.errorText(), 2);
    parser.process(arguments);
    const auto size = QRegularExpression(R"(^(\d{3,4})x(\d{3,4})$)").match(parser.value("size"));
    if (parser.isSet("size") && !size.hasMatch())
        return complain("--size takes a width and height, such as 1366x768.", 2);
    if (parser.isSet("page") && !MainWindow::pageNames().contains(parser.value("page")))
        return complain("--page takes one of: " + MainWindow::pageNames().join(", ") + ".", 2);
    if (parser.isSet("example") && !parser.positionalArguments().isEmpty())
        return complain("Give --example or files, not both.", 2);

    const bool unattended = parser.isSet("screenshot");
    MainWindow window(unattended ? MainWindow::Attendance::Unattended : MainWindow::Attendance::Attended);
    if (size.hasMatch()) {
        window.resize(size.captured(1).toInt(), size.captured(2).toInt());
        window.show();
    } else {
        window.showToFit();
    }
    if (parser.isSet("example"))
        window.opener().openExample(parser.value("example"));
    else if (!parser.positionalArguments().isEmpty())
        window.opener().open(parser.positionalArguments());
    if (!waitUntilIdle(window))
        return 0;
    if (window.problem().isEmpty())
        window.study().document().attempt([&] { applyView(window, parser); });
    if (!unattended)
        return QApplication::exec();
    waitUntilIdle(window);
    try {
        saveScreenshot(window, parser);
    } catch (const InputError& error) {
        return complain(qt(error.what()), 1);
    }
    return window.problem().isEmpty() ? 0 : complain(window.problem(), 1);
}

} // namespace shadowpair
