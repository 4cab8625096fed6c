#pragma once

#include "ui/frame/window/main_window.h"

#include <QMenu>

namespace shadowpair::frame {

/// What must be there for a command to be enabled.
enum class Needs : std::uint8_t { Nothing, Study, Data, History, WhatIf, Bookmark };

struct Command {
    QString name; ///< what `MainWindow::trigger` knows the command by
    QString caption;
    QString keys; ///< such as "Ctrl+Y; Ctrl+Shift+Z"
    Needs needs = Needs::Nothing;
};

/// A menu of commands, which adds itself to the window's menu bar.
class CommandMenu : public QMenu {
public:
    CommandMenu(MainWindow& window, const QString& title);

    /// An InputError from `act` shows as the window's problem.
    QAction* add(const Command& command, const std::function<void()>& act);

private:
    MainWindow& m_window;
};

void addFileMenu(MainWindow& window);
void addBookmarkMenu(MainWindow& window);
void addLiveMenu(MainWindow& window);
void addHelpMenu(MainWindow& window);
/// Adds Back and Forward.
void addTrailCommands(CommandMenu& menu, MainWindow& window);
/// Adds every menu, including those above.
void addMenus(MainWindow& window);

} // namespace shadowpair::frame
