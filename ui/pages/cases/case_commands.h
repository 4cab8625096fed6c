#pragma once

// The edits of a study's cases that the Cases page offers. A case is named by its place in `StudyContent::allCases`.

#include "core/io/text/table.h"
#include "ui/study/study.h"

class QWidget;

namespace shadowpair::pages {

/// Adds a case with the same settings as another, or with none. Returns whether it did.
bool addCopyOfCase(StudyDocument& document, std::optional<int> index);
void removeCase(StudyDocument& document, int index);
/// Makes a case the one that the other pages show, or with none shows the base.
void showCase(StudyDocument& document, std::optional<int> index);
/// Adds the cases of a table from a spreadsheet. One that has the name of a case in the study takes its place.
void pasteCases(StudyDocument& document, const TextTable& table);

void askForCaseName(StudyDocument& document, int index, QWidget* parent);
/// Asks for a setting and its value in a case.
void askForCaseSetting(Study& study, int index, QWidget* parent);
/// Asks for a controller file, and adds the case in which it runs.
void askForCaseFile(Study& study, QWidget* parent);

inline constexpr const char* controllerFilter = "Controllers (*.json *.xlsx *.mdl *.ccf *.csv *.txt);;All files (*)";

} // namespace shadowpair::pages
