#include "core/io/controller/parts/controller_part.h"

#include "core/controller/setting_names.h"
#include "core/controller/validation.h"
#include "core/history/schedule.h"
#include "core/io/controller/parts/gains_layout.h"
#include "core/io/controller/parts/omissions.h"
#include "core/io/historian/time_text.h"
#include "core/io/text/files.h"
#include "core/io/text/located.h"
#include "core/pairing/label.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace shadowpair::controller_files {
namespace {

using GivenList = std::vector<GivenVariable>;

/// Kinds are declared first, since they tell which way round a table of gains is. Settings come last, since they
/// overrule the units and ramp flags that come with gains.
class Assembler {
public:
    Assembler(Controller base, const std::vector<ControllerPart>& parts)
        : m_parts(parts), m_controller(std::move(base)), m_amending(!m_controller.variables().empty()) {}

    LoadedController run() {
        const std::vector<std::string> earlierNames = m_controller.names();
        m_subcontrollers = m_controller.subcontrollers();
        const auto isDeclared = [&](const std::string& name) {
            return m_controller.find(name) || m_withoutKind.contains(lowerCase(name));
        };
        for (const ControllerPart& part : m_parts) {
            takeHeading(part);
            declareKinds(part.variables);
        }
        for (const ControllerPart& part : m_parts)
            if (part.gains)
                takeGains(withoutSideLines(*part.gains, isDeclared, m_warnings), part.file);
        fitGains(m_controller);
        for (const ControllerPart& part : m_parts) {
            applySettings(part.variables);
            applyMultipliers(part);
        }
        takeMeasurements(m_controller, m_parts);
        refuseUnreadLimits(m_controller, m_parts);
        refuseAnyFault();
        for (const ControllerPart& part : m_parts)
            applySiteEntries(m_controller, part);
        const bool lacksSettings = !m_amending && !m_hasSettings && !m_hasLimitsOrCosts && !m_inGains.empty();
        addWarnings(lacksSettings);
        auto withoutValue = findMissingValues(m_controller, m_parts, earlierNames);
        return {std::move(m_controller), std::move(m_warnings), lacksSettings, std::move(m_connections),
                std::move(withoutValue)};
    }

private:
    void takeHeading(const ControllerPart& part) {
        if (part.refusal)
            throw InputError(*part.refusal);
        m_warnings.insert(m_warnings.end(), part.warnings.begin(), part.warnings.end());
        if (!m_amending && m_controller.name.empty() && part.gains)
            m_controller.name = stemOf(part.file);
        m_controller.name = part.name.value_or(m_controller.name);
        m_controller.notes = part.notes.value_or(m_controller.notes);
        m_controller.currency = part.currency.value_or(m_controller.currency);
        m_controller.intervalSeconds = part.intervalSeconds.value_or(m_controller.intervalSeconds);
    }

    /// Letter case doesn't matter, unless the list itself uses it to tell two variables apart.
    std::optional<VariableRef> match(const GivenVariable& given, const GivenList& list) const {
        const auto ref = m_controller.find(given.name);
        if (!ref || m_controller.variable(*ref).name == given.name)
            return ref;
        const bool taken =
            std::ranges::find(list, m_controller.variable(*ref).name, &GivenVariable::name) != list.end();
        return taken ? std::nullopt : ref;
    }

    VariableRef declare(const GivenVariable& given, Kind kind) {
        const VariableRef ref = locatedAt(given.where, [&] { return appendVariable(m_controller, kind); });
        m_controller.variable(ref).name = given.name;
        if (m_amending)
            m_added.push_back(fmt::format("{} {}", kindName(kind), given.name));
        return ref;
    }

    static void refuseRepeats(const GivenList& list) {
        std::set<std::string_view> seen;
        for (const GivenVariable& given : list)
            if (!seen.insert(given.name).second)
                throw InputError(given.where, fmt::format("The name {} is repeated.", inQuotes(given.name)));
    }

    void requireRole(const GivenVariable& given, VariableRef ref, bool isCv) const {
        if ((ref.kind == Kind::Cv) != isCv)
            throw InputError(given.where, fmt::format("{} stands here as {}, but is declared as {}.",
                                                      inQuotes(m_controller.variable(ref).name),
                                                      isCv ? "a CV" : "an input", isCv ? "an input" : "a CV"));
    }

