#pragma once

// Layouts and plain controls, built in one expression.

#include "ui/common/qt_text.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QLineEdit>
#include <QListWidget>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QScrollArea>
#include <QSplitter>

#include <functional>

namespace shadowpair {

/// A widget or layout with its stretch. One with neither is empty, stretching space.
struct Part {
    Part() = default;
    Part(QWidget* part, int share = 0) : widget(part), stretch(share) {}
    Part(QLayout* part, int share = 0) : layout(part), stretch(share) {}

    QWidget* widget = nullptr;
    QLayout* layout = nullptr;
    int stretch = 1;
};

/// These two make a row and a column without margins.
QBoxLayout* across(std::initializer_list<Part> parts);
QBoxLayout* down(std::initializer_list<Part> parts);
QBoxLayout* padded(QBoxLayout* layout, int margin = 8);
QBoxLayout* spaced(QBoxLayout* layout, int spacing);
QWidget* widgetOf(QLayout* layout);
/// Makes a scroll area without a frame, which the Tab key skips.
QScrollArea* scrolling(QWidget* content);
/// Makes a splitter for stacked panes, whose heights the user can change, though never to nothing.
QSplitter* verticalSplitter();
/// Deletes a layout's widgets, once the event that may have come from one of them is over.
void clearLayout(QLayout& layout);

/// `name` is the object's name, by which tests and lessons find it.
QPushButton* button(const QString& name, const QString& caption, const std::function<void()>& act);
/// `label` is what a screen reader says.
QComboBox* comboBox(const QString& name, const QString& label, const QStringList& items = {});
/// Makes a read-only box of plain text.
QPlainTextEdit* textBox(const QString& name, const QString& label);
/// Makes a list whose items run across, and wrap to further lines.
QListWidget* flowingList(const QString& name, const QString& label);
/// Adds or deletes items at the end, so that the others keep their selection.
void setItemCount(QListWidget& list, int items);
/// Replaces the items, unless the box has them already, so that an open list stays open.
void setItems(QComboBox& box, const QStringList& items);

template <typename Widget>
Widget* named(Widget* widget, const QString& name, const QString& label = {}) {
    widget->setObjectName(name);
    widget->setAccessibleName(label);
    return widget;
}

/// Lets a label's layout cut its text short, where the label would otherwise widen the window.
inline QLabel* narrowable(QLabel* label) {
    label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    return label;
}

/// Makes a widget take the size that its layout gives it, whatever its contents.
template <typename Widget>
Widget* elastic(Widget* widget) {
    widget->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    return widget;
}

} // namespace shadowpair
