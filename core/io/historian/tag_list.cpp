#include "core/io/historian/tag_list.h"

#include "core/history/tag_proposals.h"

namespace shadowpair {
namespace {

std::string useOf(const Signal& signal) {
    switch (signal.field) {
    case Field::Value: return signal.variable.kind == Kind::Ff ? "what-ifs on this FF" : "replay, and moves";
    case Field::Prediction: return "replay";
    case Field::Measurement: return "trends, and an approximate replay if there is no prediction";
    case Field::Target: return "recorded, causes and what-ifs";
    case Field::Status: return "recorded, if there is no target";
    case Field::ExternalTarget: return "every source";
    default: return "both sources, if it ever changes";
    }
}

/// A review needs the targets, the MVs' values, and the limits and external targets that the controller has.
bool isNeeded(const Signal& signal, const Controller& controller) {
    switch (signal.field) {
    case Field::Value: return signal.variable.kind == Kind::Mv;
    case Field::Target:
    case Field::ExternalTarget: return true;
    case Field::Low:
    case Field::High: return std::isfinite(sampleOfSetting(controller, signal));
    default: return false;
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
    const TagMap likely = withLikelyPatterns(map, controller);
    std::vector<Signal> asked = signalsToAskFor(controller, map);
    std::ranges::stable_partition(asked, [&](const Signal& signal) { return isNeeded(signal, controller); });
    TextTable table{{"tag", "column name", "description", "needed for", "need", "tag is"}};
    for (const Signal& signal : asked) {
        const std::string tag = likely.tagFor(signal, controller).value_or("");
        table.push_back({tag, signalName(signal, controller),
                         signal.hasVariable() ? controller.variable(signal.variable).description : "", useOf(signal),
                         isNeeded(signal, controller) ? "needed" : "optional",
                         tag.empty() ? "" : (map.tagFor(signal, controller) ? "mapped" : "proposed")});
    }
    return table;
}

} // namespace shadowpair
