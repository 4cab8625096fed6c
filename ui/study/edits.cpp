#include "ui/study/edits.h"

#include "core/analysis/incidents.h"
#include "core/history/spells.h"
#include "core/io/controller/controller_file.h"
#include "core/io/text/table.h"
#include "ui/common/qt_text.h"

namespace shadowpair {

namespace {

bool isRecorded(const Study& study, const Override& change) {
    return study.history() != nullptr && std::ranges::any_of(study.history()->channels, [&](const Channel& channel) {
               const Signal& signal = channel.signal;
               if (signal.role == Role::SubcontrollerOn)
                   return change.field == Field::On &&
                          study.model().subcontrollers()[signal.mv] == change.subcontroller;
               return signal.hasVariable() && signal.variable == change.variable &&
                      fieldOf(signal.role) == change.field;
           });
}

bool changesNothing(const Controller& controller, const Override& change) {
    if (change.field == Field::On)
        return controller.switchedOff.contains(change.subcontroller) == (change.value == FieldValue(false));
    const FieldValue own = getField(controller, change.variable, change.field);
    // A blank cell stands for the default, which reads back as a value.
    return own == change.value ||
           (change.value == FieldValue() && own == defaultSetting(change.variable.kind, change.field));
}

/// `WhatIf::unset` can't tell one subcontroller's switch from another's.
void dropOverride(WhatIf& whatIf, const Override& change) {
    std::erase_if(whatIf.overrides, [&](const Override& other) {
        return other.field == change.field && (change.field == Field::On ? other.subcontroller == change.subcontroller
                                                                         : other.variable == change.variable);
    });
}

/// A setting that is put back to what it always is leaves the what-if.
void setInWhatIf(const Study& study, StudyContent& content, const Override& change) {
    if (!isRecorded(study, change) && changesNothing(content.controller, change))
        dropOverride(content.whatIf, change);
    else
        content.whatIf.set(change);
}

/// A subcontroller that loses its last member takes its switch with it.
void regroup(StudyContent& content, const Override& change) {
    Controller controller = content.controller;
    applyOverride(controller, change);
    std::erase_if(controller.switchedOff, [left = controller.subcontrollers()](const std::string& name) {
        return std::ranges::count(left, name) == 0;
    });
    replaceController(content, std::move(controller));
}

void dropAmendments(WhatIf& whatIf, const std::vector<Spell>& changes) {
    std::erase_if(whatIf.amendments, [&](const Spell& tried) { return std::ranges::count(changes, tried) > 0; });
}

void amendContent(StudyContent& content, const std::vector<Spell>& changes) {
    Controller controller = content.controller;
    amend(controller, changes);
    dropAmendments(content.whatIf, changes);
    replaceController(content, std::move(controller));
}

} // namespace

FieldValue defaultSetting(Kind kind, Field field) {
    Controller blank;
    const VariableRef variable = blank.add(kind, "blank");
    return getField(blank, variable, field);
}

bool editIsWhatIf(const Study& study, Field field) {
    const bool isRead = fieldType(field) != FieldType::Text || field == Field::Blocked || field == Field::Transform;
    return study.history() != nullptr && isRead && field != Field::Ideal && field != Field::TypicalMove &&
           field != Field::Ramp;
}

void applySetting(const Study& study, StudyContent& content, const Override& change) {
    if (editIsWhatIf(study, change.field)) {
        setInWhatIf(study, content, change);
        return;
    }
    dropOverride(content.whatIf, change);
    if (change.field == Field::Subcontroller)
        regroup(content, change);
    else
        applyOverride(content.controller, change);
}

void tryAmendments(Study& study, const std::vector<Spell>& changes, bool tried) {
    study.edit("what-if", [&](StudyContent& content) {
        dropAmendments(content.whatIf, changes);
        if (tried)
            std::ranges::copy(changes, std::back_inserter(content.whatIf.amendments));
    });
}

void acceptAmendments(Study& study, const std::vector<Spell>& changes) {
    study.edit("amending the model", [&](StudyContent& content) { amendContent(content, changes); });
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
            dropOverride(content.whatIf, change);
        }
        if (const std::vector<Spell> tried = content.whatIf.amendments; !tried.empty())
            amendContent(content, tried);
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
    // Only one list of give-ups has this label, and a target's has no fixed place.
    for (const std::vector<Episode>& episodes :
         mv ? std::span(run.episodes.mvs).subspan(*mv, 1) : std::span(run.episodes.giveUps))
        for (const Period period : periodsOf(episodes, label))
            if (const Period chosen = overlap(period, study.period()); chosen.length() > 0)
                periods.push_back(chosen);
    if (const auto start = nextStart(periods, study.cursor(), direction))
        study.setCursor(*start);
}

void goToIncident(Study& study, const Incident& incident) {
    study.setPeriod(incident.period);
    study.setCursor(incident.typical);
    study.select(incident.lead());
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
