#include "ui/frame/launch.h"

#include <QApplication>

int main(int argc, char** argv) {
    const QApplication application(argc, argv);
    QApplication::setOrganizationName("ShadowPair");
    QApplication::setApplicationName("ShadowPair");
    QApplication::setApplicationVersion(SHADOWPAIR_VERSION);
    return shadowpair::launch(QApplication::arguments());
}
