#include "core/controller/setting_names.h"

#include "core/controller/diagnostic.h"
#include "core/controller/field_titles.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace shadowpair {
namespace {

/// Finds the = of "NAME.FIELD=VALUE". Names and texts may have others, so it is the first after a field, or the last.
std::size_t findAssignment(std::string_view text) {
    for (auto equals = text.find('='); equals != std::string_view::npos; equals = text.find('=', equals + 1))
        if (const auto dot = text.rfind('.', equals);
            dot != std::string_view::npos && findField(text.substr(dot + 1, equals - dot - 1)))
            return equals;
    return text.rfind('=');
}

std::optional<Field> findGainField(std::string_view key) {
    for (const Field field : {Field::Gain, Field::GainMultiplier})
        if (equalIgnoringCase(key, fieldKey(field)))
            return field;
    return std::nullopt;
}

std::optional<Signal> findSwitchOrGain(std::string_view owner, std::string_view key, const Controller& controller) {
    if (equalIgnoringCase(key, fieldKey(Field::SubcontrollerOn)))
        for (const std::string& name : controller.subcontrollers())
            if (equalIgnoringCase(owner, name))
                return Signal::switchOf(name);
    if (const auto field = findGainField(key))
        for (auto colon = owner.find(':'); colon != std::string_view::npos; colon = owner.find(':', colon + 1)) {
            const auto cv = controller.find(owner.substr(0, colon));
            const auto mv = controller.find(owner.substr(colon + 1));
            if (cv && mv && cv->kind == Kind::Cv && mv->kind == Kind::Mv)
                return Signal{*field, *cv, mv->index};
        }
    return std::nullopt;
}

Signal requireSetting(std::string_view owner, std::string_view key, const Controller& controller) {
    if (const auto signal = findSwitchOrGain(owner, key, controller))
        return *signal;
    if (findGainField(key))
        throw InputError(fmt::format("Expected CV:MV.{}=NUMBER, with the names of a CV and an MV.", key));
    const VariableRef ref = requireVariable(controller, owner);
    const auto field = findField(key);
    if (!field || !hasField(ref.kind, *field) || *field == Field::Name)
        throw InputError(fmt::format("{}s have no setting {}.{}", kindName(ref.kind), inQuotes(key),
                                     field ? "" : suggestion(key, fieldKeys(fieldsOf(ref.kind)))));
    return {*field, ref};
}

} // namespace

std::string signalName(const Signal& signal, const Controller& controller) {
    std::string owner = signal.field == Field::SubcontrollerOn ? signal.subcontroller : "controller";
    if (signal.hasVariable())
        owner = controller.variable(signal.variable).name;
    if (signal.isGain())
        owner.append(":").append(controller.mvs[signal.mv].name);
    return owner.append(".").append(fieldKey(signal.field));
}

std::optional<Signal> parseSignal(std::string_view name, const Controller& controller) {
    if (const auto ref = controller.find(name))
        return Signal{ref->kind == Kind::Cv ? Field::Measurement : Field::Value, *ref};
    if (equalIgnoringCase(name, "controller.on"))
        return Signal{Field::ControllerOn};
    const std::size_t dot = name.rfind('.');
    if (dot == std::string_view::npos)
        return std::nullopt;
    if (const auto ref = controller.find(name.substr(0, dot)))
        if (const auto field = findColumn(ref->kind, name.substr(dot + 1)))
            return Signal{*field, *ref};
    return findSwitchOrGain(name.substr(0, dot), name.substr(dot + 1), controller);
}

std::optional<Field> findColumn(Kind kind, std::string_view key) {
    static const std::array columns{columnsOf(Kind::Mv), columnsOf(Kind::Ff), columnsOf(Kind::Cv)};
    for (const Field field : columns[static_cast<std::size_t>(kind)])
        if (equalIgnoringCase(trimmed(key), fieldKey(field)))
            return field;
    // The usual columns go by their keys alone, since exports have look-alikes such as the limits of the loop below.
    const auto titled = findFieldByTitle(key);
    if (!titled || titled->only.value_or(kind) != kind || !hasField(kind, titled->field) || !isColumn(titled->field) ||
        std::ranges::count(usualColumnsOf(kind), titled->field) > 0)
        return std::nullopt;
    return titled->field;
}

SettingChange parseChange(const Controller& controller, std::string_view text) {
    const std::size_t equals = findAssignment(text);
    const std::size_t dot = text.rfind('.', equals);
    if (equals == std::string_view::npos || dot == std::string_view::npos)
        throw InputError("Expected NAME.FIELD=VALUE, such as Feed.high=42.");
    SettingChange change{
        requireSetting(trimmed(text.substr(0, dot)), trimmed(text.substr(dot + 1, equals - dot - 1)), controller)};
    change.value = parseField(change.key.field, text.substr(equals + 1));
    if (const auto* number = std::get_if<double>(&change.value))
        checkRange(change.key.field, *number);
    return change;
}

std::string valueText(const SettingChange& change) {
    if (const auto* flag = std::get_if<bool>(&change.value))
        return *flag ? "1" : "0";
    return change.value == FieldValue() && std::isinf(absentSample(change.key.field)) ? "none"
                                                                                      : fieldText(change.value);
}

std::optional<Signal> sameSignalIn(const Controller& to, const Controller& from, Signal key) {
    if (!key.hasVariable())
        return key.field != Field::SubcontrollerOn || std::ranges::count(to.subcontrollers(), key.subcontroller) > 0
                   ? std::optional(key)
                   : std::nullopt;
    const auto variable = sameVariableIn(to, from, key.variable);
    const auto mv = key.isGain() ? sameVariableIn(to, from, {Kind::Mv, key.mv}) : VariableRef();
    return variable && mv ? std::optional(Signal{key.field, *variable, mv->index}) : std::nullopt;
}

std::optional<VariableRef> sameVariableIn(const Controller& to, const Controller& from, VariableRef ref) {
    auto found = to.find(from.variable(ref).name);
    if (!found && from.variables() == to.variables())
        found = ref;
    return found && found->kind == ref.kind ? found : std::nullopt;
}

VariableRef requireVariable(const Controller& controller, std::string_view name) {
    if (const auto ref = controller.find(name))
        return *ref;
    throw InputError(fmt::format("No variable is named {}.{}", inQuotes(name), suggestion(name, controller.names())));
}

} // namespace shadowpair
