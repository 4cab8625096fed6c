#include "core/io/controller/parts/formats.h"

#include "core/history/signal.h"
#include "core/io/text/located.h"
#include "core/io/text/table.h"

#include <QString>
#include <fmt/format.h>

#include <array>
#include <map>

namespace shadowpair::controller_files {
namespace {

constexpr double ccfBadValue = -9999;

struct CcfEntry {
    std::string value;
    std::string plantTag;
    Location where;
};

struct CcfSection {
    std::string type; ///< in lower case
    std::string tag;
    Location where;
    std::map<std::string, CcfEntry> entries; ///< by name, in lower case
};

std::string withoutQuotes(std::string_view text) {
    text = trimmed(text);
    const bool enclosed = text.size() > 1 && text.starts_with('"') && text.ends_with('"');
    return std::string(enclosed ? trimmed(text.substr(1, text.size() - 2)) : text);
}

/// An entry has the form .NAME~~~KEYWORD~~~TYPE~~~VALUE~~~CONNECTION.
void addCcfEntry(std::string_view line, const Location& where, CcfSection& section) {
    std::vector<std::string_view> fields;
    for (std::size_t start = 1; start <= line.size(); start += fields.back().size() + 3)
        fields.push_back(line.substr(start, line.find("~~~", start) - start));
    const bool isVariable = section.type == "ind" || section.type == "dep";
    if (isVariable && (fields.size() < 4 || !line.starts_with('.')))
        throw InputError(where, "Expected .NAME~~~KEYWORD~~~TYPE~~~VALUE.");
    fields.resize(5);
    CcfEntry entry{withoutQuotes(fields[3]), {}, where};
    if (const TextTable connection = splitTable(fields[4], ':'); !connection.empty() && connection[0].size() > 2)
        entry.plantTag = trimmed(connection[0][2]);
    if (!section.entries.emplace(lowerCase(trimmed(fields[0])), entry).second && isVariable)
        throw InputError(where, fmt::format("The entry {} is repeated.", inQuotes(fields[0])));
}

std::vector<CcfSection> ccfSections(std::string_view text, const std::string& file) {
    constexpr std::string_view continues = "\"---";
    const auto lines = splitLines(text);
    std::vector<CcfSection> sections;
    for (int index = 0; index < count(lines); ++index) {
        const Location where{file, index + 1};
        std::string line(trimmed(lines[index]));
        while (line.ends_with(continues)) {
            ++index;
            if (index == count(lines) || !trimmed(lines[index]).starts_with('"'))
                throw InputError({file, index}, "The line ends in \"--- but the next doesn't continue it.");
            line.resize(line.size() - continues.size());
            line += trimmed(lines[index]).substr(1);
        }
        if (line.starts_with('[')) {
            if (!line.ends_with(']'))
                throw InputError(where, "The section's name has no closing ].");
            const std::string_view name = std::string_view(line).substr(1, line.size() - 2);
            const std::size_t colon = name.find(':');
            sections.push_back({lowerCase(trimmed(name.substr(0, colon))),
                                colon == std::string_view::npos ? "" : withoutQuotes(name.substr(colon + 1)), where});
        } else if (!sections.empty() && (line.starts_with('.') || line.find("~~~") != std::string::npos)) {
            addCcfEntry(line, where, sections.back());
        }
    }
    return sections;
}

double ccfNumber(const CcfEntry& entry) {
    std::string_view text = entry.value;
    if (text.ends_with('.'))
        text.remove_suffix(1);
    const auto number = parseNumber(text, decimalMarkOf(text).value_or(DecimalMark::Point));
    if (!number)
        throw InputError(entry.where, fmt::format("Expected a number, not {}.", inQuotes(entry.value)));
    return *number;
}

/// Returns nothing if the entry is absent, blank or bad.
std::optional<double> ccfNumber(const CcfSection& section, const std::string& name) {
    const auto found = section.entries.find(name);
    if (found == section.entries.end() || found->second.value.empty() || ccfNumber(found->second) == ccfBadValue)
        return std::nullopt;
    return ccfNumber(found->second);
}

struct CcfMeaning {
    std::string_view section;
    std::string_view entry;
    Field field;
};

constexpr auto ccfMeanings = std::to_array<CcfMeaning>({
    {"ind", "descind", Field::Description},
    {"ind", "engind", Field::Unit},
    {"ind", "cst", Field::Cost},
    {"ind", "lpcrit", Field::MinMove},
    {"ind", "llindm", Field::Low},
    {"ind", "ulindm", Field::High},
    {"ind", "ssstep", Field::MaxStep},
    {"ind", "typmov", Field::TypicalMove},
    {"ind", "lmveng", Field::EngineeringLow},
    {"ind", "umveng", Field::EngineeringHigh},
    {"dep", "descdep", Field::Description},
    {"dep", "engdep", Field::Unit},
    {"dep", "ldeptg", Field::Low},
    {"dep", "udeptg", Field::High},
    {"dep", "cvrankl", Field::RankLow},
    {"dep", "cvranku", Field::RankHigh},
    {"dep", "ecelpl", Field::EceLow},
    {"dep", "ecelpu", Field::EceHigh},
    {"dep", "isramp", Field::Ramp},
    {"dep", "ldpeng", Field::EngineeringLow},
    {"dep", "udpeng", Field::EngineeringHigh},
    {"dep", "cvstep", Field::MaxStep},
    {"dep", "cvinsb", Field::Subcontroller},
});

/// After PWLN come a count and that many pairs. Commas may separate the figures, or lie within them.
Transform ccfPoints(const CcfEntry& entry) {
    for (const std::string_view separators : {" \t();", " \t();,"}) {
        std::vector<double> figures;
        for (const std::string& word : splitAtAny(std::string_view(entry.value).substr(4), separators))
            figures.push_back(parseNumber(word.substr(0, word.find_last_not_of(".,") + 1)).value_or(unknown));
        if (figures.empty() || 2 * figures[0] + 1 != count(figures))
            continue;
        std::vector<Transform::Knot> knots;
        for (int i = 1; i + 1 < count(figures); i += 2)
            knots.push_back({figures[i], figures[i + 1]});
        return locatedAt(entry.where, [&] { return Transform(knots); });
    }
    throw InputError(entry.where, "Expected PWLN, a count, and that many pairs of numbers.");
}

class CcfReader {
public:
    CcfReader(std::string_view text, const std::string& file) : m_sections(ccfSections(text, file)), m_part{file} {}

