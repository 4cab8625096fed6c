#pragma once

// Edits and moves of the cursor that several pages offer.

#include "core/io/text/table.h"
#include "ui/study/study.h"

namespace shadowpair {

/// Applies one cell's edit to the content. Over a history, an edit that the LP reads is a what-if.
void applySetting(const StudyResults& results, StudyContent& content, const SettingChange& change);

/// Adds changes to the what-if, with or without a history. See `StudyDocument::edit` for `gesture`.
void suppose(Study& study, const std::vector<SettingChange>& changes, int gesture = 0);
void clearWhatIf(StudyDocument& document);
/// Returns the what-if's changes that no column of the history would hide, were they the controller's own settings.
std::vector<SettingChange> keepableChanges(const StudyDocument& document, const StudyResults& results);
/// Makes the keepable changes, and any amendments that are being tried, the model's own.
void keepWhatIf(Study& study);
/// Puts a diagnosis's changes into the what-if, or takes them out.
void tryAmendments(StudyDocument& document, const std::vector<SettingChange>& changes, bool tried);
/// Makes a diagnosis's changes the model's own, and takes them out of the what-if.
void acceptAmendments(StudyDocument& document, const std::vector<SettingChange>& changes);
void undoRecordedEdits(StudyDocument& document, const StudyResults& results, const std::vector<Event>& edits);
/// Takes a variable out of service for the whole history, so that its dead tags are no longer needed.
void treatAsOutOfService(StudyDocument& document, VariableRef variable);

/// Lays a table with headings, from a spreadsheet, over the controller.
void pasteWholeTable(Study& study, const TextTable& cells);

/// Moves to the start of an MV's next (+1) or previous (-1) episode with this label. With no MV, the label is that of
/// a limit, and the episodes are its give-ups.
void stepToEpisode(TimeCursor& cursor, const Run& run, std::optional<int> mv, Label label, int direction);

/// Returns a bookmark's interval, or nothing if the open history does not reach its time.
std::optional<int> intervalOf(const Bookmark& bookmark, const StudyResults& results);
const Bookmark* bookmarkAtCursor(const Study& study);

/// Returns a number that no earlier gesture had.
int newGesture();

} // namespace shadowpair
