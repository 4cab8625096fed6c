#pragma once

#include "ui/common/layouts.h"

namespace shadowpair {

enum class Tone : std::uint8_t { Information, Caution, Problem, WhatIf };

/// A tinted band with a message and perhaps buttons. It is hidden while it has nothing to say.
class Notice : public QFrame {
    Q_OBJECT

public:
    Notice(const QString& name, Tone tone);

    void say(const QString& message);
    void say(const QString& message, Tone tone);
    QString message() const { return m_text->text(); }
    Tone tone() const { return m_tone; }
    void addControl(QWidget* control) { m_row->addWidget(control); }
    /// Adds a button that lasts as long as the present message.
    void offer(QPushButton* button);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    Tone m_tone;
    QLabel* m_text;
    QBoxLayout* m_row;
    QPushButton* m_offer = nullptr;
};

} // namespace shadowpair
