#include "core/io/controller/parts/side_lines.h"

#include "core/controller/field_titles.h"
#include "core/io/controller/parts/formats.h"
#include "core/io/text/located.h"

#include <fmt/format.h>

#include <algorithm>

namespace shadowpair::controller_files {
namespace {

bool isOneWord(std::string_view title) {
    return splitAtAny(title, " _").size() == 1;
}

/// Alone, a word such as "ET" or "Integrator" is likelier to be a variable.
std::optional<TitledField> sideField(std::string_view title) {
    const auto titled = findFieldByTitle(title);
    if (!titled || titled->field == Field::Name || (title.size() < 3 && titled->field == Field::ExternalTarget) ||
        (isOneWord(title) && (titled->field == Field::Ramp || titled->field == Field::Blocked) && !findField(title)))
        return std::nullopt;
    return titled;
}

bool titlesOtherFigures(std::string_view title) {
    return isOneOf(joined(splitAtAny(title.substr(0, title.find_first_of("([")), " _.:"), " "),
                   "min,max,minimum,maximum,limit,limits,range,span,rank,ranks,priority,ece,weight,weights,weighting,"
                   "target,setpoint,set point,max move,move size,step,step size,move suppression,costs,price,scale,"
                   "scaling,scale factor,total,sum,average,count,dead time,time constant,settling time,ttss");
}

void giveSideLine(GivenGains& gains, const SideLine& line, Warnings& warnings) {
    const GivenVariable& title = (line.isRow ? gains.rows : gains.columns)[line.index];
    std::vector<GivenVariable>& crossed = line.isRow ? gains.columns : gains.rows;
    const auto titled = sideField(title.name);
    const bool kinds = isOneOf(title.name, "kind,type");
    if (!kinds && (!titled || (isOneWord(title.name) && !line.fault)))
        warnings.push_back(
            describe(title.where,
                     fmt::format("{} is {}. If it is a variable, list it in a variables table.", inQuotes(title.name),
                                 titled ? "read as a setting, not as gains" : "not taken for gains, and is ignored")));
    // A setting that only MVs have, or only CVs, tells which side is which.
    if (!gains.rowsAreCvs && titled && hasField(Kind::Mv, titled->field) != hasField(Kind::Cv, titled->field))
        gains.rowsAreCvs = line.isRow != hasField(Kind::Cv, titled->field);
    for (int at = 0; at < count(crossed); ++at) {
        const std::string& cell = line.cells[at].first;
        const Location& where = line.cells[at].second;
        if (cell.empty() || isDash(cell))
            continue;
        if (const auto kind = kinds ? parseKind(cell) : std::nullopt) {
            crossed[at].kind = kind;
            gains.rowsAreCvs = line.isRow != (kind == Kind::Cv);
        } else if (titled) {
            crossed[at].settings.push_back(
                {titled->field, locatedAt(where, [&] { return parseVariableCell(titled->field, cell, line.mark); }),
                 where, titled->only});
        }
    }
}

} // namespace

bool titlesSideLine(std::string_view title) {
    return sideField(title) || isOneOf(title, "kind,type") || titlesOtherFigures(title);
}

GivenGains withoutSideLines(GivenGains gains, const std::function<bool(const std::string&)>& isDeclared,
                            Warnings& warnings) {
    std::vector<int> rows = firstIndices(count(gains.rows));
    std::vector<int> columns = firstIndices(count(gains.columns));
    for (const SideLine& line : gains.sideLines) {
        const GivenVariable& title = (line.isRow ? gains.rows : gains.columns)[line.index];
        // Units and descriptions are words, so numbers alone under such a title are gains.
        if (!isDeclared(title.name) && (line.fault || !isAnnotation(title.name))) {
            giveSideLine(gains, line, warnings);
            std::erase(line.isRow ? rows : columns, line.index);
        } else if (line.fault) {
            throw InputError(line.fault->first, line.fault->second);
        }
    }
    GivenGains kept{{}, {}, gains.values.select(rows, columns), gains.rowsAreCvs};
    for (const int row : rows)
        kept.rows.push_back(std::move(gains.rows[row]));
    for (const int column : columns)
        kept.columns.push_back(std::move(gains.columns[column]));
    return kept;
}

} // namespace shadowpair::controller_files
