#include "ui/common/icons.h"

#include "ui/common/theme.h"

#include <QFile>
#include <QIconEngine>
#include <QPainter>
#include <QSvgRenderer>

namespace shadowpair {
namespace {

/// Renders an SVG drawing at the size that is asked for, with the theme's colour in place of "currentColor".
class TintedSvgEngine : public QIconEngine {
public:
    explicit TintedSvgEngine(QByteArray svg) : m_svg(std::move(svg)) {}

    QIconEngine* clone() const override { return new TintedSvgEngine(m_svg); }

    void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State /*state*/) override {
        const QColor ink = mode == QIcon::Selected ? theme::accent()
                                                   : theme::tint(theme::text(), mode == QIcon::Disabled ? 0.25 : 0.75);
        QSvgRenderer(QByteArray(m_svg).replace("currentColor", ink.name().toLatin1())).render(painter, rect);
    }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override {
        QPixmap picture(size);
        picture.fill(Qt::transparent);
        QPainter painter(&picture);
        paint(&painter, picture.rect(), mode, state);
        return picture;
    }

private:
    QByteArray m_svg;
};

} // namespace

QIcon iconNamed(const QString& name) {
    QFile file(":/icons/actions/" + name + ".svg");
    return file.open(QIODevice::ReadOnly) ? QIcon(new TintedSvgEngine(file.readAll())) : QIcon();
}

} // namespace shadowpair
