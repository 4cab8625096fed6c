#pragma once

// The tabs of the import dialog. Each shows one part of the draft, and edits it.

#include "ui/import/wizard/draft.h"

#include <QWidget>

namespace shadowpair {

QWidget* makeFileStep(ImportDraft& draft);
QWidget* makeTagStep(ImportDraft& draft);
/// Asks where, and writes the draft's tag map. Throws InputError.
void saveTagMap(QWidget* parent, const ImportDraft& draft);
QWidget* makeCodeStep(ImportDraft& draft);
QWidget* makeSummaryStep(ImportDraft& draft);

} // namespace shadowpair
