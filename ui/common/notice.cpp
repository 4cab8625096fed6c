#include "ui/common/notice.h"

#include "ui/common/theme.h"

#include <QPainter>

#include <array>
#include <utility>

namespace shadowpair {

Notice::Notice(const QString& name, Tone tone) : m_tone(tone), m_text(plainLabel()), m_row(across({{m_text, 1}})) {
    setObjectName(name);
    m_row->setContentsMargins(11, 4, 6, 4);
    setLayout(m_row);
    hide();
}

void Notice::say(const QString& message) {
    offer(nullptr);
    m_text->setText(message);
    setVisible(!message.isEmpty());
}

void Notice::say(const QString& message, Tone tone) {
    m_tone = tone;
    say(message);
    update();
}

void Notice::offer(QPushButton* button) {
    if (QPushButton* earlier = std::exchange(m_offer, button)) {
        earlier->hide();
        earlier->deleteLater(); // its own click may have led here
    }
    if (button != nullptr)
        m_row->insertWidget(1, button);
}

void Notice::paintEvent(QPaintEvent*) {
    const std::array colours{theme::accent(), theme::caution(), theme::alarm(), theme::whatIf()};
    const QColor& colour = colours[static_cast<std::size_t>(m_tone)];
    QPainter painter(this);
    painter.fillRect(rect(), theme::tint(colour, 0.15));
    painter.fillRect(0, 0, 4, height(), colour);
}

} // namespace shadowpair
