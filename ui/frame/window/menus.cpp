#include "ui/frame/window/menus.h"

#include "ui/common/file_dialogs.h"
#include "ui/common/icons.h"
#include "ui/common/layouts.h"
#include "ui/common/theme.h"
#include "ui/frame/window/page_list.h"
#include "ui/frame/window/trail.h"
#include "ui/lessons/glossary.h"
#include "ui/lessons/manual.h"
#include "ui/live/live_bar.h"
#include "ui/live/live_dialogs.h"
#include "ui/pages/causes_page.h"
#include "ui/study/edits.h"

#include <QActionGroup>
#include <QApplication>
#include <QFileDialog>
#include <QMenuBar>
#include <QMessageBox>
#include <QSettings>

namespace shadowpair::frame {
namespace {

bool isMet(Needs needs, const Study& study) {
    const StudyDocument& document = study.document();
    switch (needs) {
    case Needs::Study: return document.isOpen();
    case Needs::Data: return document.data().tags != nullptr;
    case Needs::History: return study.results().review() != nullptr;
    case Needs::WhatIf: return !document.content().whatIf.empty();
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
    menu.add({"analyse", "&Analyse again", "F5", Needs::Study}, [&] { study.results().analyse(); });
    menu.add({"cancel", "&Cancel work, or deselect", "Esc"}, [&] {
        if (Job::anyRunning() != nullptr)
            Job::cancelAll();
        else
            study.timeCursor().select({});
    });
}

void addTrailCommands(MainWindow& window, CommandMenu& menu) {
    Trail& trail = window.trail();
    for (const auto& [command, way] : {std::pair(Command{"back", "&Back", "Alt+Left"}, -1),
                                       std::pair(Command{"forward", "&Forward", "Alt+Right"}, 1)}) {
        QAction* action = menu.add(command, [&trail, direction = way] { trail.go(direction); });
        const auto enable = [action, &trail, direction = way] { action->setEnabled(trail.canGo(direction)); };
        QObject::connect(&trail, &Trail::changed, action, enable);
        enable();
    }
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
    addTrailCommands(window, menu);
    menu.addSeparator();
    for (const PageEntry& page : allPages())
        menu.add({page.name, page.title, page.keys, page.name == "lessons" ? Needs::Nothing : Needs::Study},
                 [&window, &page] { window.showPage(page.name); });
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
    menu.add({"presentation", "&Presentation mode", "F11"},
             [] { theme::apply(theme::isDark(), !theme::isPresenting()); })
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
    add({"startPeriod", "&Start the period here", "Ctrl+["}, [&] {
        const int end = cursor.period().end;
        cursor.setPeriod({cursor.interval(), end > cursor.interval() ? end : study.results().history()->size()});
    });
    add({"endPeriod", "En&d the period here", "Ctrl+]"}, [&] {
        const int first = cursor.period().first;
        cursor.setPeriod({first <= cursor.interval() ? first : 0, cursor.interval() + 1});
    });
    add({"wholeHistory", "&Whole history", "Ctrl+0"}, [&] { cursor.setPeriod({}); });
}

void addLiveMenu(MainWindow& window) {
    auto& menu = *new CommandMenu(window, "&Live");
    const auto follow = [&window](const QString& path) {
        if (path.isEmpty())
            return;
        window.liveBar().stop();
        window.liveBar().follow(followFiles(path.toStdString()));
    };
    menu.add({"followFile", "Follow a growing &file…", {}, Needs::Study}, [&window, follow] {
        follow(askOpenPaths(&window, "Follow a file", "Text files (*.csv *.txt *.tsv);;All files (*)").value(0));
    });
    menu.add({"followFolder", "Follow a f&older…", {}, Needs::Study},
             [&window, follow] { follow(QFileDialog::getExistingDirectory(&window, "Follow a folder")); });
    menu.add({"readDatabase", "Read from a &database…", {}, Needs::Study},
             [&] { askForDatabase(window.liveBar(), &window); });
    menu.addSeparator();
    menu.add({"simulate", "&Simulate a plant…", {}, Needs::Study},
             [&] { askForSimulation(window.study().document(), window.opener(), window.liveBar(), &window); });
}

void addHelpMenu(MainWindow& window) {
    auto& menu = *new CommandMenu(window, "&Help");
    menu.add({"manual", "&Manual", "F1"}, [&] {
        const auto page = std::ranges::find(allPages(), window.shownPage(), &PageEntry::name);
        if (window.study().document().isOpen())
            showManual(window, "workbench.md", page->title);
        else
            showManual(window, "tutorial.md", {});
    });
    menu.add({"glossary", "&Glossary", "Shift+F1"}, [&] {
        auto* dialog = new QDialog(&window);
        dialog->setWindowTitle("Glossary");
        dialog->setAttribute(Qt::WA_DeleteOnClose);
        dialog->setLayout(down({makeGlossary()}));
        dialog->resize(theme::line() * 34, window.height() * 4 / 5);
        dialog->show();
    });
    menu.add({"about", "&About ShadowPair"}, [&] {
        QMessageBox::about(&window, "About ShadowPair",
                           "ShadowPair " + QApplication::applicationVersion() +
                               "\n\nExplains LP-MPC controllers by the method of Siang and O'Connor, \"Explainable "
                               "LP-MPC: Shadow Price Contributions Reveal MV-CV Pairings\" (arXiv:2512.06194)."
                               "\n\nFree software under the GPL, version 3 or later, with no warranty.");
    });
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
