#include "core/controller/field.h"

#include "core/controller/diagnostic.h"
#include "core/controller/field/storage.h"
#include "core/controller/validation.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace shadowpair {

using namespace field_storage;

namespace {

enum class ColumnUse : std::uint8_t { Never, Usual, Rare };
enum class Allowed : std::uint8_t { Any, Positive, NotNegative, Rank };

struct FieldInfo {
    Field field;
    std::string_view key;
    std::string_view words; ///< empty if the key serves as the words
    Storage storage;
    FieldEffect effect = FieldEffect::None;
    ColumnUse column = ColumnUse::Never;
    std::string_view titles;
    Allowed allowed = Allowed::Any;
    double absent = 0; ///< see `absentSample`
};

// clang-format off
constexpr auto fieldInfos = [] {
  using enum FieldEffect;
  using enum ColumnUse;
  return std::to_array<FieldInfo>({
    {Field::Name, "name", "", storedIn<&Variable::name>},
    {Field::Description, "description", "", storedIn<&Variable::description>, None, Never, "desc, descr"},
    {Field::Unit, "unit", "", storedIn<&Variable::unit>, None, Never, "units, eng unit, eng units, uom"},
    {Field::Value, "value", "", storedIn<&Mv::value, &Ff::value>, Origin, Usual, "current value"},
    {Field::Prediction, "prediction", "", storedIn<&Cv::prediction>, Origin, Usual,
     "ss prediction, steady state prediction, open loop prediction"},
    {Field::Measurement, "measurement", "", onlyRecordedFor<Cv>, None, Usual},
    {Field::Target, "target", "", onlyRecordedFor<Mv, Cv>, None, Usual},
    {Field::Status, "status", "", onlyRecordedFor<Mv, Cv>, None, Usual},
    {Field::Low, "low", "low limit", storedIn<&Mv::low, &Cv::low>, Limit, Usual,
     "low limit, min limit, operator low, operator low limit, op low, op low limit", Allowed::Any, -infinity},
    {Field::High, "high", "high limit", storedIn<&Mv::high, &Cv::high>, Limit, Usual,
     "high limit, max limit, operator high, operator high limit, op high, op high limit", Allowed::Any, infinity},
    {Field::Cost, "cost", "", storedIn<&Mv::cost, &Cv::cost>, Cost, Usual,
     "lp cost, ss cost, steady state cost, linear cost"},
    {Field::MinMove, "min_move", "minimum movement", storedIn<&Mv::minMove>, Cost, Never, "min movement"},
    // "Max move" is no title for it: to most vendors that limits the dynamic move, and not the target.
    {Field::MaxStep, "max_step", "largest step", storedIn<&Mv::maxStep, &Cv::maxStep>, Tuning, Rare,
     "ss step, max ss step, steady state step, max steady state step, step limit, largest step",
     Allowed::NotNegative, infinity},
    {Field::TypicalMove, "typical_move", "typical move", storedIn<&Mv::typicalMove>, None, Never, "typ move, typmov",
     Allowed::Positive},
    {Field::RankLow, "rank_low", "low rank", storedIn<&Cv::rankLow>, Tuning, Rare, "low limit rank", Allowed::Rank},
    {Field::RankHigh, "rank_high", "high rank", storedIn<&Cv::rankHigh>, Tuning, Rare, "high limit rank",
     Allowed::Rank},
    {Field::EceLow, "ece_low", "low ECE", storedIn<&Cv::eceLow>, Tuning, Rare,
     "low limit ece, ss ece low, lp ece low, low equal concern error, low concern", Allowed::Positive, 1},
    {Field::EceHigh, "ece_high", "high ECE", storedIn<&Cv::eceHigh>, Tuning, Rare,
     "high limit ece, ss ece high, lp ece high, high equal concern error, high concern", Allowed::Positive, 1},
    {Field::Ramp, "ramp", "", storedIn<&Cv::ramp>, Model, Never, "is ramp, integrator, integrating"},
    {Field::InService, "in_service", "service", storedIn<&Mv::inService, &Cv::inService>, Service, Usual},
    {Field::Ideal, "ideal", "", storedIn<&Mv::ideal>, None, Never,
     "ideal label, ideal labels, ideal pairing, design intent"},
    {Field::EngineeringLow, "engineering_low", "engineering low limit", storedIn<&SiteSettings::engineeringLow>, Limit,
     Rare, "eng low limit, eng min, englow, englo", Allowed::Any, -infinity},
    {Field::EngineeringHigh, "engineering_high", "engineering high limit", storedIn<&SiteSettings::engineeringHigh>,
     Limit, Rare, "eng high limit, eng max, enghigh, enghi", Allowed::Any, infinity},
    {Field::ExternalTarget, "external_target", "external target", storedIn<&SiteSettings::externalTarget>, Limit, Rare,
     "et, et value, external target value", Allowed::Any, infinity},
    {Field::TargetRange, "target_range", "target range", storedIn<&SiteSettings::targetRange>, Tuning, Rare,
     "et range, external target range", Allowed::NotNegative},
    {Field::TargetRank, "target_rank", "target rank", storedIn<&SiteSettings::targetRank>, Tuning, Rare,
     "et rank, external target rank", Allowed::Rank},
    {Field::TargetEce, "target_ece", "target ECE", storedIn<&SiteSettings::targetEce>, Tuning, Rare,
     "et ece, external target ece", Allowed::Positive, 1},
    {Field::TargetPenalty, "target_penalty", "target penalty", storedIn<&SiteSettings::targetPenalty>, Cost, Rare,
     "et penalty, external target penalty", Allowed::Positive, infinity},
    {Field::PenaltyLow, "penalty_low", "low penalty", storedIn<&Cv::penaltyLow>, Cost, Rare, "low limit penalty",
     Allowed::Positive, infinity},
    {Field::PenaltyHigh, "penalty_high", "high penalty", storedIn<&Cv::penaltyHigh>, Cost, Rare, "high limit penalty",
     Allowed::Positive, infinity},
    {Field::CostRank, "cost_rank", "cost rank", storedIn<&SiteSettings::costRank>, Cost, Rare,
     "lp cost rank, ss cost rank, economic rank", Allowed::Rank},
    {Field::Price, "price", "", storedIn<&SiteSettings::price>, Money, Rare, "unit price, real cost, economic price",
     Allowed::Any, infinity},
    {Field::Blocked, "blocked", "wind-up", storedIn<&Mv::blocked>, Service, Rare,
     "windup, wind up, windup status, wind up status, anti windup, antiwindup, wound up"},
    {Field::Subcontroller, "subcontroller", "", subcontrollerNames, Model, Never,
     "sub controller, subcontrollers, sub controllers, subctrl, sub ctrl"},
    {Field::Transform, "transform", "", storedIn<&SiteSettings::transform>, Cost, Never, "transformation, xform"},
    {Field::ControllerOn, "on", "", controllerSwitch, Service, Rare},
    {Field::Gain, "gain", "", gainItself, Tuning, Rare},
    {Field::GainMultiplier, "gain_multiplier", "gain multiplier", gainFactor, Tuning, Rare, "", Allowed::Any, 1},
    {Field::SubcontrollerOn, "on", "", subcontrollerSwitch, Service, Rare},
    {Field::Revision, "revision", "", revisionNumber, Model},
  });
}();
// clang-format on

static_assert(fieldInfos.back().field == Field::Revision &&
                  fieldInfos.size() == static_cast<std::size_t>(Field::Revision) + 1 &&
                  std::ranges::is_sorted(fieldInfos, {}, &FieldInfo::field),
              "The table has one row for each field, in the order of the enumeration.");

const FieldInfo& infoOf(Field field) {
    return fieldInfos[static_cast<std::size_t>(field)];
}

template <typename Condition>
std::vector<Field> fieldsWhere(Condition condition) {
    std::vector<Field> fields;
    for (const FieldInfo& info : fieldInfos)
        if (condition(info))
            fields.push_back(info.field);
    return fields;
}

/// Few controllers put a cost on a CV, although every history has those of the MVs.
ColumnUse columnOf(const FieldInfo& info, Kind kind) {
    if (!info.storage.belongsTo(kind))
        return ColumnUse::Never;
    return info.field == Field::Cost && kind == Kind::Cv ? ColumnUse::Rare : info.column;
}

[[noreturn]] void refuseType(Field field, std::string_view text) {
    constexpr std::array typeWords{"text", "a finite number", "true or false", "a list of constraints"};
    throw InputError(fmt::format("{} must be {}, not {}.", fieldKey(field),
                                 typeWords[static_cast<std::size_t>(fieldType(field))], inQuotes(text)));
}

bool hasType(const FieldValue& value, FieldType type) {
    switch (type) {
    case FieldType::Text: return std::holds_alternative<std::string>(value);
    case FieldType::Number: return std::holds_alternative<double>(value);
    case FieldType::Flag: return std::holds_alternative<bool>(value);
    case FieldType::Labels: break;
    }
    return std::holds_alternative<std::vector<std::string>>(value);
}

void store(Controller& controller, const Signal& key, const FieldValue& value) {
    const Storage& storage = infoOf(key.field).storage;
    if (storage.set == nullptr || (storage.kinds != 0 && !storage.belongsTo(key.variable.kind)))
        throw InputError(fmt::format("{}s have no {}.", kindName(key.variable.kind), fieldKey(key.field)));
    if (!std::holds_alternative<std::monostate>(value) && !hasType(value, storage.type))
        refuseType(key.field, fieldText(value));
    if (const auto* number = std::get_if<double>(&value))
        checkRange(key.field, *number);
    storage.set(controller, key, value);
}

/// Labels are separated by ; | or a comma. A space separates only after a whole label, since names may have spaces.
std::vector<std::string> splitLabels(std::string_view text) {
    std::vector<std::string> labels;
    for (const std::string& part : splitAtAny(text, text.find(';') == std::string_view::npos ? "|," : ";")) {
        std::size_t start = 0;
        for (auto space = part.find(' '); space != std::string::npos; space = part.find(' ', space + 1)) {
            const auto label = trimmed(std::string_view(part).substr(start, space - start));
            constexpr std::array endings{"-HI",   "-LO",      "-SP",     "-ET",     "-STEP",
                                         "-HELD", "MV-FIXED", "MV-HOLD", "MV-WOUND"};
            if (label == "OOS" || std::ranges::any_of(endings, [&](auto end) { return label.ends_with(end); })) {
                labels.emplace_back(label);
                start = space + 1;
            }
        }
        labels.emplace_back(trimmed(std::string_view(part).substr(start)));
    }
    return labels;
}

} // namespace

