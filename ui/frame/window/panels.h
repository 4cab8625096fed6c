#pragma once

// The parts of the window around its pages.

#include "ui/frame/window/main_window.h"

namespace shadowpair::frame {

QWidget* makeStartPage(MainWindow& window);
QWidget* makeSitePage(MainWindow& window);
/// The window must have its commands already, since the bar has buttons for some of them.
QWidget* makeHeaderBar(MainWindow& window);
/// Makes the list of pages, under the headings of their groups. A page's item has its name in `Qt::UserRole`.
QListWidget* makeNavigation(Study& study);
QWidget* makeExplanationPanel(Study& study);
QWidget* makeTimeBar(Study& study);
QWidget* makeProgressBar(QWidget* parent);

} // namespace shadowpair::frame
