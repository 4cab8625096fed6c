#include "core/io/study/study_content.h"

#include <utility>

namespace shadowpair {

std::vector<std::string> reportPartNames() {
    return {"overview", "incidents", "constraints", "kpis",    "findings", "pairings",
            "timeline", "what-if",   "bookmarks",   "quality", "files"};
}

void replaceController(StudyContent& content, Controller controller) {
    const Controller& old = content.controller;
    const bool samePlaces = old.variables() == controller.variables();
    const auto follow = [&](VariableRef& ref) {
        auto found = controller.find(old.variable(ref).name);
        if (!found && samePlaces)
            found = ref;
        const bool kept = found && found->kind == ref.kind;
        ref = kept ? *found : ref;
        return kept;
    };
    const std::vector<std::string> subcontrollers = controller.subcontrollers();
    const auto followKey = [&](Signal& key) {
        if (!key.hasVariable())
            return key.field == Field::ControllerOn || std::ranges::count(subcontrollers, key.subcontroller) > 0;
        VariableRef mv{Kind::Mv, key.mv};
        const bool kept = follow(key.variable) && (!key.isGain() || follow(mv));
        key.mv = mv.index;
        return kept;
    };
    for (SettingChanges* changes : {&content.whatIf.changes, &content.whatIf.amendments})
        for (SettingChange& change : std::exchange(*changes, {}))
            if (followKey(change.key))
                changes->push_back(std::move(change));
    for (Bookmark& bookmark : content.bookmarks)
        if (bookmark.variable && !follow(*bookmark.variable))
            bookmark.variable.reset();
    controller.normalisation = old.normalisation;
    content.controller = std::move(controller);
}

} // namespace shadowpair
