#pragma once

namespace shadowpair {

class MainWindow;

void addMenus(MainWindow& window);
void addFileMenu(MainWindow& window);
void addBookmarkMenu(MainWindow& window);

} // namespace shadowpair
