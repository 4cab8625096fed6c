#include "ui/common/layouts.h"

namespace shadowpair {
namespace {

QBoxLayout* boxOf(QBoxLayout::Direction direction, std::initializer_list<Part> parts) {
    auto* box = new QBoxLayout(direction);
    box->setContentsMargins({});
    box->setSpacing(6);
    for (const Part& part : parts) {
        if (part.widget != nullptr)
            box->addWidget(part.widget, part.stretch);
        else if (part.layout != nullptr)
            box->addLayout(part.layout, part.stretch);
        else
            box->addStretch(part.stretch);
    }
    return box;
}

} // namespace

QBoxLayout* across(std::initializer_list<Part> parts) {
    return boxOf(QBoxLayout::LeftToRight, parts);
}

QBoxLayout* down(std::initializer_list<Part> parts) {
    return boxOf(QBoxLayout::TopToBottom, parts);
}

QBoxLayout* padded(QBoxLayout* layout, int margin) {
    layout->setContentsMargins(margin, margin, margin, margin);
    return layout;
}

QBoxLayout* spaced(QBoxLayout* layout, int spacing) {
    layout->setSpacing(spacing);
    return layout;
}

QWidget* widgetOf(QLayout* layout) {
    auto* widget = new QWidget;
    widget->setLayout(layout);
    return widget;
}

QScrollArea* scrolling(QWidget* content) {
    auto* scroller = new QScrollArea;
    scroller->setWidget(content);
    scroller->setWidgetResizable(true);
    scroller->setFrameShape(QFrame::NoFrame);
    scroller->setFocusPolicy(Qt::NoFocus);
    return scroller;
}

QSplitter* verticalSplitter() {
    auto* splitter = new QSplitter(Qt::Vertical);
    splitter->setChildrenCollapsible(false);
    return splitter;
}

void clearLayout(QLayout& layout) {
    while (QLayoutItem* item = layout.takeAt(0)) {
        if (QWidget* widget = item->widget()) {
            widget->hide();
            widget->setObjectName({});
            widget->deleteLater();
        }
        delete item;
    }
}

QPushButton* button(const QString& name, const QString& caption, const std::function<void()>& act) {
    auto* made = new QPushButton(caption);
    made->setObjectName(name);
    made->setAutoDefault(false);
    QObject::connect(made, &QPushButton::clicked, made, act);
    return made;
}

QComboBox* comboBox(const QString& name, const QString& label, const QStringList& items) {
    auto* box = named(new QComboBox, name, label);
    box->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    box->setMaxVisibleItems(20);
    box->setMinimumWidth(60);
    box->addItems(items);
    return box;
}

QPlainTextEdit* textBox(const QString& name, const QString& label) {
    auto* box = named(new QPlainTextEdit, name, label);
    box->setReadOnly(true);
    box->setTabChangesFocus(true);
    return box;
}

QListWidget* flowingList(const QString& name, const QString& label) {
    auto* list = named(new QListWidget, name, label);
    list->setFlow(QListView::LeftToRight);
    list->setWrapping(true);
    list->setResizeMode(QListView::Adjust);
    list->setSpacing(3);
    list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    return list;
}

void setItemCount(QListWidget& list, int items) {
    while (list.count() > items)
        delete list.takeItem(list.count() - 1);
    while (list.count() < items)
        list.addItem(QString());
}

void setItems(QComboBox& box, const QStringList& items) {
    bool same = box.count() == items.size();
    for (int i = 0; same && i < box.count(); ++i)
        same = box.itemText(i) == items[i];
    if (same)
        return;
    const QSignalBlocker quiet(box);
    box.clear();
    box.addItems(items);
}

} // namespace shadowpair
