#include "core/io/controller/parts/gains_layout.h"

#include "core/controller/field_titles.h"
#include "core/controller/validation.h"
#include "core/io/controller/parts/formats.h"
#include "core/io/text/located.h"

#include <QRegularExpression>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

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

using SheetRows = std::span<const TableSheet::Row>;

/// Whether the text is a numbered label such as MV1 or CV 12, which may stand beside the real names.
bool isIndexLabel(std::string_view cell) {
    static const QRegularExpression label(R"(^(mv|cv|ff|dv|ind|dep|[uyd#])[ _\-#.]?\d{1,4}$)",
                                          QRegularExpression::CaseInsensitiveOption);
    return QString::fromUtf8(cell).contains(label);
}

/// Leaves out the rows of units and settings, which say nothing of how the variables are named.
bool containsIndexLabels(SheetRows below, int column) {
    const auto labelled = [&](const TableSheet::Row& row) { return isIndexLabel(row[column]); };
    return std::ranges::any_of(below, labelled) && std::ranges::all_of(below, [&](const TableSheet::Row& row) {
               return labelled(row) || isAnnotation(row[column]) || isCorner(row[column]) ||
                      titlesSideLine(row[column]);
           });
}

bool containsNumber(SheetRows rows, int column) {
    return std::ranges::any_of(rows, [&](const TableSheet::Row& row) { return isFigure(row[column]); });
}

bool containsNames(SheetRows below, int column) {
    std::set<std::string_view> words;
    for (const TableSheet::Row& row : below)
        if (!isZeroGain(row[column]) && !looksLikeTime(row[column]))
            words.insert(row[column]);
    return 2 * count(words) > std::ranges::count_if(below, [&](const TableSheet::Row& row) {
               return !row[column].empty() || std::ranges::any_of(row.cells, looksNumeric);
           });
}

/// The names may follow columns of row numbers, labels, annotations or groups.
int columnOfNames(const TableSheet::Row& titles, SheetRows below, int first) {
    std::vector<int> candidates;
    for (int column = first; column < count(titles.cells); ++column) {
        int timesOrNumbers = 0;
        int rowNumbers = 0;
        for (const TableSheet::Row& row : below) {
            const auto number = parseNumber(row[column]);
            rowNumbers += number && *number >= 0 && *number <= mostCvs && *number == std::floor(*number) ? 1 : 0;
            timesOrNumbers += looksLikeTime(row[column]) ? 1 : 0;
        }
        if (timesOrNumbers > (column == first ? rowNumbers : 0) &&
            (2 * timesOrNumbers > count(below) || !candidates.empty()))
            break;
        if (containsNames(below, column) && (titles[column].empty() || !isAnnotation(titles[column])) &&
            (column == first || !titlesSideLine(titles[column])))
            candidates.push_back(column);
    }
    // Names that stand to the right of the gains must be titled.
    for (int column = first; candidates.empty() && column < count(titles.cells); ++column)
        if (isCorner(titles[column]) && containsNames(below, column))
            return column;
    const auto merit = [&](int column) {
        const std::string title = lowerCase(titles[column]);
        const bool titled = isCorner(title) || isOneOf(title, "name,tag,variable");
        // Under any other title, words after the labels are likelier a slip among the gains.
        const bool plausible = titled || title.empty() || column == candidates.front();
        return std::tuple(plausible, !containsIndexLabels(below, column), titled);
    };
    return candidates.empty() ? first : std::ranges::max(candidates, {}, merit);
}

/// Chooses, among the rows of words above the gains, the one that is least like units, descriptions, groups or
/// numbering.
int rowOfNames(const TableSheet& sheet, const GainsHeader& header, int firstRow) {
    const SheetRows below = sheet.below(header.lastRow);
    std::vector<int> columns;
    for (int column = header.nameColumn + 1; column < count(sheet.rows[header.row].cells); ++column)
        if (containsNumber(below, column))
            columns.push_back(column);
    const bool labelsAreNames = containsIndexLabels(below, header.nameColumn);
    const auto merit = [&](int index) {
        const TableSheet::Row& row = sheet.rows[index];
        const auto all = [&](auto test) { return std::ranges::all_of(columns, [&](int at) { return test(row[at]); }); };
        std::set<std::string_view> names;
        for (const int column : columns)
            if (!row[column].empty() && !parseKind(row[column]))
                names.insert(row[column]);
        const std::string_view corner = row[header.nameColumn];
        const bool annotates =
            std::any_of(row.cells.begin(), row.cells.begin() + std::min(header.nameColumn + 1, count(row.cells)),
                        [](const std::string& cell) { return !cell.empty() && isAnnotation(cell); });
        const auto units = std::ranges::count_if(names, looksLikeUnit);
        return std::tuple(isCorner(corner) || !annotates, 2 * units <= count(names), names.size(), isCorner(corner),
                          labelsAreNames || !all(isIndexLabel));
    };
    std::vector<int> rows;
    for (int index = firstRow; index <= header.lastRow; ++index)
        if (index == header.row ||
            2 * std::ranges::count_if(columns, [&](int at) { return !sheet.rows[index][at].empty(); }) > count(columns))
            rows.push_back(index);
    return columns.empty() ? header.row : std::ranges::max(rows, {}, merit);
}

