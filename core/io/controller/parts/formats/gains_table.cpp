#include "core/io/controller/parts/formats.h"

#include "core/controller/validation.h"
#include "core/io/controller/parts/gains_layout.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace shadowpair::controller_files {
namespace {

struct ListHeader {
    int row = 0;
    int cv = -1;
    int input = -1;
    int gain = -1;
};

/// Returns the member of the header that this title stands for, or null.
int* listColumnTitled(ListHeader& header, std::string_view title) {
    auto words = splitAtAny(lowerCase(title.substr(0, title.find_first_of("(["))), " _-/.");
    std::erase_if(words, [](const std::string& word) {
        return isOneOf(word, "name,tag,tagname,variable,var,ss,steady,state,model,process");
    });
    const auto all = [&](std::string_view others, std::initializer_list<Kind> kinds) {
        return !words.empty() && std::ranges::all_of(words, [&](const std::string& word) {
            const auto kind = parseKind(word);
            return kind ? std::ranges::count(kinds, *kind) > 0 : isOneOf(word, others);
        });
    };
    if (all("output,dependent,dep,to,y,cvname", {Kind::Cv}))
        return &header.cv;
    if (all("input,independent,ind,indep,from,u,mvname", {Kind::Mv, Kind::Ff}))
        return &header.input;
    return all("gain,gains,ssgain,k,kp,value", {}) ? &header.gain : nullptr;
}

std::optional<ListHeader> findListHeader(const TableSheet& sheet) {
    constexpr int mostTitleRows = 20;
    for (int index = 0; index < std::min(count(sheet.rows) - 1, mostTitleRows); ++index) {
        ListHeader header{index};
        const auto below = sheet.below(index);
        for (int column = 0; column < count(sheet.rows[index].cells); ++column) {
            int* member = listColumnTitled(header, sheet.rows[index][column]);
            // A matrix may have inputs called "Input" and "K", but has no words under them.
            const auto worded = [&](const TableSheet::Row& row) {
                return !isZeroGain(row[column]) && !looksNumeric(row[column]);
            };
            if (member && *member < 0 && (member == &header.gain || std::ranges::any_of(below, worded)))
                *member = column;
        }
        if (std::min({header.cv, header.input, header.gain}) >= 0)
            return header;
    }
    return std::nullopt;
}

/// The names on one side, in the order in which they first come.
class ListedNames {
public:
    int indexOf(const TableSheet& sheet, const TableSheet::Row& row, int column) {
        if (sheet.calculated(row, column).empty())
            throw InputError(sheet.at(row, column), "This gain needs the names of both its CV and its input.");
        const auto [entry, isNew] = m_indices.try_emplace(lowerCase(row[column]), count(variables));
        if (isNew)
            variables.push_back({std::string(row[column]), {}, sheet.at(row, column)});
        if (count(variables) > mostCvs)
            throw InputError(sheet.at(row, column), fmt::format("The column has more than {}, the limit for gains.",
                                                                counted(mostCvs, "name")));
        return entry->second;
    }

