#pragma once

// Where a controller keeps each field. A row of the table of settings names the members, and the kinds of variable
// that have the field, its type and its default all follow from them.

#include "core/controller/diagnostic.h"
#include "core/controller/field.h"

#include <fmt/format.h>

#include <array>

namespace shadowpair::field_storage {

constexpr unsigned bitOf(Kind kind) {
    return 1U << static_cast<unsigned>(kind);
}

struct Storage {
    FieldType type = FieldType::Number;
    unsigned kinds = 0; ///< a bit for each kind of variable that has the field; none for a gain or a switch
    FieldValue (*get)(const Controller&, const Signal&) = nullptr;
    /// The value that is passed has the right type, or is absent.
    void (*set)(Controller&, const Signal&, const FieldValue&) = nullptr;
    bool inFiles = false; ///< a controller file lists it with each variable

    constexpr bool belongsTo(Kind kind) const { return (kinds & bitOf(kind)) != 0; }
};

/// The kinds of variable that have a part of this type.
template <typename Part>
constexpr unsigned kindsWith = bitOf(Kind::Mv) | bitOf(Kind::Ff) | bitOf(Kind::Cv);
template <>
inline constexpr unsigned kindsWith<SiteSettings> = bitOf(Kind::Mv) | bitOf(Kind::Cv);
template <>
inline constexpr unsigned kindsWith<Mv> = bitOf(Kind::Mv);
template <>
inline constexpr unsigned kindsWith<Ff> = bitOf(Kind::Ff);
template <>
inline constexpr unsigned kindsWith<Cv> = bitOf(Kind::Cv);

template <typename Part, typename AnyController>
auto& partOf(AnyController& controller, VariableRef ref) {
    if constexpr (std::is_same_v<Part, Mv>)
        return controller.mvs[ref.index];
    else if constexpr (std::is_same_v<Part, Ff>)
        return controller.ffs[ref.index];
    else if constexpr (std::is_same_v<Part, Cv>)
        return controller.cvs[ref.index];
    else if constexpr (std::is_same_v<Part, SiteSettings>)
        return controller.site(ref);
    else
        return controller.variable(ref);
}

template <typename T>
constexpr FieldType typeOf() {
    if (std::is_same_v<T, bool>)
        return FieldType::Flag;
    if (std::is_same_v<T, std::vector<std::string>>)
        return FieldType::Labels;
    return std::is_convertible_v<double, T> ? FieldType::Number : FieldType::Text;
}

template <typename T>
FieldValue valueOf(const T& member) {
    if constexpr (std::is_same_v<T, std::optional<double>>)
        return member ? FieldValue(*member) : FieldValue();
    else if constexpr (typeOf<T>() == FieldType::Number)
        return std::isinf(static_cast<double>(member)) ? FieldValue() : FieldValue(static_cast<double>(member));
    else if constexpr (std::is_same_v<T, Blocked>)
        return std::string(blockedName(member));
    else if constexpr (std::is_same_v<T, Transform>)
        return member.text();
    else
        return member;
}

template <typename T>
T fromValue(const FieldValue& value) {
    if constexpr (typeOf<T>() == FieldType::Number) {
        return static_cast<T>(std::get<double>(value));
    } else if constexpr (std::is_same_v<T, Blocked>) {
        const auto& text = std::get<std::string>(value);
        if (const auto blocked = text.empty() ? Blocked::None : parseBlocked(text))
            return *blocked;
        throw InputError(fmt::format("blocked must be NONE, UP, DOWN or BOTH, not {}.", inQuotes(text)));
    } else if constexpr (std::is_same_v<T, Transform>) {
        return Transform::parse(std::get<std::string>(value));
    } else {
        return std::get<T>(value);
    }
}

template <auto pointer>
struct Member;

template <typename Part, typename T, T Part::* pointer>
struct Member<pointer> {
    static constexpr unsigned kinds = kindsWith<Part>;
    static constexpr FieldType type = typeOf<T>();

    static void get(const Controller& controller, VariableRef ref, FieldValue& value) {
        if ((kinds & bitOf(ref.kind)) != 0)
            value = valueOf(partOf<Part>(controller, ref).*pointer);
    }
    static void set(Controller& controller, VariableRef ref, const FieldValue& value) {
        static const Part defaults;
        if ((kinds & bitOf(ref.kind)) != 0)
            partOf<Part>(controller, ref).*pointer =
                std::holds_alternative<std::monostate>(value) ? defaults.*pointer : fromValue<T>(value);
    }
};

template <auto... pointers>
constexpr Storage storedIn{std::array{Member<pointers>::type...}.front(), (Member<pointers>::kinds | ...),
                           [](const Controller& controller, const Signal& key) {
                               FieldValue value;
                               (Member<pointers>::get(controller, key.variable, value), ...);
                               return value;
                           },
                           [](Controller& controller, const Signal& key, const FieldValue& value) {
                               (Member<pointers>::set(controller, key.variable, value), ...);
                           },
                           true};

/// This serves a field that a history records for these kinds of variable, and that no controller stores.
template <typename... Parts>
constexpr Storage onlyRecordedFor{FieldType::Number, (kindsWith<Parts> | ...)};

inline constexpr Storage subcontrollerNames{
    FieldType::Text, kindsWith<SiteSettings>,
    [](const Controller& controller, const Signal& key) {
        return key.variable.kind == Kind::Ff ? FieldValue()
                                             : joined(controller.site(key.variable).subcontrollers, "; ");
    },
    [](Controller& controller, const Signal& key, const FieldValue& value) {
        std::vector<std::string> names = splitAtAny(fieldText(value), ";,|&");
        if (key.variable.kind == Kind::Mv && names.size() > 1)
            throw InputError(fmt::format("An MV is in one subcontroller, not {}.", listed(names)));
        controller.site(key.variable).subcontrollers = std::move(names);
    },
    true};

inline constexpr Storage controllerSwitch{
    FieldType::Flag, 0, [](const Controller& controller, const Signal&) { return FieldValue(controller.on); },
    [](Controller& controller, const Signal&, const FieldValue& value) { controller.on = value != FieldValue(false); }};

inline constexpr Storage subcontrollerSwitch{FieldType::Flag, 0,
                                             [](const Controller& controller, const Signal& key) {
                                                 return FieldValue(!controller.switchedOff.contains(key.subcontroller));
                                             },
                                             [](Controller& controller, const Signal& key, const FieldValue& value) {
                                                 if (value == FieldValue(false))
                                                     controller.switchedOff.insert(key.subcontroller);
                                                 else
                                                     controller.switchedOff.erase(key.subcontroller);
                                             }};

inline constexpr Storage revisionNumber{FieldType::Number, 0, [](const Controller& controller, const Signal&) {
                                            return FieldValue(static_cast<double>(controller.revision));
                                        }};

inline constexpr Storage gainItself{FieldType::Number, 0,
                                    [](const Controller& controller, const Signal& key) {
                                        return FieldValue(controller.gains(key.variable.index, key.mv));
                                    },
                                    [](Controller& controller, const Signal& key, const FieldValue& value) {
                                        const auto* gain = std::get_if<double>(&value);
                                        controller.gains(key.variable.index, key.mv) = gain != nullptr ? *gain : 0;
                                    }};

inline constexpr Storage gainFactor{FieldType::Number, 0,
                                    [](const Controller&, const Signal&) { return FieldValue(1.0); },
                                    [](Controller& controller, const Signal& key, const FieldValue& value) {
                                        if (const auto* factor = std::get_if<double>(&value))
                                            controller.gains(key.variable.index, key.mv) *= *factor;
                                    }};

} // namespace shadowpair::field_storage
