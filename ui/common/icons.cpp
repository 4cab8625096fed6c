#include "ui/common/icons.h"

#include "ui/common/theme.h"

#include <QFile>
#include <QIconEngine>
#include <QPainter>

namespace shadowpair {
namespace {

/// Scales a large black drawing down to the size that is asked for, and gives it the theme's colour.
class TintedIconEngine : public QIconEngine {
public:
    explicit TintedIconEngine(QString path) : m_path(std::move(path)) {}

    QIconEngine* clone() const override { return new TintedIconEngine(m_path); }

    void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State state) override {
        painter->drawPixmap(rect, pixmap(rect.size() * painter->device()->devicePixelRatioF(), mode, state));
    }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State /*state*/) override {
        const QColor ink = mode == QIcon::Selected ? theme::accent()
                                                   : theme::tint(theme::text(), mode == QIcon::Disabled ? 0.25 : 0.75);
        QPixmap picture = QPixmap(m_path).scaled(size, Qt::IgnoreAspectRatio, Qt::SmoothTransformation);
        QPainter painter(&picture);
        painter.setCompositionMode(QPainter::CompositionMode_SourceIn);
        painter.fillRect(picture.rect(), ink);
        return picture;
    }

private:
    QString m_path;
};

} // namespace

QIcon iconNamed(const QString& name) {
    const QString path = ":/icons/actions/" + name + ".png";
    return QFile::exists(path) ? QIcon(new TintedIconEngine(path)) : QIcon();
}

} // namespace shadowpair
