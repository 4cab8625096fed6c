#include "tests/support/suite.h"
#include "ui/common/icons.h"
#include "ui/common/theme.h"

#include <QDir>
#include <QTest>

namespace shadowpair::test {

class IconsTest : public QObject {
    Q_OBJECT

private slots:
    void everyIconTakesTheColourOfTheTheme() {
        const QFileInfoList files = QDir(":/icons/actions").entryInfoList();
        QVERIFY(files.size() > 20 && iconNamed("absent").isNull());
        for (const bool dark : {true, false}) {
            theme::apply(dark, false);
            for (const QFileInfo& file : files) {
                const QImage image = iconNamed(file.baseName()).pixmap(QSize(64, 64), QIcon::Selected).toImage();
                QSet<QRgb> opaque;
                for (int y = 0; y < image.height(); ++y)
                    for (int x = 0; x < image.width(); ++x)
                        if (qAlpha(image.pixel(x, y)) == 255)
                            opaque << image.pixel(x, y);
                QVERIFY2(opaque.contains(theme::accent().rgb()) && !opaque.contains(qRgb(0, 0, 0)),
                         qPrintable(file.baseName()));
            }
        }
    }
};

SHADOWPAIR_SUITE(IconsTest);

} // namespace shadowpair::test

#include "icons_test.moc"
