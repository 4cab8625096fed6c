#include "core/io/historian/tag_list.h"

namespace shadowpair {
namespace {

std::string useOf(const Signal& signal) {
    switch (signal.field) {
    case Field::Value: return signal.variable.kind == Kind::Ff ? "what-ifs on this FF" : "replay, and moves";
    case Field::Prediction: return "replay";
    case Field::Measurement: return "trends, and a rough replay if there is no prediction";
    case Field::Target: return "recorded, causes and what-ifs";
    case Field::Status: return "recorded, if there is no target";
    case Field::ExternalTarget: return "every source";
    default: return "both sources, if it ever changes";
    }
}

/// The usual signals, and after them the settings of a site that the model has or the map names.
std::vector<Signal> signalsToAskFor(const Controller& controller, const TagMap& map) {
    std::vector<Signal> signalList = allSignals(controller);
    for (const VariableRef ref : controller.mvsAndCvs()) {
        const SiteSettings& site = controller.site(ref);
        // A .ccf gives all of a target but its value.
        const bool targeted = site.targetRank != defaultTargetRank || site.targetEce || site.targetRange > 0;
        for (const Field field : columnsOf(ref.kind)) {
            if (std::ranges::count(usualColumnsOf(ref.kind), field) > 0)
                continue;
            const auto covers = [&](const TagPattern& pattern) {
                return pattern.kind == ref.kind && pattern.field == field;
            };
            if (isUnusualSetting(controller, {field, ref}) || (field == Field::ExternalTarget && targeted) ||
                map.tags.contains(signalName({field, ref}, controller)) || std::ranges::any_of(map.patterns, covers))
                signalList.push_back({field, ref});
        }
    }
    for (const SettingChange& change : controller.schedule)
        if (!change.key.isGain() && std::ranges::count(signalList, change.key) == 0)
            signalList.push_back(change.key);
    return signalList;
}

} // namespace

TextTable tagsToAskFor(const Controller& controller, const TagMap& map) {
    TextTable table{{"tag", "column name", "description", "needed for"}};
    for (const Signal& signal : signalsToAskFor(controller, map)) {
        const bool owned = signal.hasVariable();
        const std::string name = signalName(signal, controller);
        std::string tag;
        for (const TagPattern& pattern : map.patterns)
            if (pattern.kind == signal.variable.kind && pattern.field == signal.field)
                tag = pattern.tagFor(controller.variable(signal.variable).name);
        if (const auto given = map.tags.find(name); given != map.tags.end())
            tag = given->second;
        table.push_back({tag, name, owned ? controller.variable(signal.variable).description : "", useOf(signal)});
    }
    return table;
}

} // namespace shadowpair
