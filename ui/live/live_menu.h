#pragma once

namespace shadowpair {

class MainWindow;

/// Following files and databases, and simulating a plant.
void addLiveMenu(MainWindow& window);

} // namespace shadowpair
