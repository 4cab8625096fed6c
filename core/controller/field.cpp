#include "core/controller/field.h"

#include "core/controller/diagnostic.h"
#include "core/controller/validation.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace shadowpair {
namespace {

struct FieldInfo {
    std::string_view key;
    FieldType type;
    bool mv, ff, cv;
};

// In the order of `Field`.
constexpr auto fieldInfos = std::to_array<FieldInfo>({
    {"name", FieldType::Text, true, true, true},
    {"description", FieldType::Text, true, true, true},
    {"unit", FieldType::Text, true, true, true},
    {"value", FieldType::Number, true, true, false},
    {"prediction", FieldType::Number, false, false, true},
    {"low", FieldType::Number, true, false, true},
    {"high", FieldType::Number, true, false, true},
    {"cost", FieldType::Number, true, false, false},
    {"min_move", FieldType::Flag, true, false, false},
    {"max_step", FieldType::Number, true, false, false},
    {"typical_move", FieldType::Number, true, false, false},
    {"rank_low", FieldType::Number, false, false, true},
    {"rank_high", FieldType::Number, false, false, true},
    {"ece_low", FieldType::Number, false, false, true},
    {"ece_high", FieldType::Number, false, false, true},
    {"ramp", FieldType::Flag, false, false, true},
    {"in_service", FieldType::Flag, true, false, true},
    {"ideal", FieldType::Labels, true, false, false},
});

const FieldInfo& infoOf(Field field) {
    return fieldInfos[static_cast<std::size_t>(field)];
}

/// Calls `use(member, default)` for the member behind a field that the variable has.
template <typename AnyController, typename Use>
auto withMember(AnyController& controller, VariableRef ref, Field field, Use use) {
    const int i = ref.index;
    const bool isMv = ref.kind == Kind::Mv;
    auto& mvs = controller.mvs;
    auto& cvs = controller.cvs;
    switch (field) {
    case Field::Name: return use(controller.variable(ref).name, std::string());
    case Field::Description: return use(controller.variable(ref).description, std::string());
    case Field::Unit: return use(controller.variable(ref).unit, std::string());
    case Field::Value: return use(isMv ? mvs[i].value : controller.ffs[i].value, 0.0);
    case Field::Prediction: return use(cvs[i].prediction, 0.0);
    case Field::Low: return use(isMv ? mvs[i].low : cvs[i].low, -infinity);
    case Field::High: return use(isMv ? mvs[i].high : cvs[i].high, infinity);
    case Field::Cost: return use(mvs[i].cost, 0.0);
    case Field::MinMove: return use(mvs[i].minMove, false);
    case Field::MaxStep: return use(mvs[i].maxStep, infinity);
    case Field::TypicalMove: return use(mvs[i].typicalMove, std::optional<double>());
    case Field::RankLow: return use(cvs[i].rankLow, defaultRank);
    case Field::RankHigh: return use(cvs[i].rankHigh, defaultRank);
    case Field::EceLow: return use(cvs[i].eceLow, std::optional<double>());
    case Field::EceHigh: return use(cvs[i].eceHigh, std::optional<double>());
    case Field::Ramp: return use(cvs[i].ramp, false);
    case Field::InService: return use(isMv ? mvs[i].inService : cvs[i].inService, true);
    case Field::Ideal: break;
    }
    return use(mvs[i].ideal, std::vector<std::string>());
}

void checkRange(Field field, double number) {
    const auto require = [&](bool holds, std::string_view rule) {
        if (!holds)
            throw InputError(fmt::format("{} must be {}, not {}.", fieldKey(field), rule, formatNumber(number, 8)));
    };
    require(usableNumber(number), usableNumberRule);
    if (field == Field::RankLow || field == Field::RankHigh)
        require(number >= 0 && number <= ignoredRank && number == std::floor(number), "a whole number from 0 to 9999");
    if (field == Field::EceLow || field == Field::EceHigh || field == Field::TypicalMove)
        require(number > 0, "above 0");
    if (field == Field::MaxStep)
        require(number >= 0, "0 or more");
}

std::string_view typeWords(FieldType type) {
    switch (type) {
    case FieldType::Text: return "text";
    case FieldType::Number: return "a finite number";
    case FieldType::Flag: return "true or false";
    case FieldType::Labels: break;
    }
    return "a list of labels";
}

/// Labels stand apart by ; | or a comma. A space separates too, but only after a whole label: names may hold spaces.
std::vector<std::string> splitLabels(std::string_view text) {
    std::vector<std::string> labels;
    for (const std::string& part : splitAtAny(text, text.find(';') == std::string_view::npos ? "|," : ";")) {
        std::size_t start = 0;
        for (auto space = part.find(' '); space != std::string::npos; space = part.find(' ', space + 1)) {
            const auto label = trimmed(std::string_view(part).substr(start, space - start));
            constexpr std::array endings{"-HI", "-LO", "-SP", "MV-FIXED", "MV-STEP", "MV-HOLD"};
            if (label == "OOS" || std::ranges::any_of(endings, [&](auto end) { return label.ends_with(end); })) {
                labels.emplace_back(label);
                start = space + 1;
            }
        }
        labels.emplace_back(trimmed(std::string_view(part).substr(start)));
    }
    return labels;
}

/// The = of "NAME.FIELD=VALUE". A name or a text may hold others, so it is the first after a field, else the last.
std::size_t findAssignment(std::string_view text) {
    for (auto equals = text.find('='); equals != std::string_view::npos; equals = text.find('=', equals + 1))
        if (const auto dot = text.rfind('.', equals);
            dot != std::string_view::npos && findField(text.substr(dot + 1, equals - dot - 1)))
            return equals;
    return text.rfind('=');
}

} // namespace

