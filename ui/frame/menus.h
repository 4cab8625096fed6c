#pragma once

namespace shadowpair {

class MainWindow;

void addMenus(MainWindow& window);
void addFileMenu(MainWindow& window);

} // namespace shadowpair
