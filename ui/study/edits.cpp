#include "ui/study/edits.h"

#include "core/io/controller/controller_file.h"
#include "ui/common/qt_text.h"

namespace shadowpair {
namespace {

bool isRecorded(const StudyResults& results, const SettingChange& change) {
    return results.history() != nullptr && results.history()->find(change.key) != nullptr;
}

bool changesNothing(const Controller& controller, const SettingChange& change) {
    const Signal& key = change.key;
    // A blank cell stands for the default, which reads back as a value.
    const bool blank = key.hasVariable() && !key.isGain() && change.value == FieldValue();
    return settingOf(controller, key) == (blank ? defaultSetting(key.variable.kind, key.field) : change.value);
}

/// A setting that is put back to what it always is leaves the what-if.
void setInWhatIf(const StudyResults& results, StudyContent& content, const SettingChange& change) {
    if (!isRecorded(results, change) && changesNothing(content.controller, change))
        content.whatIf().unset(change.key);
    else
        content.whatIf().set(change);
}

/// A subcontroller that loses its last member takes its switch with it.
void regroup(StudyContent& content, const SettingChange& change) {
    Controller controller = content.controller;
    applyChange(controller, change);
    std::erase_if(controller.switchedOff, [left = controller.subcontrollers()](const std::string& name) {
        return std::ranges::count(left, name) == 0;
    });
    replaceController(content, std::move(controller));
}

void dropAmendments(Case& whatIf, const std::vector<SettingChange>& changes) {
    std::erase_if(whatIf.amendments,
                  [&](const SettingChange& tried) { return std::ranges::count(changes, tried) > 0; });
}

void amendContent(StudyContent& content, const std::vector<SettingChange>& changes) {
    Controller controller = content.controller;
    amend(controller, changes);
    dropAmendments(content.whatIf(), changes);
    replaceController(content, std::move(controller));
}

/// Which variables make up a subcontroller is the model's own, since the history's columns are matched with it.
bool editIsWhatIf(const StudyResults& results, Field field) {
    return results.history() != nullptr && fieldEffect(field) != FieldEffect::None &&
           fieldEffect(field) != FieldEffect::Money && fieldEffect(field) != FieldEffect::Model;
}

} // namespace

void applySetting(const StudyResults& results, StudyContent& content, const SettingChange& change) {
    if (editIsWhatIf(results, change.key.field)) {
        setInWhatIf(results, content, change);
        return;
    }
    content.whatIf().unset(change.key);
    if (change.key.field == Field::Subcontroller)
        regroup(content, change);
    else
        applyChange(content.controller, change);
}

void tryAmendments(StudyDocument& document, const std::vector<SettingChange>& changes, bool tried) {
    document.edit("what-if", [&](StudyContent& content) {
        dropAmendments(content.whatIf(), changes);
        if (tried)
            std::ranges::copy(changes, std::back_inserter(content.whatIf().amendments));
    });
}

void acceptAmendments(StudyDocument& document, const std::vector<SettingChange>& changes) {
    document.edit("amending the model", [&](StudyContent& content) { amendContent(content, changes); });
}

void suppose(Study& study, const std::vector<SettingChange>& changes, int gesture) {
    study.document().edit(
        "what-if",
        [&](StudyContent& content) {
            for (const SettingChange& change : changes)
                setInWhatIf(study.results(), content, change);
        },
        gesture);
}

void clearWhatIf(StudyDocument& document) {
    document.edit("clearing the what-if", [](StudyContent& content) { content.clearWhatIf(); });
}

std::vector<SettingChange> keepableChanges(const StudyDocument& document, const StudyResults& results) {
    std::vector<SettingChange> keepable = document.content().whatIf().changes;
    std::erase_if(keepable,
                  [&](const SettingChange& change) { return change.undoesEdit || isRecorded(results, change); });
    return keepable;
}

void keepWhatIf(Study& study) {
    study.document().edit("keeping the what-if",
                          [kept = keepableChanges(study.document(), study.results())](StudyContent& content) {
                              amend(content.controller, kept);
                              for (const SettingChange& change : kept)
                                  content.whatIf().unset(change.key);
                              if (const std::vector<SettingChange> tried = content.whatIf().amendments; !tried.empty())
                                  amendContent(content, tried);
                          });
}

void undoRecordedEdits(StudyDocument& document, const StudyResults& results, const std::vector<Event>& edits) {
    document.edit("what-if", [&](StudyContent& content) {
        for (const Event& edit : edits)
            content.whatIf().set(SettingChange::undoing(edit.signal, results.history()->time(edit.interval)));
    });
}

void treatAsOutOfService(StudyDocument& document, VariableRef variable) {
    document.edit("taking " + qt(document.model().variable(variable).name) + " out of service",
                  [&](StudyContent& content) {
                      setField(content.controller, variable, Field::InService, false);
                      content.import.map.tags[signalName({Field::InService, variable}, content.controller)] = {};
                  });
}

void stepToEpisode(TimeCursor& cursor, const Run& run, std::optional<int> mv, Label label, int direction) {
    std::vector<Period> periods;
    // Only one list of give-ups has this label, and a target's has no fixed place.
    for (const std::vector<Episode>& episodes :
         mv ? std::span(run.episodes.mvs).subspan(*mv, 1) : std::span(run.episodes.giveUps))
        for (const Period period : periodsOf(episodes, label))
            if (const Period chosen = overlap(period, cursor.period()); chosen.length() > 0)
                periods.push_back(chosen);
    if (const auto start = nextStart(periods, cursor.interval(), direction))
        cursor.moveTo(*start);
}

std::optional<int> intervalOf(const Bookmark& bookmark, const StudyResults& results) {
    const History* history = results.history();
    if (history == nullptr || bookmark.time < history->time(0) ||
        bookmark.time >= history->time(history->size() - 1) + history->step)
        return {};
    return history->intervalAt(bookmark.time);
}

const Bookmark* bookmarkAtCursor(const Study& study) {
    for (const Bookmark& bookmark : study.document().content().bookmarks)
        if (intervalOf(bookmark, study.results()) == study.timeCursor().interval())
            return &bookmark;
    return nullptr;
}

int newGesture() {
    static int last = 0;
    return ++last;
}

void pasteWholeTable(Study& study, const TextTable& cells) {
    Warnings warnings;
    study.document().editModel("pasting a table", [&](Controller& controller) {
        LoadedController loaded = amendFromPastedTable(controller, spreadsheetText(cells, '\t'));
        controller = std::move(loaded.controller);
        warnings = std::move(loaded.warnings);
    });
    if (!warnings.empty())
        emit study.caution(qt(joined(warnings, " ")));
}

} // namespace shadowpair
