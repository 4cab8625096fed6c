#include "ui/frame/menus/menus.h"

#include "ui/common/icons.h"
#include "ui/common/layouts.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/frame/commands.h"
#include "ui/frame/main_window.h"
#include "ui/frame/menus/bookmark_menu.h"
#include "ui/frame/menus/file_menu.h"
#include "ui/frame/menus/live_menu.h"
#include "ui/frame/page_list.h"
#include "ui/frame/time_bar.h"
#include "ui/frame/trail.h"
#include "ui/lessons/glossary.h"
#include "ui/lessons/manual.h"
#include "ui/pages/causes_page.h"
#include "ui/study/edits.h"

#include <QActionGroup>
#include <QApplication>
#include <QMenuBar>
#include <QMessageBox>
#include <QSettings>

namespace shadowpair::frame {
namespace {

void addEditMenu(MainWindow& window) {
    Study& study = window.study();
    QMenu& menu = *window.menuBar()->addMenu("&Edit");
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
    addCommand(window, menu, {"clearWhatIf", "Clear &what-if", "Ctrl+K", Needs::WhatIf}, [&] { clearWhatIf(study); });
    addCommand(window, menu, {"analyse", "&Analyse again", "F5", Needs::Study}, [&] { study.results().analyse(); });
    addCommand(window, menu, {"cancel", "&Cancel work, or deselect", "Esc"}, [&] {
        if (Job::anyRunning() != nullptr)
            Job::cancelAll();
        else
            study.timeCursor().select({});
    });
}

void addTrailCommands(MainWindow& window, QMenu& menu) {
    Trail& trail = window.trail();
    for (const auto& [command, way] : {std::pair(Command{"back", "&Back", "Alt+Left"}, -1),
                                       std::pair(Command{"forward", "&Forward", "Alt+Right"}, 1)}) {
        QAction* action = addCommand(window, menu, command, [&trail, direction = way] { trail.go(direction); });
        const auto enable = [action, &trail, direction = way] { action->setEnabled(trail.canGo(direction)); };
        QObject::connect(&trail, &Trail::changed, action, enable);
        enable();
    }
}

void addNamingCommands(MainWindow& window, QMenu& menu) {
    auto* group = new QActionGroup(&window);
    for (const auto& [choice, command] :
         {std::pair(Naming::Tags, Command{"nameByTags", "&Tags"}),
          std::pair(Naming::Descriptions, Command{"nameByDescriptions", "D&escriptions"}),
          std::pair(Naming::Both, Command{"nameByBoth", "Descriptions &with tags"})}) {
        QAction* action = addCommand(window, menu, command, [&window, naming = choice] {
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
    QMenu& menu = *window.menuBar()->addMenu("&View");
    addTrailCommands(window, menu);
    menu.addSeparator();
    for (const PageEntry& page : allPages())
        addCommand(window, menu,
                   {page.name, page.title, page.keys, page.name == "lessons" ? Needs::Nothing : Needs::Study},
                   [&window, &page] { window.showPage(page.name); });
    menu.addSeparator();
    addCommand(window, menu, {"nextPane", "&Next pane", "F6", Needs::Study}, [&] { window.focusPane(1); });
    addCommand(window, menu, {"previousPane", "P&revious pane", "Shift+F6", Needs::Study},
               [&] { window.focusPane(-1); });
    menu.addSeparator();
    addNamingCommands(window, menu);
    menu.addSeparator();
    QAction* dark = addCommand(window, menu, {"dark", "&Dark theme"}, [] {
        theme::apply(!theme::isDark(), theme::isPresenting());
        QSettings().setValue("dark", theme::isDark());
    });
    dark->setCheckable(true);
    dark->setChecked(theme::isDark());
    addCommand(window, menu, {"presentation", "&Presentation mode", "F11"}, [] {
        theme::apply(theme::isDark(), !theme::isPresenting());
    })->setCheckable(true);
}

void addTimeMenu(MainWindow& window) {
    Study& study = window.study();
    QMenu& menu = *window.menuBar()->addMenu("&Time");
    const auto add = [&](const QString& name, const QString& caption, const QString& keys,
                         const std::function<void()>& act) {
        addCommand(window, menu, {name, caption, keys, Needs::History}, act);
    };
    add("previousInterval", "&Previous interval", "Left; Alt+,",
        [&] { study.timeCursor().moveTo(study.timeCursor().interval() - 1); });
    add("nextInterval", "&Next interval", "Right; Alt+.",
        [&] { study.timeCursor().moveTo(study.timeCursor().interval() + 1); });
    add("previousEvent", "Previous &event", "Ctrl+Left", [&] { stepToEvent(study, -1); });
    add("nextEvent", "Next e&vent", "Ctrl+Right", [&] { stepToEvent(study, 1); });
    add("firstInterval", "&First of the period", "Alt+Home",
        [&] { study.timeCursor().moveTo(study.timeCursor().period().first); });
    add("lastInterval", "&Last of the period", "Alt+End",
        [&] { study.timeCursor().moveTo(study.timeCursor().period().end - 1); });
    add("goToTime", "&Go to time", "Ctrl+G", [&] { window.timeBar().askForTime(); });
    add("why", "W&hy did it move?", "Ctrl+H", [&] {
        window.causesPage().sinceLastChange();
        window.showPage("causes");
    });
    menu.addSeparator();
    add("startPeriod", "&Start the period here", "Ctrl+[", [&] {
        study.timeCursor().setPeriod(
            {study.timeCursor().interval(), study.timeCursor().period().end > study.timeCursor().interval()
                                                ? study.timeCursor().period().end
                                                : study.results().history()->size()});
    });
    add("endPeriod", "En&d the period here", "Ctrl+]", [&] {
        study.timeCursor().setPeriod(
            {study.timeCursor().period().first <= study.timeCursor().interval() ? study.timeCursor().period().first : 0,
             study.timeCursor().interval() + 1});
    });
    add("wholeHistory", "&Whole history", "Ctrl+0", [&] { study.timeCursor().setPeriod({}); });
}

void addHelpMenu(MainWindow& window) {
    QMenu& menu = *window.menuBar()->addMenu("&Help");
    addCommand(window, menu, {"manual", "&Manual", "F1"}, [&] {
        auto* manual = window.findChild<Manual*>();
        if (manual == nullptr)
            manual = new Manual(&window);
        const auto page = std::ranges::find(allPages(), window.shownPage(), &PageEntry::name);
        manual->showSection(window.study().document().isOpen() ? "workbench.md#" + Manual::anchorOf(page->title)
                                                               : "tutorial.md");
    });
    addCommand(window, menu, {"glossary", "&Glossary", "Shift+F1"}, [&] {
        auto* dialog = new QDialog(&window);
        dialog->setWindowTitle("Glossary");
        dialog->setAttribute(Qt::WA_DeleteOnClose);
        dialog->setLayout(down({new Glossary}));
        dialog->resize(theme::line() * 34, window.height() * 4 / 5);
        dialog->show();
    });
    addCommand(window, menu, {"about", "&About ShadowPair"}, [&] {
        QMessageBox::about(&window, "About ShadowPair",
                           "ShadowPair " + QApplication::applicationVersion() +
                               "\n\nExplains LP-MPC controllers by the method of Siang and O'Connor, \"Explainable "
                               "LP-MPC: Shadow Price Contributions Reveal MV-CV Pairings\" (arXiv:2512.06194)."
                               "\n\nFree software under the GPL, version 3 or later, with no warranty.");
    });
}

} // namespace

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