    ControllerPart read() {
        for (const CcfSection& section : m_sections)
            if (section.type == "dep")
                m_cvNames.push_back(section.tag);
        for (const CcfSection& section : m_sections) {
            if (section.type == "ind" || section.type == "dep")
                readVariable(section);
            else if (section.type == "calc" && !section.entries.empty())
                warn("The [CALC] section is not modelled. It may change limits, costs or gains while running.");
            else if (const auto model = section.entries.find("mdlnam"); model != section.entries.end())
                m_part.modelFile = model->second.value;
        }
        if (m_part.variables.empty())
            throw InputError({m_part.file}, "There are no [IND:tag] or [DEP:tag] sections.");
        for (const auto& [words, names] : m_remarks)
            warn(fmt::format("{}: {}.", words, listed(names, names.size())));
        warn("MV values and CV predictions are not read from a .ccf. They must come from a history or be set.");
        return std::move(m_part);
    }

private:
    void warn(const std::string& words) { m_part.warnings.push_back(describe({m_part.file}, words)); }

    void remarkIf(bool applies, const CcfSection& section, const std::string& words) {
        if (applies && (m_remarks[words].empty() || m_remarks[words].back() != section.tag))
            m_remarks[words].push_back(section.tag);
    }

    void readVariable(const CcfSection& section) {
        if (section.tag.empty())
            throw InputError(section.where, "The section has no tag.");
        const Kind input = ccfNumber(section, "isff") == 1 ? Kind::Ff : Kind::Mv;
        const Kind kind = section.type == "dep" ? Kind::Cv : input;
        const bool ramp = kind == Kind::Cv && ccfNumber(section, "isramp").value_or(0) != 0;
        GivenVariable given{section.tag, kind, section.where};
        for (const auto& [type, name, field] : ccfMeanings) {
            const auto found = section.entries.find(std::string(name));
            if (type != section.type || found == section.entries.end() || !hasField(kind, field))
                continue;
            const bool engineering = field == Field::EngineeringLow || field == Field::EngineeringHigh;
            const bool onLevel = ramp && (field == Field::Low || field == Field::High || engineering ||
                                          (field == Field::MaxStep && ccfNumber(section, "cvstep").value_or(0) != 0));
            remarkIf(onLevel, section, "A ramp's limits on its level are not modelled; its slope is held at 0");
            const bool bothZero = engineering && ccfNumber(section, kind == Kind::Mv ? "lmveng" : "ldpeng") == 0 &&
                                  ccfNumber(section, kind == Kind::Mv ? "umveng" : "udpeng") == 0;
            remarkIf(bothZero, section, "Engineering limits that are both 0 count as not given");
            if (!onLevel && !bothZero)
                take(section, found->second, field, given);
        }
        readTransform(section, kind == Kind::Ff || ramp, given);
        if (kind != Kind::Ff && ccfNumber(section, "etcswc").value_or(0) != 0) {
            remarkIf(ramp, section, "An external target on a ramp's level is not modelled");
            if (!ramp)
                readExternalTarget(section, given);
        }
        remarkOnExternalTarget(section);
        m_part.variables.push_back(std::move(given));
        if (kind != Kind::Cv)
            readMultipliers(section);
        remarkOnFeatures(section);
    }