std::vector<int> columnsOfGains(const TableSheet& sheet, const GainsHeader& header, int first) {
    const TableSheet::Row& titles = sheet.rows[header.row];
    const SheetRows fromHeader = SheetRows(sheet.rows).subspan(header.row);
    std::vector<int> columns;
    for (int column = header.nameColumn + 1; column < count(titles.cells); ++column)
        if (!isAnnotation(titles[column]) || containsNumber(fromHeader, column))
            columns.push_back(column);
    if (!columns.empty() || !isCorner(titles[header.nameColumn]))
        return columns;
    for (int column = first; column < header.nameColumn; ++column)
        if (!isAnnotation(titles[column]) && !isRowNumberTitle(titles[column]))
            columns.push_back(column);
    return columns;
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

bool isCorner(std::string_view cell) {
    const auto words = splitAtAny(cell, "\\/| ");
    const auto belongs = [](const std::string& word) {
        return parseKind(word) || isOneOf(word, "name,names,tag,tags,↓,→,->,vs,vs.,x,by");
    };
    return !words.empty() && parseKind(words.front()) && std::ranges::all_of(words, belongs);
}

std::optional<Kind> kindOfRows(std::string_view corner) {
    const auto words = splitAtAny(corner, "\\/| ");
    const auto first = words.empty() ? std::nullopt : parseKind(words.front());
    if (!first || words.size() == 1 || words[1] == "↓")
        return first;
    if (words[1] == "→" || words[1] == "->")
        return first == Kind::Cv ? Kind::Mv : Kind::Cv;
    const bool alsoCvs =
        std::ranges::any_of(words, [](const std::string& word) { return parseKind(word) == Kind::Cv; });
    return first != Kind::Cv && alsoCvs && corner.find('\\') == std::string_view::npos ? std::nullopt : first;
}

bool isZeroGain(std::string_view cell) {
    return cell.empty() || isDash(cell);
}

double readGainCell(const TableSheet& sheet, const TableSheet::Row& row, int column, DecimalMark mark) {
    const std::string_view cell = sheet.calculated(row, column);
    const auto gain = isZeroGain(cell) ? 0.0 : parseNumber(withPlainSign(cell), mark);
    if (!gain || !usableNumber(*gain))
        throw InputError(sheet.at(row, column),
                         fmt::format("A gain must be blank, {}, not {}.", usableNumberRule, inQuotes(cell)));
    return *gain;
}

bool looksLikeTime(std::string_view cell) {
    static const QRegularExpression time(R"(\d:\d\d|^\d{1,4}([-/. ])(\d\d?|\p{L}{3,9}\.?)\1(\d\d?|(19|20)\d\d)$)");
    return looksNumeric(cell) || QString::fromUtf8(cell).contains(time);
}

std::optional<GainsHeader> findGainsHeader(const TableSheet& sheet) {
    std::optional<int> first;
    for (const TableSheet::Row& row : sheet.rows)
        if (row.filled() > 1)
            for (int column = 0; column < first.value_or(count(row.cells)); ++column)
                if (!row[column].empty())
                    first = column;
    if (!first)
        return std::nullopt;
    // The row with the most words to the right is part of the header. Titles above it have fewer.
    const auto titlesIn = [&](const TableSheet::Row& row) {
        std::pair<int, bool> wordsAndAny;
        for (int column = *first + 1; column < count(row.cells); ++column)
            if (!isZeroGain(row[column]))
                wordsAndAny = {wordsAndAny.first + (containsNumber({&row, 1}, column) ? 0 : 1), true};
        return wordsAndAny;
    };
    GainsHeader header;
    header.row = static_cast<int>(std::ranges::max_element(sheet.rows, {}, titlesIn) - sheet.rows.begin());
    const auto heads = [&](int index) {
        const TableSheet::Row& row = sheet.rows[index];
        return titlesIn(row).first > 0 && std::ranges::none_of(row.cells, isFigure);
    };
    // Below it, only a row that names no variable can belong to the header.
    const auto namesNone = [&](const TableSheet::Row& row) {
        const std::string_view cell = row[*first];
        return isAnnotation(cell) || isCorner(cell) || isRowNumberTitle(cell) || isOneOf(cell, "name,tag") ||
               cell == sheet.rows[header.row][*first];
    };
    int firstRow = header.lastRow = header.row;
    while (firstRow > 0 && heads(firstRow - 1))
        --firstRow;
    while (header.lastRow + 1 < count(sheet.rows) && heads(header.lastRow + 1) &&
           namesNone(sheet.rows[header.lastRow + 1]))
        ++header.lastRow;
    const SheetRows below = sheet.below(header.lastRow);
    header.nameColumn = columnOfNames(sheet.rows[header.row], below, *first);
    header.row = rowOfNames(sheet, header, firstRow);
    header.nameColumn = columnOfNames(sheet.rows[header.row], below, *first);
    header.columns = columnsOfGains(sheet, header, *first);
    if (header.columns.empty() || header.row + 1 == count(sheet.rows))
        return std::nullopt;
    return header;
}

} // namespace shadowpair::controller_files
