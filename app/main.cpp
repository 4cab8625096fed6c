#include "core/study/live_history.h"
#include "ui/frame/launch.h"

#include <QApplication>
#include <QIcon>

#include <cstdlib>

int main(int argc, char** argv) {
    const QApplication application(argc, argv);
    QApplication::setOrganizationName("ShadowPair");
    QApplication::setApplicationName("ShadowPair");
    QApplication::setApplicationVersion(SHADOWPAIR_VERSION);
    QApplication::setDesktopFileName("shadowpair");
    QApplication::setWindowIcon(QIcon(":/icons/shadowpair.png"));
    const int exitCode = shadowpair::launch(QApplication::arguments());
    // The window has gone, and all is saved.
    if (shadowpair::anyQueryRunning())
        std::_Exit(exitCode);
    return exitCode;
}
