#include "core/io/historian/tag_list.h"

namespace shadowpair {
namespace {

std::string useOf(const Signal& signal) {
    switch (signal.role) {
    case Role::Value: return signal.variable.kind == Kind::Ff ? "what-ifs on this FF" : "replay, and moves";
    case Role::Prediction: return "replay";
    case Role::Measurement: return "trends, and a rough replay if there is no prediction";
    case Role::Target: return "recorded, causes and what-ifs";
    case Role::Status: return "recorded, if there is no target";
    default: return "both sources, if it ever changes";
    }
}

} // namespace

TextTable tagsToAskFor(const Controller& controller, const TagMap& map) {
    TextTable table{{"tag", "column name", "description", "needed for"}};
    for (const Signal& signal : allSignals(controller)) {
        const bool owned = signal.role != Role::ControllerOn;
        const std::string name = signalName(signal, controller);
        std::string tag;
        for (const TagPattern& pattern : map.patterns)
            if (pattern.kind == signal.variable.kind && pattern.role == signal.role)
                tag = pattern.tagFor(controller.variable(signal.variable).name);
        if (const auto given = map.tags.find(name); given != map.tags.end())
            tag = given->second;
        table.push_back({tag, name, owned ? controller.variable(signal.variable).description : "", useOf(signal)});
    }
    return table;
}

} // namespace shadowpair