    void take(const CcfSection& section, const CcfEntry& entry, Field field, GivenVariable& given) {
        // Here a CV's step of 0 means no limit, but it would freeze the CV if its tag came into a history.
        if (field == Field::MaxStep && given.kind == Kind::Cv && !entry.value.empty() && ccfNumber(entry) == 0)
            return;
        if (!entry.plantTag.empty() && isColumn(field))
            given.plantTags.emplace_back(field, entry.plantTag);
        if (auto value = valueOf(section, entry, field))
            given.settings.push_back({field, std::move(value), entry.where});
    }

    void readTransform(const CcfSection& section, bool cannotHaveOne, GivenVariable& given) {
        const auto found = section.entries.find("xform");
        const std::string word = found == section.entries.end() ? "" : lowerCase(found->second.value);
        if (word.empty() || word == "none")
            return;
        const bool points = word.starts_with("pwln");
        const bool known = points || word == "log" || word == "log10";
        remarkIf(!known, section, "Transforms (XFORM) other than LOG, LOG10 and PWLN are not modelled");
        remarkIf(known && cannotHaveOne, section, "Transforms (XFORM) of FFs and ramps are not modelled");
        if (!known || cannotHaveOne)
            return;
        remarkIf(points, section, "Each pair of a PWLN transform is assumed to have its engineering value first");
        const std::string text = points ? ccfPoints(found->second).text() : (word == "log" ? "ln" : word);
        given.settings.push_back({Field::Transform, FieldValue(text), found->second.where});
    }

    void readExternalTarget(const CcfSection& section, GivenVariable& given) {
        remarkIf(true, section, "External targets (ETCSWC) need their values from a history, as NAME.external_target");
        const auto takeSmaller = [&](Field field, const std::string& lowName, const std::string& highName) {
            const auto usable = [&](const std::string& name) {
                const auto number = ccfNumber(section, name);
                return field == Field::TargetEce && number == 0 ? std::nullopt : number;
            };
            const auto low = usable(lowName);
            const auto high = usable(highName);
            remarkIf(low && high && low != high, section,
                     fmt::format("The two sides of an external target differ, and the smaller {} serves both",
                                 fieldKey(field)));
            if (low || high)
                take(section, section.entries.at(low && (!high || low <= high) ? lowName : highName), field, given);
        };
        takeSmaller(Field::TargetRank, "etcrl", "etcru");
        takeSmaller(Field::TargetEce, "etcecel", "etceceu");
        if (const auto range = section.entries.find("etcrng"); range != section.entries.end())
            take(section, range->second, Field::TargetRange, given);
    }

    std::optional<FieldValue> valueOf(const CcfSection& section, const CcfEntry& entry, Field field) {
        if (entry.value.empty())
            return std::nullopt;
        if (fieldType(field) == FieldType::Text)
            return entry.value;
        const double number = ccfNumber(entry);
        const bool isScale = field == Field::TypicalMove || field == Field::EceLow || field == Field::EceHigh;
        const bool unset = number == ccfBadValue || (isScale && number == 0);
        remarkIf(unset, section, fmt::format("{} is {} and counts as not given", fieldKey(field), number));
        if (unset)
            return std::nullopt;
        return fieldType(field) == FieldType::Flag ? FieldValue(number != 0) : FieldValue(number);
    }

