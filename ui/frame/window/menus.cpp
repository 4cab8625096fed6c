#include "ui/frame/window/menus.h"

#include "ui/common/icons.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/frame/window/page_list.h"
#include "ui/pages/causes_page.h"
#include "ui/study/edits.h"

#include <QActionGroup>
#include <QMenuBar>
#include <QSettings>

namespace shadowpair::frame {
namespace {

bool isMet(Needs needs, const Study& study) {
    const StudyDocument& document = study.document();
    switch (needs) {
    case Needs::Study: return document.isOpen();
    case Needs::Data: return document.data().tags != nullptr;
    case Needs::History: return study.results().review() != nullptr;
    case Needs::WhatIf: return !document.content().whatIf().empty();
    case Needs::Bookmark: return bookmarkAtCursor(study) != nullptr;
    default: return true;
    }
}

void addEditMenu(MainWindow& window) {
    Study& study = window.study();
    auto& menu = *new CommandMenu(window, "&Edit");
    QAction* undo = study.document().undoStack().createUndoAction(&window, "&Undo");
    QAction* redo = study.document().undoStack().createRedoAction(&window, "&Redo");
    undo->setObjectName("undo");
    redo->setObjectName("redo");
    undo->setIcon(iconNamed("undo"));
    redo->setIcon(iconNamed("redo"));
    undo->setShortcuts(QKeySequence::Undo);
    redo->setShortcuts(QKeySequence::listFromString("Ctrl+Y; Ctrl+Shift+Z"));
    menu.addActions({undo, redo});
    menu.addSeparator();
    menu.add({"clearWhatIf", "Clear &what-if", "Ctrl+K", Needs::WhatIf}, [&] { clearWhatIf(study.document()); });
    menu.add({"analyse", "&Analyse again", "F5", Needs::Study}, [&] {
        study.results().analyse();
        study.timeCursor().solveIfStopped();
    });
    menu.add({"cancel", "&Cancel work, or deselect", "Esc"}, [&] {
        if (Job::anyRunning() != nullptr)
            Job::cancelAll();
        else
            study.timeCursor().select({});
    });
}

void addNamingCommands(MainWindow& window, CommandMenu& menu) {
    auto* group = new QActionGroup(&window);
    for (const auto& [choice, command] :
         {std::pair(Naming::Tags, Command{"nameByTags", "&Tags"}),
          std::pair(Naming::Descriptions, Command{"nameByDescriptions", "D&escriptions"}),
          std::pair(Naming::Both, Command{"nameByBoth", "Descriptions &with tags"})}) {
        QAction* action = menu.add(command, [&window, naming = choice] {
            window.study().document().setNaming(naming);
            if (window.attended())
                QSettings().setValue("names", qt(namingName(naming)));
        });
        action->setCheckable(true);
        action->setChecked(window.study().document().naming() == choice);
        group->addAction(action);
    }
}

void addViewMenu(MainWindow& window) {
    auto& menu = *new CommandMenu(window, "&View");
    addTrailCommands(menu, window);
    QString group;
    for (const PageEntry& page : allPages()) {
        if (std::exchange(group, page.group) != page.group)
            menu.addSeparator();
        menu.add({page.name, page.title, page.keys,
                  page.name == "lessons" || page.name == "simulator" ? Needs::Nothing : Needs::Study},
                 [&window, &page] { window.showPage(page.name); });
    }
    menu.addSeparator();
    menu.add({"nextPane", "&Next pane", "F6", Needs::Study}, [&] { window.focusPane(1); });
    menu.add({"previousPane", "P&revious pane", "Shift+F6", Needs::Study}, [&] { window.focusPane(-1); });
    menu.addSeparator();
    addNamingCommands(window, menu);
    menu.addSeparator();
    QAction* dark = menu.add({"dark", "&Dark theme"}, [] {
        theme::apply(!theme::isDark(), theme::isPresenting());
        QSettings().setValue("dark", theme::isDark());
    });
    dark->setCheckable(true);
    dark->setChecked(theme::isDark());
    menu.add({"presentation", "&Presentation mode", "F11"}, [&window] { window.setPresenting(!theme::isPresenting()); })
        ->setCheckable(true);
}

void addTimeMenu(MainWindow& window) {
    Study& study = window.study();
    TimeCursor& cursor = study.timeCursor();
    auto& menu = *new CommandMenu(window, "&Time");
    const auto add = [&](Command command, const std::function<void()>& act) {
        command.needs = Needs::History;
        menu.add(command, act);
    };
    add({"previousInterval", "&Previous interval", "Left; Alt+,"}, [&] { cursor.moveBy(-1); });
    add({"nextInterval", "&Next interval", "Right; Alt+."}, [&] { cursor.moveBy(1); });
    add({"previousEvent", "Previous &event", "Ctrl+Left"}, [&] { cursor.stepToEvent(-1); });
    add({"nextEvent", "Next e&vent", "Ctrl+Right"}, [&] { cursor.stepToEvent(1); });
    add({"firstInterval", "&First of the period", "Alt+Home"}, [&] { cursor.moveTo(cursor.period().first); });
    add({"lastInterval", "&Last of the period", "Alt+End"}, [&] { cursor.moveTo(cursor.period().end - 1); });
    add({"goToTime", "&Go to time", "Ctrl+G"}, [&] {
        auto* time = window.findChild<QLineEdit*>("cursorTime");
        time->setFocus();
        time->selectAll();
    });
    add({"why", "W&hy did it move?", "Ctrl+H"}, [&] {
        window.causesPage().sinceLastChange();
        window.showPage("causes");
    });
    menu.addSeparator();
    add({"startPeriod", "&Start the period here", "Ctrl+["}, [&] { cursor.startPeriodAt(cursor.interval()); });
    add({"endPeriod", "En&d the period here", "Ctrl+]"}, [&] { cursor.endPeriodAt(cursor.interval()); });
    add({"wholeHistory", "&Whole history", "Ctrl+0"}, [&] { cursor.setPeriod({}); });
}

} // namespace

CommandMenu::CommandMenu(MainWindow& window, const QString& title) : QMenu(title, window.menuBar()), m_window(window) {
    window.menuBar()->addMenu(this);
}

QAction* CommandMenu::add(const Command& command, const std::function<void()>& act) {
    Study& study = m_window.study();
    auto* action = new QAction(iconNamed(command.name), command.caption, &m_window);
    action->setObjectName(command.name);
    action->setShortcuts(QKeySequence::listFromString(command.keys));
    addAction(action);
    connect(action, &QAction::triggered, &m_window, [&study, act] { study.document().attempt(act); });
    const auto enable = [action, &study, needs = command.needs] { action->setEnabled(isMet(needs, study)); };
    if (command.needs != Needs::Nothing)
        connect(&study, &Study::changed, action, enable);
    enable();
    return action;
}

void addMenus(MainWindow& window) {
    addFileMenu(window);
    addEditMenu(window);
    addViewMenu(window);
    addTimeMenu(window);
    addBookmarkMenu(window);
    addLiveMenu(window);
    addHelpMenu(window);
}

} // namespace shadowpair::frame
