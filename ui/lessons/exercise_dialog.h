#pragma once

#include <QString>

#include <functional>

class QWidget;

namespace shadowpair {

class Opener;
class Study;

/// Lets an instructor turn one of the history's incidents into a lesson, once they have been found. The lesson is saved
/// among the user's own, beside a study with the incident's data, and `saved` is then called with its path.
void askForExercise(Study& study, QWidget* parent, const std::function<void(const QString& path)>& saved);
/// Opens a saved exercise's study, and then the same dialog with its questions. Only the lesson is written again.
/// Throws InputError.
void editExercise(const QString& path, Study& study, Opener& opener, QWidget* parent,
                  const std::function<void()>& saved);

} // namespace shadowpair