    void declareKinds(const GivenList& list) {
        refuseRepeats(list);
        for (const GivenVariable& given : list) {
            m_hasSettings = true;
            if (!given.kind) {
                m_withoutKind.insert(lowerCase(given.name));
            } else if (const auto ref = match(given, list); !ref) {
                declare(given, *given.kind);
            } else if (ref->kind != given.kind) {
                requireRole(given, *ref, given.kind == Kind::Cv);
                fitGains(m_controller);
                m_controller.switchInputKind(*ref);
            }
        }
    }

    bool rowsAreCvs(const GivenGains& gains, const std::string& file) {
        const auto cvVotes = [&](const GivenList& list) {
            int votes = 0;
            for (const GivenVariable& given : list)
                if (const auto ref = match(given, list))
                    votes += ref->kind == Kind::Cv ? 1 : -1;
            return votes;
        };
        // A list that names kinds comes from a format with a fixed layout.
        const bool fixed = !gains.rows.empty() && gains.rows.front().kind;
        if (const int votes = cvVotes(gains.rows) - cvVotes(gains.columns); votes != 0 && !fixed)
            return votes > 0;
        if (!gains.rowsAreCvs)
            m_warnings.push_back(describe({file}, "The rows are taken for CVs and the columns for inputs. To say "
                                                  "which the rows are, write CV or MV in the corner cell."));
        return gains.rowsAreCvs.value_or(true);
    }

    [[noreturn]] void refuseUnknown(const GivenVariable& given, std::string_view cause) const {
        throw InputError(given.where, fmt::format("{} {}{}", inQuotes(given.name), cause,
                                                  suggestion(given.name, m_controller.names())));
    }

    std::vector<VariableRef> resolveGainNames(const GivenList& list, bool areCvs) {
        refuseRepeats(list);
        std::vector<VariableRef> refs;
        for (const GivenVariable& given : list) {
            const auto ref = match(given, list);
            if (!ref && !m_amending && m_hasSettings && !m_withoutKind.contains(lowerCase(given.name)))
                refuseUnknown(given, "has gains, but is not among the variables.");
            refs.push_back(ref ? *ref
                               : declare(given, areCvs ? Kind::Cv : (given.kind == Kind::Ff ? Kind::Ff : Kind::Mv)));
            requireRole(given, refs.back(), areCvs);
            m_inGains.insert(refs.back());
        }
        applySettings(list);
        return refs;
    }

    void takeGains(const GivenGains& gains, const std::string& file) {
        const bool byCv = rowsAreCvs(gains, file);
        const auto rows = resolveGainNames(gains.rows, byCv);
        const auto columns = resolveGainNames(gains.columns, !byCv);
        fitGains(m_controller);
        for (int row = 0; row < count(rows); ++row)
            for (int column = 0; column < count(columns); ++column)
                m_controller.gain((byCv ? rows[row] : columns[column]).index, byCv ? columns[column] : rows[row]) =
                    gains.values(row, column);
    }

    void applySettings(const GivenList& list) {
        std::set<VariableRef> seen;
        for (const GivenVariable& given : list) {
            const auto ref = match(given, list);
            if (!ref)
                refuseUnknown(given, "is not a known variable, and no kind (MV, CV or FF) is given for it.");
            const std::string& name = m_controller.variable(*ref).name;
            if (!seen.insert(*ref).second)
                throw InputError(given.where, fmt::format("The name {} is repeated.", inQuotes(name)));
            m_places[*ref] = given.where;
            for (const GivenSetting& setting : given.settings)
                if (setting.field != Field::Measurement)
                    applySetting(*ref, setting);
            for (const auto& [field, tag] : given.plantTags)
                m_connections.tags[fmt::format("{}.{}", name, fieldKey(field))] = tag;
        }
    }

    void applySetting(VariableRef ref, const GivenSetting& setting) {
        const Field field = setting.field;
        const auto fullName = [&] { return fmt::format("{}.{}", m_controller.variable(ref).name, fieldKey(field)); };
        const bool applies = hasField(ref.kind, field) && setting.only.value_or(ref.kind) == ref.kind;
        if (!setting.value) {
            const bool isLimit = field == Field::Low || field == Field::High || field == Field::MaxStep ||
                                 field == Field::EngineeringLow || field == Field::EngineeringHigh;
            if (applies && isLimit && getField(m_controller, ref, field) != FieldValue())
                m_keptLimits.push_back(fullName());
        } else if (applies) {
            m_hasLimitsOrCosts |= field == Field::Low || field == Field::High || field == Field::Cost;
            locatedAt(setting.where, [&] { setField(m_controller, ref, field, *setting.value); });
            if (field == Field::Subcontroller)
                spellSubcontrollersAlike(ref);
        } else {
            (hasField(ref.kind, field) ? m_inOtherColumn : m_misplaced).push_back(fullName());
        }
    }

