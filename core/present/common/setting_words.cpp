#include "core/present/common/setting_words.h"

#include <fmt/format.h>

namespace shadowpair {
namespace {

std::string changeWords(const SettingChange& change, const Controller& controller, const History* history) {
    std::string name = signalName(change.key, controller);
    if (change.undoesEdit)
        return fmt::format("no edit of {}{}", name,
                           history != nullptr ? " at " + history->clock.words(*change.period.from) : "");
    name[name.rfind('.')] = ' ';
    const double* number = std::get_if<double>(&change.value);
    const std::string text = number != nullptr ? formatNumber(*number, 6) : fieldText(change.value);
    return fmt::format("{} = {}", name, text.empty() ? "none" : text);
}

} // namespace

std::string scheduledWords(const SettingChange& change, const Controller& controller) {
    const Clock asWritten;
    const auto [from, to] = change.period;
    return fmt::format("{} = {}{}{}", signalName(change.key, controller), valueText(change),
                       from ? " from " + asWritten.words(*from) : "",
                       to ? (from ? " to " : " until ") + asWritten.words(*to) : "");
}

std::vector<std::string> whatIfWords(const Case& whatIf, const Controller& controller, const History* history) {
    std::vector<std::string> words;
    for (const SettingChange& change : whatIf.changes)
        words.push_back(changeWords(change, controller, history));
    if (const auto& amendments = whatIf.amendments; !amendments.empty())
        words.push_back(scheduledWords(amendments.front(), controller) +
                        (amendments.size() > 1 ? fmt::format(", and {} more", amendments.size() - 1) : ""));
    return words;
}

std::vector<std::string> changesBetween(const Controller& before, const Controller& after) {
    if (before.variables() != after.variables())
        return {"variables were added or removed"};
    Case changed;
    for (const VariableRef ref : after.mvsAndCvs())
        for (const Field field : fieldsOf(ref.kind))
            if (const FieldValue value = getField(after, ref, field);
                fieldText(value) != fieldText(getField(before, ref, field)))
                changed.changes.push_back({{field, ref}, value});
    std::ranges::copy_if(after.schedule, std::back_inserter(changed.amendments),
                         [&](const SettingChange& change) { return std::ranges::count(before.schedule, change) == 0; });
    std::vector<std::string> phrases = whatIfWords(changed, after, nullptr);
    int gains = 0;
    for (const VariableRef input : after.inputs())
        for (int cv = 0; cv < count(after.cvs); ++cv)
            gains += before.gain(cv, input) != after.gain(cv, input) ? 1 : 0;
    if (gains > 0)
        phrases.push_back(counted(gains, "gain") + " changed");
    return phrases;
}

} // namespace shadowpair