std::string_view fieldKey(Field field) {
    return infoOf(field).key;
}

std::string settingName(const Controller& controller, VariableRef ref, Field field) {
    return fmt::format("{}.{}", controller.variable(ref).name, fieldKey(field));
}

FieldType fieldType(Field field) {
    return infoOf(field).type;
}

bool hasField(Kind kind, Field field) {
    const FieldInfo& info = infoOf(field);
    return kind == Kind::Mv ? info.mv : (kind == Kind::Ff ? info.ff : info.cv);
}

std::vector<Field> allFields() {
    std::vector<Field> fields(fieldInfos.size());
    for (int i = 0; i < count(fields); ++i)
        fields[i] = static_cast<Field>(i);
    return fields;
}

std::vector<Field> fieldsOf(Kind kind) {
    auto fields = allFields();
    std::erase_if(fields, [&](Field field) { return !hasField(kind, field); });
    return fields;
}

std::vector<std::string> fieldKeys(const std::vector<Field>& fields) {
    std::vector<std::string> keys(fields.size());
    std::ranges::transform(fields, keys.begin(), fieldKey);
    return keys;
}

std::optional<Field> findField(std::string_view key) {
    std::string plain = lowerCase(trimmed(key));
    std::ranges::replace_if(plain, [](char letter) { return letter == ' ' || letter == '-'; }, '_');
    for (const Field field : allFields())
        if (fieldKey(field) == plain)
            return field;
    return std::nullopt;
}

FieldValue getField(const Controller& controller, VariableRef ref, Field field) {
    if (!hasField(ref.kind, field))
        return {};
    return withMember(controller, ref, field, []<typename T>(const T& member, const T&) -> FieldValue {
        if constexpr (std::is_same_v<T, std::optional<double>>)
            return member ? FieldValue(*member) : FieldValue();
        else if constexpr (std::is_same_v<T, double> || std::is_same_v<T, int>)
            return std::isinf(static_cast<double>(member)) ? FieldValue() : FieldValue(static_cast<double>(member));
        else
            return member;
    });
}