    std::vector<GivenVariable> variables;

private:
    std::map<std::string, int> m_indices;
};

/// Reads a sheet that has a row for each gain.
ControllerPart readGainsList(const TableSheet& sheet, const ListHeader& header) {
    const TableSheet::Row& titles = sheet.rows[header.row];
    ControllerPart part{sheet.file};
    checkRowLengths(sheet, header.row, part.warnings);
    for (int column = 0; column < count(titles.cells); ++column)
        if (column != header.cv && column != header.input && column != header.gain && !isAnnotation(titles[column]) &&
            !isRowNumberTitle(titles[column]))
            part.warnings.push_back(
                describe(sheet.at(titles, column), fmt::format("The column {} is ignored.", inQuotes(titles[column]))));
    const DecimalMark mark = decideDecimalMark(sheet, header.row, {header.gain}, part.warnings);
    ListedNames cvs;
    ListedNames inputs;
    std::map<std::pair<int, int>, const TableSheet::Row*> rows;
    for (const TableSheet::Row& row : sheet.below(header.row)) {
        if (row.cells == titles.cells ||
            (isAnnotation(row[header.cv]) && isAnnotation(row[header.input]) && !looksNumeric(row[header.gain])))
            continue;
        const int cv = cvs.indexOf(sheet, row, header.cv);
        const auto [entry, isNew] = rows.try_emplace({cv, inputs.indexOf(sheet, row, header.input)}, &row);
        if (!isNew)
            throw InputError(sheet.at(row, header.gain),
                             fmt::format("The gain from {} to {} is also on line {}.", inQuotes(row[header.input]),
                                         inQuotes(row[header.cv]), entry->second->line));
    }
    Matrix values(count(cvs.variables), count(inputs.variables));
    for (const auto& [place, row] : rows)
        values(place.first, place.second) = readGainCell(sheet, *row, header.gain, mark);
    part.gains = {std::move(cvs.variables), std::move(inputs.variables), std::move(values), true};
    return part;
}

/// Tells which side has the CVs from the corner cell, or else from names such as CV1.
std::optional<bool> guessRowsAreCvs(std::string_view corner, const GivenGains& gains) {
    if (const auto kind = kindOfRows(corner))
        return kind == Kind::Cv;
    const auto numberedCvs = [](const std::vector<GivenVariable>& list) {
        return std::ranges::all_of(list, [](const auto& given) { return lowerCase(given.name).starts_with("cv"); });
    };
    if (numberedCvs(gains.rows) != numberedCvs(gains.columns))
        return numberedCvs(gains.rows);
    return std::nullopt;
}

/// Where names are numbers, a row of gains with a slip in it has more words than the real header.
void warnOfDoubtfulHeader(const TableSheet& sheet, const GainsHeader& header, Warnings& warnings) {
    const TableSheet::Row& titles = sheet.rows[header.row];
    const auto containsNumbers = [&](const TableSheet::Row& row) {
        return std::ranges::any_of(header.columns, [&](int column) { return looksNumeric(row[column]); });
    };
    if (containsNumbers(titles) && std::ranges::any_of(std::span(sheet.rows).first(header.row), containsNumbers))
        warnings.push_back(describe({sheet.file, titles.line}, "This row is taken for the names across the top, so the "
                                                               "numbers above it are not read."));
}

/// Rows of units and descriptions, and repeats of the header, are left out.
std::vector<const TableSheet::Row*> rowsOfGains(const TableSheet& sheet, const GainsHeader& header) {
    const TableSheet::Row& titles = sheet.rows[header.row];
    std::vector<const TableSheet::Row*> rows;
    for (const TableSheet::Row& row : sheet.below(header.lastRow)) {
        const std::string_view name = row[header.nameColumn];
        const auto containsFigure = [&](int column) { return isFigure(row[column]); };
        const bool worded = isAnnotation(name) || (&row == &titles + 1 && looksLikeUnit(name) && row.filled() > 1 &&
                                                   !isZeroGain(row[header.columns.front()]));
        if ((worded && std::ranges::none_of(header.columns, containsFigure)) || row.cells == titles.cells)
            continue;
        if (sheet.calculated(row, header.nameColumn).empty())
            throw InputError(sheet.at(row, header.nameColumn), "This row has no name.");
        rows.push_back(&row);
    }
    return rows;
}

/// A side line may yet turn out to contain settings, so a fault in it is noted and not thrown.
void readGainCells(const TableSheet& sheet, const std::vector<const TableSheet::Row*>& rows,
                   const std::vector<int>& columns, DecimalMark mark, GivenGains& gains) {
    std::vector<SideLine> down(rows.size());
    std::vector<SideLine> across(columns.size());
    const auto findSideLines = [&](std::vector<SideLine>& lines, const std::vector<GivenVariable>& names, bool isRow) {
        for (int index = 0; index < count(names); ++index)
            if (titlesSideLine(names[index].name))
                lines[index] = {isRow, index, decltype(SideLine::cells)(isRow ? columns.size() : rows.size()), mark};
    };
    findSideLines(down, gains.rows, true);
    findSideLines(across, gains.columns, false);
    gains.values = Matrix(count(rows), count(columns));
    for (int row = 0; row < count(rows); ++row)
        for (int column = 0; column < count(columns); ++column) {
            const std::string_view cell = sheet.calculated(*rows[row], columns[column]);
            SideLine& line = down[row].cells.empty() ? across[column] : down[row];
            if (!line.cells.empty())
                line.cells[line.isRow ? column : row] = {std::string(cell), sheet.at(*rows[row], columns[column])};
            try {
                gains.values(row, column) = readGainCell(sheet, *rows[row], columns[column], mark);
            } catch (const InputError& error) {
                if (line.cells.empty())
                    throw;
                line.fault.emplace(error.where(), error.cause());
            }
        }
    for (auto* lines : {&down, &across})
        for (SideLine& line : *lines)
            if (!line.cells.empty())
                gains.sideLines.push_back(std::move(line));
}

} // namespace

