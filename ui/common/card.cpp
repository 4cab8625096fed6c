#include "ui/common/card.h"

#include "ui/common/layouts.h"
#include "ui/common/theme.h"

#include <QKeyEvent>
#include <QPainter>

namespace shadowpair {

Card::Card(const QString& name, const QString& title, const QString& summary, const std::function<void()>& act)
    : m_top(across({{plainLabel(title, LabelStyle::Strong), 1}})) {
    named(this, name, title);
    setAccessibleDescription(summary);
    setLayout(padded(spaced(down({m_top, plainLabel(summary, LabelStyle::Muted)}), 2), 10));
    for (QLabel* label : findChildren<QLabel*>())
        label->setAttribute(Qt::WA_TransparentForMouseEvents);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    setAttribute(Qt::WA_Hover);
    setCursor(Qt::PointingHandCursor);
    connect(this, &QAbstractButton::clicked, this, act);
}

void Card::addAside(QLabel* aside) {
    aside->setAttribute(Qt::WA_TransparentForMouseEvents);
    m_top->addWidget(aside, 0, Qt::AlignTop);
}

void Card::paintEvent(QPaintEvent*) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(hasFocus() ? QPen(theme::accent(), 2) : QPen(theme::rule(), 1));
    painter.setBrush(underMouse() ? theme::tint(theme::accent(), 0.1) : theme::paper());
    painter.drawRoundedRect(QRectF(rect()).adjusted(1, 1, -1, -1), 5, 5);
}

void Card::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter)
        click();
    else
        QAbstractButton::keyPressEvent(event);
}

} // namespace shadowpair
