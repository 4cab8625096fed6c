#include "core/present/common/naming.h"

#include "core/controller/text.h"
#include "core/history/signal.h"
#include "core/pairing/label.h"

#include <fmt/format.h>

#include <array>
#include <map>

namespace shadowpair {
namespace {

constexpr std::array<std::string_view, 3> namingNames{"tags", "descriptions", "both"};

} // namespace

std::string_view namingName(Naming naming) {
    return namingNames[static_cast<std::size_t>(naming)];
}

std::optional<Naming> parseNaming(std::string_view name) {
    for (const Naming naming : {Naming::Tags, Naming::Descriptions, Naming::Both})
        if (namingName(naming) == name)
            return naming;
    return {};
}

Controller withNaming(const Controller& controller, Naming naming) {
    Controller named = controller;
    if (naming == Naming::Tags)
        return named;
    std::map<std::string, int> uses;
    for (const VariableRef ref : controller.variables()) {
        ++uses[lowerCase(controller.variable(ref).name)];
        ++uses[lowerCase(controller.variable(ref).description)];
    }
    for (const VariableRef ref : controller.variables()) {
        const Variable& own = controller.variable(ref);
        const bool alone =
            naming == Naming::Descriptions && !own.description.empty() && uses[lowerCase(own.description)] == 1;
        named.variable(ref).name = alone ? own.description : describedName(own);
        named.variable(ref).description.clear();
    }
    for (Mv& mv : named.mvs)
        for (std::string& text : mv.ideal)
            if (const auto label = parseLabel(text, controller))
                text = labelText(*label, named);
    return named;
}

std::string renamedSetting(std::string_view setting, const Controller& controller, const Controller& named) {
    if (const auto signal = parseSignal(setting, controller))
        return signalName(*signal, named);
    const std::size_t dot = std::min(setting.rfind('.'), setting.size());
    const auto owner = controller.find(setting.substr(0, dot));
    return owner ? named.variable(*owner).name + std::string(setting.substr(dot)) : std::string(setting);
}

std::string describedName(const Variable& variable) {
    return variable.description.empty() || variable.description == variable.name
               ? variable.name
               : fmt::format("{} ({})", variable.description, variable.name);
}

} // namespace shadowpair
