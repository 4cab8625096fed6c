#include "core/io/study/study_content.h"
#include "core/controller/setting_names.h"

#include <utility>

namespace shadowpair {
namespace {

constexpr const char* unnamedCaseTitle = "What-if";

} // namespace

std::vector<std::string> reportPartNames() {
    return {"overview", "incidents", "constraints", "kpis",      "findings", "pairings",
            "timeline", "what-if",   "cases",       "bookmarks", "quality",  "files"};
}

void StudyContent::clearWhatIf() {
    unnamedCase = {};
    shownCase.reset();
}

void StudyContent::showCase(std::optional<int> index) {
    if (!unnamedCase.empty())
        addCase(unnamedCaseTitle, std::exchange(unnamedCase, {}));
    shownCase = index;
}

int StudyContent::addCase(const std::string& name, Case settings) {
    std::string unique = name;
    for (int number = 2; std::ranges::count(cases, unique, &NamedCase::name) > 0; ++number)
        unique = name + " " + std::to_string(number);
    cases.push_back({unique, std::move(settings)});
    return count(cases) - 1;
}

void StudyContent::removeCase(int index) {
    cases.erase(cases.begin() + index);
    if (shownCase == index)
        shownCase.reset();
    else if (shownCase && *shownCase > index)
        --*shownCase;
}

std::vector<NamedCase> StudyContent::allCases() const {
    std::vector<NamedCase> all = cases;
    if (!unnamedCase.empty())
        all.push_back({unnamedCaseTitle, unnamedCase});
    return all;
}

void replaceController(StudyContent& content, Controller controller) {
    const Controller& old = content.controller;
    const auto follow = [&](Case& settings) {
        for (SettingChanges* changes : {&settings.changes, &settings.amendments})
            for (SettingChange& change : std::exchange(*changes, {}))
                if (const auto key = sameSignalIn(controller, old, change.key)) {
                    change.key = *key;
                    changes->push_back(std::move(change));
                }
    };
    follow(content.unnamedCase);
    for (NamedCase& named : content.cases)
        follow(named.settings);
    for (Bookmark& bookmark : content.bookmarks)
        if (bookmark.variable)
            bookmark.variable = sameVariableIn(controller, old, *bookmark.variable);
    controller.normalisation = old.normalisation;
    content.controller = std::move(controller);
}

} // namespace shadowpair
