#include "ui/plots/export/export_plot.h"

#include "core/controller/diagnostic.h"
#include "core/io/text/files.h"
#include "ui/common/file_dialogs.h"

#include <qcustomplot.h>

#include <QPdfWriter>

namespace shadowpair {
namespace {

void drawPlot(QWidget& plot, QPaintDevice& device, bool vector) {
    if (auto* custom = qobject_cast<QCustomPlot*>(&plot)) {
        QCPPainter painter(&device);
        painter.setMode(QCPPainter::pmVectorized, vector);
        custom->toPainter(&painter, plot.width(), plot.height());
    } else {
        QPainter painter(&device);
        plot.render(&painter);
    }
}

QImage imageOf(QWidget& plot) {
    constexpr int scale = 2;
    QImage image(plot.size() * scale, QImage::Format_RGB32);
    image.setDevicePixelRatio(scale);
    image.fill(plot.palette().base().color());
    drawPlot(plot, image, false);
    return image;
}

void askAndExport(QWidget& plot) {
    const QString path = askSavePath(&plot, "Export plot", plot.accessibleName(), "PNG image (*.png);;PDF (*.pdf)");
    if (!path.isEmpty())
        reportingProblems(&plot, [&] { exportPlot(plot, path); });
}

} // namespace

void exportPlot(QWidget& plot, const QString& path) {
    const std::string extension = extensionOf(path.toStdString());
    if (extension != "png" && extension != "pdf")
        throw InputError({path.toStdString()},
                         "A plot's name must end in .png, or in .pdf for one that can be scaled.");
    writeAtomically(path.toStdString(), [&](QIODevice& file) {
        if (extension == "png") {
            imageOf(plot).save(&file, "PNG");
            return;
        }
        // At the screen's resolution, text takes the same space as on screen.
        QPdfWriter pdf(&file);
        pdf.setResolution(plot.logicalDpiX());
        pdf.setPageSize(
            QPageSize(QSizeF(plot.size()) / plot.logicalDpiX(), QPageSize::Inch, {}, QPageSize::ExactMatch));
        pdf.setPageMargins({});
        drawPlot(plot, pdf, true);
    });
}

void offerExport(QWidget& plot) {
    plot.setContextMenuPolicy(Qt::ActionsContextMenu);
    QObject::connect(plot.addAction("Copy &image"), &QAction::triggered, &plot,
                     [&plot] { QApplication::clipboard()->setImage(imageOf(plot)); });
    QObject::connect(plot.addAction("&Export as PNG or PDF…"), &QAction::triggered, &plot,
                     [&plot] { askAndExport(plot); });
}

} // namespace shadowpair