std::string_view fieldKey(Field field) {
    return infoOf(field).key;
}

std::string_view fieldWords(Field field) {
    return infoOf(field).words.empty() ? infoOf(field).key : infoOf(field).words;
}

std::string_view fieldTitles(Field field) {
    return infoOf(field).titles;
}

FieldType fieldType(Field field) {
    return infoOf(field).storage.type;
}

FieldEffect fieldEffect(Field field) {
    return infoOf(field).effect;
}

bool hasField(Kind kind, Field field) {
    return infoOf(field).storage.inFiles && infoOf(field).storage.belongsTo(kind);
}

std::vector<Field> allFields() {
    return fieldsWhere([](const FieldInfo& info) { return info.storage.inFiles; });
}

std::vector<Field> fieldsOf(Kind kind) {
    return fieldsWhere([&](const FieldInfo& info) { return hasField(kind, info.field); });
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

bool isColumn(Field field) {
    return infoOf(field).column != ColumnUse::Never;
}

std::vector<Field> usualColumnsOf(Kind kind) {
    std::vector<Field> fields =
        fieldsWhere([&](const FieldInfo& info) { return columnOf(info, kind) == ColumnUse::Usual; });
    // The controller's results come after its inputs.
    std::ranges::stable_partition(fields, [](Field field) { return field != Field::Target && field != Field::Status; });
    return fields;
}

std::vector<Field> columnsOf(Kind kind) {
    std::vector<Field> fields = usualColumnsOf(kind);
    std::ranges::copy(fieldsWhere([&](const FieldInfo& info) { return columnOf(info, kind) == ColumnUse::Rare; }),
                      std::back_inserter(fields));
    return fields;
}

double absentSample(Field field) {
    return infoOf(field).absent;
}

void checkRange(Field field, double number) {
    const auto require = [&](bool met, std::string_view rule) {
        if (!met)
            throw InputError(fmt::format("{} must be {}, not {}.", fieldKey(field), rule, formatNumber(number, 8)));
    };
    require(usableNumber(number), usableNumberRule);
    switch (infoOf(field).allowed) {
    case Allowed::Any: break;
    case Allowed::Positive: require(number > 0, "above 0"); break;
    case Allowed::NotNegative: require(number >= 0, "0 or more"); break;
    case Allowed::Rank:
        require(number >= 0 && number <= ignoredRank && number == std::floor(number), "a whole number from 0 to 9999");
    }
}

FieldValue settingOf(const Controller& controller, const Signal& key) {
    const Storage& storage = infoOf(key.field).storage;
    return storage.get != nullptr ? storage.get(controller, key) : FieldValue();
}

FieldValue defaultSetting(Kind kind, Field field) {
    Controller blank;
    const VariableRef variable = blank.add(kind, {});
    return getField(blank, variable, field);
}

void setField(Controller& controller, VariableRef ref, Field field, const FieldValue& value) {
    store(controller, {field, ref}, value);
}

void applyChange(Controller& controller, const SettingChange& change) {
    const VariableRef ref = change.key.variable;
    const bool movesFf = ref.kind == Kind::Ff && change.key.field == Field::Value;
    const double before = movesFf ? controller.ffs[ref.index].value : 0;
    store(controller, change.key, change.value);
    for (int cv = 0; movesFf && cv < count(controller.cvs); ++cv) {
        Cv& shifted = controller.cvs[cv];
        const Transform& transform = shifted.site.transform;
        if (const double shift = controller.gain(cv, ref) * (controller.ffs[ref.index].value - before); shift != 0)
            shifted.prediction = transform.engineering(transform.linear(shifted.prediction) + shift);
    }
}

void amend(Controller& model, std::span<const SettingChange> changes) {
    for (const SettingChange& change : changes)
        if (change.period.always())
            applyChange(model, change);
        else
            model.schedule.push_back(change);
    model.revisions.editEach([&](Controller& revised) {
        for (const SettingChange& change : changes)
            if (change.period.always())
                applyChange(revised, change);
        validate(revised);
    });
    validate(model);
}

FieldValue parseField(Field field, std::string_view text, DecimalMark mark) {
    text = trimmed(text);
    const bool mayBeAbsent = std::isinf(absentSample(field));
    if (text.empty() || (mayBeAbsent && (equalIgnoringCase(text, "none") || equalIgnoringCase(text, "null"))))
        return {};
    if (field == Field::Blocked)
        return valueOf(fromValue<Blocked>(std::string(text)));
    if (field == Field::Transform)
        return Transform::parse(text).text();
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
    refuseType(field, text);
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

} // namespace shadowpair