    /// A subcontroller keeps the letter case with which it was first written.
    void spellSubcontrollersAlike(VariableRef ref) {
        std::vector<std::string> names = m_controller.site(ref).subcontrollers;
        for (std::string& name : names) {
            const auto known = std::ranges::find(m_subcontrollers, lowerCase(name), lowerCase);
            if (known == m_subcontrollers.end())
                m_subcontrollers.push_back(name);
            else
                name = *known;
        }
        setField(m_controller, ref, Field::Subcontroller, joined(names, ";"));
    }

    void applyMultipliers(const ControllerPart& part) {
        for (const auto& [cvName, inputName, factor] : part.multipliers) {
            const VariableRef cv = requireVariable(m_controller, cvName);
            // Gains that were here before may contain the factor already.
            if (m_inGains.contains(cv))
                m_controller.gain(cv.index, requireVariable(m_controller, inputName)) *= factor;
            else
                m_warnings.push_back(describe(
                    {part.file}, fmt::format("The multiplier of the gain from {} to {} is not applied, since no "
                                             "gains came with it.",
                                             inputName, cvName)));
        }
    }

    void refuseAnyFault() {
        const auto fault = findFault(m_controller);
        if (!fault)
            return;
        const auto place = fault->variable ? m_places.find(*fault->variable) : m_places.end();
        throw InputError(place != m_places.end() ? place->second : Location{m_parts.empty() ? "" : m_parts[0].file},
                         fault->cause);
    }

    void addWarnings(bool lacksSettings) {
        const auto warnOf = [&](const std::vector<std::string>& names, std::string_view words) {
            if (!names.empty())
                m_warnings.push_back(fmt::format("{}: {}.", words, listed(names)));
        };
        std::vector<std::string> withoutGains;
        for (const VariableRef ref : m_controller.variables())
            if (!m_amending && !m_inGains.contains(ref))
                withoutGains.push_back(m_controller.variable(ref).name);
        warnOf(withoutGains, "No gains are given for these variables");
        warnOf(m_added, "Added to the controller");
        warnOf(m_misplaced, "Ignored, since that kind of variable has no such setting");
        warnOf(m_inOtherColumn, "Ignored, since the column is for another kind");
        std::vector<std::string> unused;
        for (const ControllerPart& part : m_parts)
            for (const TableColumn& column : part.columns)
                if (const std::string title = column.title();
                    column.meaning.role == ColumnMeaning::Role::Unused && !column.sample.empty() &&
                    !isRowNumberTitle(title) && !isAnnotation(title) && std::ranges::count(unused, title) == 0)
                    unused.push_back(title);
        warnOf(unused, "Columns that the LP doesn't use are left out");
        warnOf(m_keptLimits, "A blank cell keeps a limit, and the word none removes it. Kept");
        if (lacksSettings)
            m_warnings.emplace_back(onlyGainsWarning);
        warnOfUnknownIdeals(m_controller, m_warnings);
    }

    const std::vector<ControllerPart>& m_parts;
    Controller m_controller;
    bool m_amending;
    Warnings m_warnings;
    TagMap m_connections;
    bool m_hasSettings = false;
    bool m_hasLimitsOrCosts = false;     ///< these may come from the margins of the gains
    std::set<std::string> m_withoutKind; ///< in lower case; their place in the gains will give them one
    std::set<VariableRef> m_inGains;
    std::map<VariableRef, Location> m_places;
    std::vector<std::string> m_subcontrollers;
    std::vector<std::string> m_added;
    std::vector<std::string> m_misplaced;
    std::vector<std::string> m_inOtherColumn;
    std::vector<std::string> m_keptLimits;
};

std::string requireSubcontroller(const Controller& controller, const std::string& name, const Location& where) {
    const std::vector<std::string> names = controller.subcontrollers();
    if (std::ranges::count(names, name) > 0)
        return name;
    for (const std::string& known : names)
        if (equalIgnoringCase(known, name))
            return known;
    throw InputError(where, fmt::format("{} is switched off, but no variable is in that subcontroller.{}",
                                        inQuotes(name), suggestion(name, names)));
}

} // namespace

LoadedController assemble(Controller base, const std::vector<ControllerPart>& parts) {
    return Assembler(std::move(base), parts).run();
}

