#pragma once

#include <QAbstractButton>

#include <functional>

namespace shadowpair {

/// A large button with a title and a sentence.
class Card : public QAbstractButton {
    Q_OBJECT

public:
    Card(const QString& name, const QString& title, const QString& summary, const std::function<void()>& act);

    QSize sizeHint() const override { return minimumSizeHint(); }

protected:
    void paintEvent(QPaintEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
};

} // namespace shadowpair
