#include "ui/plots/export_plot.h"

#include "core/controller/diagnostic.h"
#include "core/io/text/files.h"
#include "core/present/drawing/svg.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/study/study.h"

#include <QAction>
#include <QApplication>
#include <QClipboard>
#include <QPainter>
#include <QPdfWriter>
#include <QPicture>
#include <QWidget>
#include <fmt/format.h>

namespace shadowpair {
namespace {

/// At the screen's resolution, text takes the same space as on screen.
int screenDotsPerInch() {
    return QPicture().logicalDpiX();
}

QImage imageOfFigure(const Figure& figure) {
    constexpr int scale = 2;
    QImage image(figure.size * scale, QImage::Format_RGB32);
    image.setDevicePixelRatio(scale);
    QPainter painter(&image);
    figure.paint(painter);
    return image;
}

std::string svgOfFigure(const Figure& figure) {
    return fmt::format(R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
                       R"(font-family="'{2}', sans-serif" stroke-linejoin="bevel" xml:space="preserve">{3}</svg>)",
                       figure.size.width(), figure.size.height(),
                       QFontInfo(QApplication::font()).family().toHtmlEscaped().toStdString(),
                       svgElements(figure.size, screenDotsPerInch(), figure.paint));
}

void writePdfOfFigure(const Figure& figure, QIODevice& file) {
    QPdfWriter pdf(&file);
    pdf.setResolution(screenDotsPerInch());
    pdf.setPageSize(QPageSize(QSizeF(figure.size) / screenDotsPerInch(), QPageSize::Inch, {}, QPageSize::ExactMatch));
    pdf.setPageMargins({});
    QPainter painter(&pdf);
    figure.paint(painter);
}

void copyFigure(const FigureMaker& make) {
    const theme::ExportLook look;
    QApplication::clipboard()->setImage(imageOfFigure(captioned(make())));
}

void askAndExport(QWidget& owner, const FigureMaker& make) {
    const QString path =
        askSavePath(&owner, "Export", owner.accessibleName(), "PNG image (*.png);;SVG drawing (*.svg);;PDF (*.pdf)");
    if (!path.isEmpty())
        reportingProblems(&owner, [&] { exportFigure(make, path); });
}

} // namespace

void exportFigure(const FigureMaker& make, const QString& path) {
    const std::string extension = extensionOf(path.toStdString());
    if (extension != "png" && extension != "svg" && extension != "pdf")
        throw InputError({path.toStdString()},
                         "A plot's name must end in .png, or in .svg or .pdf for one that can be scaled.");
    const theme::ExportLook look;
    const Figure figure = captioned(make());
    writeAtomically(path.toStdString(), [&](QIODevice& file) {
        if (extension == "png")
            imageOfFigure(figure).save(&file, "PNG");
        else if (extension == "svg")
            file.write(QByteArray::fromStdString(svgOfFigure(figure)));
        else
            writePdfOfFigure(figure, file);
    });
}

void exportPlot(QWidget& plot, const QString& path) {
    exportFigure([&plot] { return figureOf(plot); }, path);
}

QList<QAction*> exportActions(QWidget& owner, const QString& what, const FigureMaker& make) {
    auto* copy = new QAction("Copy " + what, &owner);
    auto* save = new QAction("Export " + what + "…", &owner);
    QObject::connect(copy, &QAction::triggered, &owner, [make] { copyFigure(make); });
    QObject::connect(save, &QAction::triggered, &owner, [&owner, make] { askAndExport(owner, make); });
    return {copy, save};
}

void offerExport(QWidget& plot) {
    plot.setContextMenuPolicy(Qt::ActionsContextMenu);
    plot.addActions(exportActions(plot, "image", [&plot] { return figureOf(plot); }));
}

QString intervalSubtitle(Study& study) {
    QStringList parts{qt(study.document().model().name)};
    if (const History* history = study.results().history())
        parts << qt(history->timeWords(study.timeCursor().interval()));
    if (study.timeCursor().whatIf() != nullptr)
        parts << "under a what-if";
    parts.removeAll(QString());
    return parts.join(", ");
}

} // namespace shadowpair