VariableRef appendVariable(Controller& controller, Kind kind) {
    switch (kind) {
    case Kind::Mv: controller.mvs.emplace_back(); break;
    case Kind::Ff: controller.ffs.emplace_back(); break;
    case Kind::Cv: controller.cvs.emplace_back(); break;
    }
    checkSize(count(controller.mvs), count(controller.ffs), count(controller.cvs));
    return {kind, controller.size(kind) - 1};
}

void fitGains(Controller& controller) {
    const auto padded = [](int present, int wanted) {
        auto indices = firstIndices(present);
        indices.resize(wanted, -1);
        return indices;
    };
    for (const auto& [matrix, kind] : {std::pair{&controller.gains, Kind::Mv}, {&controller.ffGains, Kind::Ff}})
        *matrix = matrix->select(padded(matrix->rows(), count(controller.cvs)),
                                 padded(matrix->columns(), controller.size(kind)));
}

void warnOfUnknownIdeals(const Controller& controller, Warnings& warnings) {
    for (const Mv& mv : controller.mvs)
        for (const std::string& label : mv.ideal)
            if (!parseLabel(label, controller))
                warnings.push_back(
                    fmt::format("The design intent {} of {} is not a constraint that this controller can have.",
                                inQuotes(label), mv.name));
}

ControllerPart wholePart(const Controller& controller, const std::string& file) {
    ControllerPart part{.file = file,
                        .name = controller.name,
                        .notes = controller.notes,
                        .currency = controller.currency,
                        .intervalSeconds = controller.intervalSeconds};
    const auto inputs = controller.inputs();
    GivenGains& gains = part.gains.emplace(GivenGains{{}, {}, Matrix(count(controller.cvs), count(inputs)), true});
    for (const VariableRef ref : controller.variables()) {
        GivenVariable given{controller.variable(ref).name, ref.kind, {file}};
        (ref.kind == Kind::Cv ? gains.rows : gains.columns).push_back(given);
        for (const Field field : fieldsOf(ref.kind))
            if (field != Field::Name)
                given.settings.push_back({field, getField(controller, ref, field), {file}});
        part.variables.push_back(std::move(given));
    }
    for (int cv = 0; cv < count(controller.cvs); ++cv)
        for (int input = 0; input < count(inputs); ++input)
            gains.values(cv, input) = controller.gain(cv, inputs[input]);
    part.switchedOff = {switchedOffInForce(controller), {file}};
    part.schedule = entriesOf(controller.schedule, controller);
    for (ScheduleEntry& entry : *part.schedule)
        entry.where = {file};
    return part;
}

std::vector<ScheduleEntry> entriesOf(std::span<const SettingChange> changes, const Controller& controller) {
    const std::vector<std::string> subcontrollers = controller.subcontrollers();
    std::vector<ScheduleEntry> entries;
    for (const SettingChange& change : changes)
        if (change.key.field != Field::SubcontrollerOn ||
            std::ranges::count(subcontrollers, change.key.subcontroller) > 0)
            entries.push_back({signalName(change.key, controller), valueText(change), change.period});
    return entries;
}

std::int64_t parseScheduleTime(std::string_view text) {
    try {
        return parseUserTime(text, {.utc = true}, {});
    } catch (const InputError&) {
        throw InputError(fmt::format("Expected a time such as 2026-01-31T08:00:00, not {}.", inQuotes(text)));
    }
}

std::int64_t parseScheduleEnd(std::string_view text) {
    const Time start = parseScheduleTime(text);
    const Time end = parseUserEndTime(text, {.utc = true}, {});
    return end - start < oneSecond ? start : end; // Saved times have seconds, and must read back as they were.
}

void applySiteEntries(Controller& controller, const ControllerPart& part) {
    if (part.switchedOff) {
        controller.switchedOff.clear();
        for (const std::string& name : part.switchedOff->names)
            controller.switchedOff.insert(requireSubcontroller(controller, name, part.switchedOff->where));
    }
    if (part.schedule) {
        controller.schedule.clear();
        for (const ScheduleEntry& entry : *part.schedule)
            controller.schedule.push_back(locatedAt(
                entry.where, [&] { return parseScheduled(controller, entry.setting, entry.value, entry.period); }));
    }
}

std::vector<std::string> switchedOffInForce(const Controller& controller) {
    std::vector<std::string> names = controller.subcontrollers();
    std::erase_if(names, [&](const std::string& name) { return !controller.switchedOff.contains(name); });
    return names;
}

} // namespace shadowpair::controller_files
