#pragma once

class QWidget;

namespace shadowpair {

class LiveBar;
class Opener;
class StudyDocument;

/// Asks for a query, and reads or follows it.
void askForDatabase(LiveBar& live, QWidget* parent);
/// Asks how to simulate the study's controller, and opens or follows the history.
void askForSimulation(const StudyDocument& document, Opener& opener, LiveBar& live, QWidget* parent);

} // namespace shadowpair
