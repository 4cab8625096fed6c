#pragma once

// Edits and moves of the cursor that several pages offer.

#include "core/io/text/table.h"
#include "ui/study/study.h"

namespace shadowpair {

struct Incident;

/// Whether an edit of this setting is a what-if: over a history, any that the LP reads is. Which variables make up a
/// subcontroller is the model's own, since the history's columns are matched with it.
bool editIsWhatIf(const Study& study, Field field);
/// Applies one cell's edit to the content, as a what-if or to the model.
void applySetting(const Study& study, StudyContent& content, const SettingChange& change);

/// A what-if, with or without a history. See `Study::edit` for `gesture`.
void suppose(Study& study, const std::vector<SettingChange>& changes, int gesture = 0);
void clearWhatIf(Study& study);
/// The what-if's changes that no column of the history would hide, were they the controller's own settings.
std::vector<SettingChange> keepableChanges(const Study& study);
/// Makes the keepable changes, and any amendments that are being tried, the model's own.
void keepWhatIf(Study& study);
/// Puts a diagnosis's changes into the what-if, or takes them out.
void tryAmendments(Study& study, const std::vector<SettingChange>& changes, bool tried);
/// Makes them the model's own, and no longer a what-if.
void acceptAmendments(Study& study, const std::vector<SettingChange>& changes);
void undoRecordedEdits(Study& study, const std::vector<Event>& edits);
/// For the whole history, so that its dead tags are no longer needed.
void treatAsOutOfService(Study& study, VariableRef variable);

/// Lays a table with headings, from a spreadsheet, over the controller.
void pasteWholeTable(Study& study, const TextTable& cells);

/// To the start of the next (+1) or previous (-1) episode with this label; with no MV, of this limit's give-up.
void stepToEpisode(Study& study, const Run& run, std::optional<int> mv, Label label, int direction);
/// Sets the period, the cursor and the selected variable.
void goToIncident(Study& study, const Incident& incident);

/// None if the open history does not reach its time.
std::optional<int> intervalOf(const Bookmark& bookmark, const Study& study);
const Bookmark* bookmarkAtCursor(const Study& study);
/// The recorded edit or service change that gave a setting its value at the cursor, if there was one.
const Event* lastEditOf(const Study& study, VariableRef variable, Field field);

/// A number that no earlier gesture had.
int newGesture();

} // namespace shadowpair
