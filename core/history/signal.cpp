#include "core/history/signal.h"

#include "core/controller/text.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace shadowpair {

double sampleOfSetting(const Controller& controller, const Signal& key) {
    return sampleOfValue(key.field, settingOf(controller, key));
}

double sampleOfValue(Field field, const FieldValue& value) {
    if (const auto* flag = std::get_if<bool>(&value))
        return *flag ? 1 : 0;
    if (const auto* number = std::get_if<double>(&value))
        return *number;
    if (field == Field::Blocked)
        return static_cast<int>(parseBlocked(fieldText(value)).value_or(Blocked::None));
    return absentSample(field);
}

FieldValue settingOfSample(Field field, double sample) {
    if (field == Field::Blocked)
        return std::string(blockedName(static_cast<Blocked>(static_cast<int>(sample))));
    if (fieldType(field) == FieldType::Flag)
        return sample != 0;
    return std::isinf(sample) ? FieldValue() : FieldValue(sample);
}

bool isUnusualSetting(const Controller& controller, const Signal& key) {
    const bool seldomChanges = (key.field >= Field::RankLow && key.field <= Field::EceHigh) ||
                               (key.field >= Field::TargetPenalty && key.field <= Field::Price) ||
                               (key.field == Field::MaxStep && key.variable.kind == Kind::Mv);
    return !seldomChanges && settingOf(controller, key) != defaultSetting(key.variable.kind, key.field);
}

std::vector<Signal> allSignals(const Controller& controller) {
    std::vector<Signal> all;
    for (const VariableRef ref : controller.variables())
        for (const Field field : usualColumnsOf(ref.kind))
            all.push_back({field, ref});
    all.push_back({Field::ControllerOn});
    for (const std::string& name : controller.subcontrollers())
        all.push_back(Signal::switchOf(name));
    return all;
}

std::string_view statusWord(Status status) {
    constexpr std::array words{"FREE", "HI", "LO", "ABOVE", "BELOW", "STEP", "HOLD", "OOS", "ET", "WOUND"};
    return words[static_cast<std::size_t>(status)];
}

std::optional<Status> parseStatus(std::string_view word) {
    for (int code = 0; code < statusCount; ++code)
        if (equalIgnoringCase(word, statusWord(static_cast<Status>(code))))
            return static_cast<Status>(code);
    return std::nullopt;
}

std::optional<bool> parseFlagState(std::string_view word) {
    std::string letters = lowerCase(word);
    std::erase_if(letters, [](char letter) { return letter == ' ' || letter == '_' || letter == '-'; });
    static const auto on = splitAtAny("in inservice insvc enabled enable active running run online oncontrol "
                                      "cas casc cascade rcas remote auto aut automatic",
                                      " ");
    static const auto off = splitAtAny("out outofservice oos notinservice disabled disable inactive stopped stop "
                                       "offcontrol man manual iman local",
                                       " ");
    if (std::ranges::count(on, letters) > 0)
        return true;
    return std::ranges::count(off, letters) > 0 ? false : parseFlag(word);
}

} // namespace shadowpair
