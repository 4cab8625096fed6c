#include "ui/study/edits.h"

#include "core/io/controller/controller_file.h"
#include "core/io/text/table.h"
#include "ui/common/qt_text.h"

namespace shadowpair {

namespace {

bool isRecorded(const Study& study, const Override& change) {
    return study.history() != nullptr && std::ranges::any_of(study.history()->channels, [&](const Channel& channel) {
               return channel.signal.variable == change.variable && fieldOf(channel.signal.role) == change.field;
           });
}

/// A setting that is put back to what it always is leaves the what-if.
void setInWhatIf(const Study& study, StudyContent& content, const Override& change) {
    if (!isRecorded(study, change) && getField(content.controller, change.variable, change.field) == change.value)
        content.whatIf.unset(change.variable, change.field);
    else
        content.whatIf.set(change);
}

} // namespace

bool editIsWhatIf(const Study& study, Field field) {
    return study.history() != nullptr && fieldType(field) != FieldType::Text && field != Field::Ideal &&
           field != Field::TypicalMove && field != Field::Ramp;
}

void applySetting(const Study& study, StudyContent& content, const Override& change) {
    if (editIsWhatIf(study, change.field)) {
        setInWhatIf(study, content, change);
        return;
    }
    content.whatIf.unset(change.variable, change.field);
    applyOverride(content.controller, change);
}

void suppose(Study& study, const std::vector<Override>& changes, int gesture) {
    study.edit(
        "what-if",
        [&](StudyContent& content) {
            for (const Override& change : changes)
                setInWhatIf(study, content, change);
        },
        gesture);
}

void clearWhatIf(Study& study) {
    study.edit("clearing the what-if", [](StudyContent& content) { content.whatIf = {}; });
}

std::vector<Override> keepableOverrides(const Study& study) {
    std::vector<Override> keepable = study.content().whatIf.overrides;
    std::erase_if(keepable, [&](const Override& change) { return isRecorded(study, change); });
    return keepable;
}

void keepWhatIf(Study& study) {
    study.edit("keeping the what-if", [kept = keepableOverrides(study)](StudyContent& content) {
        for (const Override& change : kept) {
            applyOverride(content.controller, change);
            content.whatIf.unset(change.variable, change.field);
        }
    });
}

void undoRecordedEdits(Study& study, const std::vector<Event>& edits) {
    study.edit("what-if", [&](StudyContent& content) {
        for (const Event& edit : edits)
            if (const UndoneEdit undone{edit.signal, study.history()->time(edit.interval)};
                std::ranges::count(content.whatIf.undoneEdits, undone) == 0)
                content.whatIf.undoneEdits.push_back(undone);
    });
}

void treatAsOutOfService(Study& study, VariableRef variable) {
    study.edit("taking " + qt(study.model().variable(variable).name) + " out of service", [&](StudyContent& content) {
        setField(content.controller, variable, Field::InService, false);
        content.import.map.tags[signalName({Role::InService, variable}, content.controller)] = {};
    });
}

void stepToEpisode(Study& study, const Run& run, std::optional<int> mv, Label label, int direction) {
    std::vector<Period> periods;
    for (const Period period : periodsOf(mv ? run.episodes.mvs[*mv] : run.episodes.giveUps[label.cv()], label))
        if (const Period chosen = overlap(period, study.period()); chosen.length() > 0)
            periods.push_back(chosen);
    if (const auto start = nextStart(periods, study.cursor(), direction))
        study.setCursor(*start);
}

void stepToEvent(Study& study, int direction) {
    const std::vector<Event>& events = study.events();
    const auto next = std::ranges::lower_bound(events, study.cursor() + (direction > 0 ? 1 : 0), {}, &Event::interval);
    if (direction > 0 && next != events.end())
        study.setCursor(next->interval);
    else if (direction < 0 && next != events.begin())
        study.setCursor(std::prev(next)->interval);
}

std::optional<int> intervalOf(const Bookmark& bookmark, const Study& study) {
    const History* history = study.history();
    if (history == nullptr || bookmark.time < history->time(0) ||
        bookmark.time >= history->time(history->size() - 1) + history->step)
        return {};
    return history->intervalAt(bookmark.time);
}

const Bookmark* bookmarkAtCursor(const Study& study) {
    for (const Bookmark& bookmark : study.content().bookmarks)
        if (intervalOf(bookmark, study) == study.cursor())
            return &bookmark;
    return nullptr;
}

const Event* lastEditOf(const Study& study, VariableRef variable, Field field) {
    const Review* review = study.review();
    return review != nullptr ? lastEditAt(review->edits, study.cursor(), variable, field) : nullptr;
}

int newGesture() {
    static int last = 0;
    return ++last;
}

void pasteWholeTable(Study& study, const TextTable& cells) {
    Warnings warnings;
    study.editModel("pasting a table", [&](Controller& controller) {
        LoadedController loaded = amendFromPastedTable(controller, spreadsheetText(cells, '\t'));
        controller = std::move(loaded.controller);
        warnings = std::move(loaded.warnings);
    });
    if (!warnings.empty())
        emit study.caution(qt(joined(warnings, " ")));
}

} // namespace shadowpair
