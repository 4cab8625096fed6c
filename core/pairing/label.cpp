#include "core/pairing/label.h"

#include "core/controller/text.h"

#include <algorithm>

namespace shadowpair {
namespace {

auto namesLabel(Label label, const Controller& controller) {
    return [label, &controller, text = labelText(label, controller)](const std::string& ideal) {
        return ideal == text || (equalIgnoringCase(ideal, text) && parseLabel(ideal, controller) == label);
    };
}

} // namespace

std::string labelText(Label label, const Controller& controller) {
    if (label.paired())
        return limitName(controller.variable(label.variable()).name, label.side());
    switch (label.state()) {
    case MvState::AtLow: return "MV-LO";
    case MvState::AtHigh: return "MV-HI";
    case MvState::Fixed: return "MV-FIXED";
    case MvState::Step: return "MV-STEP";
    case MvState::AtRest: return "MV-HOLD";
    case MvState::OutOfService: return "OOS";
    case MvState::Wound: return "MV-WOUND";
    case MvState::OnTarget: return "MV-ET";
    default: return "UNRESOLVED";
    }
}

std::vector<std::string> givenUpNames(std::span<const GivenUpLimit> givenUpLimits, const Controller& controller) {
    std::vector<std::string> names;
    for (const GivenUpLimit& givenUpLimit : givenUpLimits)
        names.push_back(labelText(Label(givenUpLimit), controller));
    return names;
}

std::optional<Label> parseLabel(std::string_view text, const Controller& controller) {
    for (int code = Label(MvState::AtLow).code(); code < Label::codeCount(0); ++code)
        if (equalIgnoringCase(text, labelText(Label::fromCode(code), controller)))
            return Label::fromCode(code);
    const std::size_t dash = text.rfind('-');
    const auto cv = dash == std::string_view::npos ? std::nullopt : controller.find(text.substr(0, dash));
    if (cv && cv->kind == Kind::Cv)
        for (const Side side : allSides)
            if (equalIgnoringCase(text.substr(dash + 1), sideName(side)))
                return Label(cv->index, side);
    return std::nullopt;
}

Intent intentOf(Label label, int mv, const Controller& controller) {
    const auto& ideal = controller.mvs[mv].ideal;
    if (ideal.empty())
        return Intent::None;
    return std::ranges::any_of(ideal, namesLabel(label, controller)) ? Intent::Ideal : Intent::NotIdeal;
}

void setIdeal(Controller& controller, int mv, Label label, bool ideal) {
    std::erase_if(controller.mvs[mv].ideal, namesLabel(label, controller));
    if (ideal)
        controller.mvs[mv].ideal.push_back(labelText(label, controller));
}

} // namespace shadowpair