    void readMultipliers(const CcfSection& section) {
        for (const auto& [name, entry] : section.entries) {
            const auto cv = name.starts_with("gmult") ? parseNumber(std::string_view(name).substr(5)) : std::nullopt;
            if (!cv || entry.value.empty())
                continue;
            if (*cv < 1)
                throw InputError(entry.where, fmt::format("The multiplier is for CV {}, but CVs count from 1.", *cv));
            // Such an entry stays behind when a CV is deleted.
            if (*cv > count(m_cvNames)) {
                remarkIf(ccfNumber(section, name).value_or(1) != 1, section,
                         "A gain multiplier beyond the last CV is skipped");
                continue;
            }
            remarkIf(!entry.plantTag.empty(), section, "A gain multiplier has a plant tag, but is fixed at its value");
            remarkIf(ccfNumber(entry) == ccfBadValue, section, "A gain multiplier is -9999 and counts as not given");
            if (const double factor = ccfNumber(section, name).value_or(1); factor != 1)
                m_part.multipliers.push_back({m_cvNames[static_cast<std::size_t>(*cv) - 1], section.tag, factor});
        }
    }

    /// Every entry of an external target starts with ET, and its switch ends with SWC.
    void remarkOnExternalTarget(const CcfSection& section) {
        const bool read = ccfNumber(section, "etcswc").value_or(0) != 0;
        bool switchedOff = false;
        bool switchedOn = false;
        std::vector<std::string> unread;
        for (const auto& [name, entry] : section.entries) {
            if (!name.starts_with("et"))
                continue;
            const bool set = !entry.plantTag.empty() || (!entry.value.empty() && parseNumber(entry.value) != 0 &&
                                                         parseNumber(entry.value) != ccfBadValue);
            if (name.ends_with("swc"))
                (set ? switchedOn : switchedOff) = true;
            if (set && !(read && isOneOf(name, "etcswc,etcrl,etcru,etcecel,etceceu,etcrng")))
                unread.push_back(QString::fromStdString(name).toUpper().toStdString());
        }
        remarkIf(!unread.empty() && (switchedOn || !switchedOff), section,
                 fmt::format("These entries of an external target are not modelled ({})", joined(unread, ", ")));
        remarkIf(read && (ccfNumber(section, "etclpql") == 1 || ccfNumber(section, "etclpqu") == 1), section,
                 "A quadratic external target is treated as linear");
        remarkIf(read && section.type == "ind", section,
                 "The ETC entries are known only for CVs, and are assumed to mean the same for an MV");
    }

    void remarkOnFeatures(const CcfSection& section) {
        remarkIf(ccfNumber(section, "cvlpql") == 1 || ccfNumber(section, "cvlpqu") == 1, section,
                 "Quadratic give-up (CVLPQL, CVLPQU) is treated as linear");
        const bool hasTarget = ccfNumber(section, "etcswc").value_or(0) != 0;
        for (const std::string name : {"cvrankl", "cvranku", "etcrl", "etcru"})
            if (const auto rank = hasTarget || name.starts_with("cv") ? ccfNumber(section, name) : std::nullopt)
                remarkIf(rank == 0 || rank == 1000, section,
                         "The special ranks 0 and 1000 are treated as ordinary ones");
    }

    std::vector<CcfSection> m_sections;
    ControllerPart m_part;
    std::vector<std::string> m_cvNames;
    std::map<std::string, std::vector<std::string>> m_remarks; ///< each remark, with its variables
};

} // namespace

bool startsLikeCcf(std::string_view text) {
    constexpr std::string_view mark = "CCF_Version";
    return equalIgnoringCase(trimmed(text).substr(0, mark.size()), mark);
}

ControllerPart parseCcf(std::string_view text, const std::string& file) {
    const auto words = splitAtAny(trimmed(text).substr(0, trimmed(text).find_first_of("\r\n")), " \t");
    if (!startsLikeCcf(text) || words.size() != 2 || parseNumber(words[1]) != 1)
        throw InputError({file, 1}, R"(Expected "CCF_Version 1", the only version that can be read.)");
    return CcfReader(text, file).read();
}

} // namespace shadowpair::controller_files
