#include "ui/frame/launch.h"

#include <QApplication>
#include <QIcon>

int main(int argc, char** argv) {
    const QApplication application(argc, argv);
    QApplication::setOrganizationName("ShadowPair");
    QApplication::setApplicationName("ShadowPair");
    QApplication::setApplicationVersion(SHADOWPAIR_VERSION);
    QApplication::setDesktopFileName("shadowpair");
    QApplication::setWindowIcon(QIcon(":/icons/shadowpair.png"));
    return shadowpair::launch(QApplication::arguments());
}
