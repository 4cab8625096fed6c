#pragma once

#include <QAbstractButton>

#include <functional>

class QBoxLayout;
class QLabel;

namespace shadowpair {

/// A large button with a title and a sentence.
class Card : public QAbstractButton {
    Q_OBJECT

public:
    Card(const QString& name, const QString& title, const QString& summary, const std::function<void()>& act);

    /// Puts a few words at the right of the title.
    void addAside(QLabel* aside);
    QSize sizeHint() const override { return minimumSizeHint(); }

protected:
    void paintEvent(QPaintEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    QBoxLayout* m_top;
};

} // namespace shadowpair