void setField(Controller& controller, VariableRef ref, Field field, const FieldValue& value) {
    if (!hasField(ref.kind, field))
        throw InputError(fmt::format("{}s have no {}.", kindName(ref.kind), fieldKey(field)));
    withMember(controller, ref, field, [&]<typename T>(T& member, const T& fallback) {
        constexpr bool numeric = std::is_convertible_v<double, T> && !std::is_same_v<T, bool>;
        const auto* given = std::get_if<std::conditional_t<numeric, double, T>>(&value);
        if (!given && !std::holds_alternative<std::monostate>(value))
            throw InputError(fmt::format("{} must be {}, not {}.", fieldKey(field), typeWords(fieldType(field)),
                                         inQuotes(fieldText(value))));
        if constexpr (numeric)
            if (given)
                checkRange(field, *given);
        member = given ? static_cast<T>(*given) : fallback;
    });
}

FieldValue parseField(Field field, std::string_view text, DecimalMark mark) {
    text = trimmed(text);
    const bool optional = field == Field::Low || field == Field::High || field == Field::MaxStep;
    if (text.empty() || (optional && (equalIgnoringCase(text, "none") || equalIgnoringCase(text, "null"))))
        return {};
    switch (fieldType(field)) {
    case FieldType::Text: return std::string(text);
    case FieldType::Labels: return splitLabels(text);
    case FieldType::Number:
        if (const auto number = parseNumber(text, mark))
            return *number;
        break;
    case FieldType::Flag:
        if (const auto flag = parseFlag(text))
            return *flag;
        break;
    }
    throw InputError(
        fmt::format("{} must be {}, not {}.", fieldKey(field), typeWords(fieldType(field)), inQuotes(text)));
}

std::string fieldText(const FieldValue& value) {
    if (const auto* number = std::get_if<double>(&value))
        return exactNumber(*number);
    if (const auto* flag = std::get_if<bool>(&value))
        return *flag ? "true" : "false";
    if (const auto* text = std::get_if<std::string>(&value))
        return *text;
    if (const auto* labels = std::get_if<std::vector<std::string>>(&value)) {
        // With a semicolon present, a comma or bar within a name is not taken for a separator.
        const bool guard = labels->size() == 1 && labels->front().find_first_of("|,") != std::string::npos;
        return joined(*labels, "; ") + (guard ? ";" : "");
    }
    return {};
}

VariableRef requireVariable(const Controller& controller, std::string_view name) {
    if (const auto ref = controller.find(name))
        return *ref;
    throw InputError(fmt::format("No variable is named {}.{}", inQuotes(name), suggestion(name, controller.names())));
}

Override parseOverride(const Controller& controller, std::string_view text) {
    const std::size_t equals = findAssignment(text);
    const std::size_t dot = text.rfind('.', equals);
    if (equals == std::string_view::npos || dot == std::string_view::npos)
        throw InputError("Expected NAME.FIELD=VALUE, such as Feed.high=42.");
    const VariableRef ref = requireVariable(controller, trimmed(text.substr(0, dot)));
    const std::string_view key = text.substr(dot + 1, equals - dot - 1);
    const auto field = findField(key);
    if (!field || !hasField(ref.kind, *field) || *field == Field::Name)
        throw InputError(fmt::format("{}s have no setting {}.{}", kindName(ref.kind), inQuotes(key),
                                     field ? "" : suggestion(key, fieldKeys(fieldsOf(ref.kind)))));
    Override change{ref, *field, parseField(*field, text.substr(equals + 1))};
    if (const auto* number = std::get_if<double>(&change.value))
        checkRange(*field, *number);
    return change;
}

void applyOverride(Controller& controller, const Override& change) {
    const bool movesFf = change.variable.kind == Kind::Ff && change.field == Field::Value;
    const double before = movesFf ? controller.ffs[change.variable.index].value : 0;
    setField(controller, change.variable, change.field, change.value);
    if (movesFf)
        for (int cv = 0; cv < count(controller.cvs); ++cv)
            controller.cvs[cv].prediction +=
                controller.gain(cv, change.variable) * (controller.ffs[change.variable.index].value - before);
}

} // namespace shadowpair
