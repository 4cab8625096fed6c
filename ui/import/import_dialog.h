#pragma once

#include "core/study/loading.h"

class QWidget;

namespace shadowpair {

/// Opens the import dialog for a study's history files. If the user confirms, the import is remembered for the
/// controller, and `confirmed` gets the study with that import and the tags that were read under it.
void askForImport(const LoadedStudy& study, QWidget* parent, const std::function<void(const LoadedStudy&)>& confirmed);

/// Returns the import that was last confirmed for a controller with these variables.
std::optional<Import> rememberedImport(const Controller& controller);
/// Returns a study's own import, or the remembered one if it has made no choice yet.
Import importFor(const StudyContent& content);

void rememberImport(const Controller& controller, const Import& import);

/// Asks where, and writes the list of tags to ask the historian for. Throws InputError.
void exportTagList(QWidget* parent, const Controller& controller, const TagMap& map,
                   const std::vector<std::string>& inputs = {});

} // namespace shadowpair