bool isGainsTable(const TableSheet& sheet) {
    if (findListHeader(sheet))
        return true;
    const auto header = findGainsHeader(sheet);
    if (!header)
        return false;
    const auto below = sheet.below(header->lastRow);
    std::set<std::string_view> names;
    std::int64_t numbersOverWords = 0;
    for (const TableSheet::Row& row : below) {
        if (!looksLikeTime(row[header->nameColumn]))
            names.insert(row[header->nameColumn]);
        for (const int column : header->columns)
            if (!isZeroGain(row[column]))
                numbersOverWords += isFigure(row[column]) ? 1 : -1;
    }
    return 2 * names.size() > below.size() && numbersOverWords > 0;
}

ControllerPart readGainsTable(const TableSheet& sheet) {
    if (const auto list = findListHeader(sheet))
        return readGainsList(sheet, *list);
    const auto header = findGainsHeader(sheet);
    if (!header)
        throw InputError({sheet.file}, "A gains table needs names across the top, and a row for each name down the "
                                       "side. A variables table needs a header with \"name\" and \"kind\".");
    const auto below = sheet.below(header->row);
    const auto timed = [&](const TableSheet::Row& row) { return looksLikeTime(row[header->nameColumn]); };
    const TableSheet::Row& titles = sheet.rows[header->row];
    if (!kindOfRows(titles[header->nameColumn]) && !isCorner(titles[header->nameColumn]) &&
        2 * std::ranges::count_if(below, timed) > count(below))
        throw InputError({sheet.file}, "This looks like a history, not a controller: it has times or numbers down the "
                                       "side, where gains have names.");
    ControllerPart part{sheet.file};
    warnOfDoubtfulHeader(sheet, *header, part.warnings);
    checkRowLengths(sheet, header->row, part.warnings);
    const DecimalMark mark = decideDecimalMark(sheet, header->row, header->columns, part.warnings);
    GivenGains gains;
    for (const int column : header->columns) {
        if (sheet.calculated(titles, column).empty())
            throw InputError(sheet.at(titles, column), "This column has no name.");
        gains.columns.push_back({std::string(titles[column]), {}, sheet.at(titles, column)});
    }
    const std::vector<const TableSheet::Row*> rows = rowsOfGains(sheet, *header);
    for (const TableSheet::Row* row : rows)
        gains.rows.push_back({std::string((*row)[header->nameColumn]), {}, sheet.at(*row, header->nameColumn)});
    if (std::max(count(rows), count(gains.columns)) > mostCvs)
        throw InputError({sheet.file}, fmt::format("The table has more than {} rows or columns, the limit for gains.",
                                                   counted(mostCvs, "")));
    readGainCells(sheet, rows, header->columns, mark, gains);
    gains.rowsAreCvs = guessRowsAreCvs(titles[header->nameColumn], gains);
    part.gains = std::move(gains);
    return part;
}

} // namespace shadowpair::controller_files
