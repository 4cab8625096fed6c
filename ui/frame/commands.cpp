#include "ui/frame/commands.h"

#include "ui/common/icons.h"
#include "ui/frame/main_window.h"
#include "ui/study/edits.h"

#include <QMenu>

namespace shadowpair {
namespace {

bool isMet(Needs needs, const Study& study) {
    switch (needs) {
    case Needs::Study: return study.document().isOpen();
    case Needs::Data: return study.document().data().tags != nullptr;
    case Needs::History: return study.results().review() != nullptr;
    case Needs::WhatIf: return !study.document().content().whatIf.empty();
    case Needs::Bookmark: return bookmarkAtCursor(study) != nullptr;
    default: return true;
    }
}

} // namespace

QAction* addCommand(MainWindow& window, QMenu& menu, const Command& command, const std::function<void()>& act) {
    Study& study = window.study();
    auto* action = new QAction(iconNamed(command.name), command.caption, &window);
    action->setObjectName(command.name);
    action->setShortcuts(QKeySequence::listFromString(command.keys));
    menu.addAction(action);
    QObject::connect(action, &QAction::triggered, &window, [&study, act] { study.document().attempt(act); });
    const auto enable = [action, &study, needs = command.needs] { action->setEnabled(isMet(needs, study)); };
    if (command.needs != Needs::Nothing)
        QObject::connect(&study, &Study::changed, action, enable);
    enable();
    return action;
}

} // namespace shadowpair
