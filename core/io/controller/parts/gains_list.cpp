#include "core/io/controller/parts/gains_list.h"

#include "core/controller/validation.h"
#include "core/io/controller/parts/gains_layout.h"
#include "core/io/controller/parts/variables_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace shadowpair::controller_files {
namespace {

struct ListHeader {
    int row = 0;
    int cv = -1;
    int input = -1;
    int gain = -1;
};

/// The member for the column that has this title, if any.
int* listColumnTitled(ListHeader& header, std::string_view title) {
    static const auto fillers = splitAtAny("name tag tagname variable var ss steady state model process", " ");
    auto words = splitAtAny(lowerCase(title.substr(0, title.find_first_of("(["))), " _-/.");
    std::erase_if(words, [](const std::string& word) { return std::ranges::count(fillers, word) > 0; });
    const auto all = [&](std::string_view others, std::initializer_list<Kind> kinds) {
        return !words.empty() && std::ranges::all_of(words, [&](const std::string& word) {
            const auto kind = parseKind(word);
            return kind ? std::ranges::count(kinds, *kind) > 0 : std::ranges::count(splitAtAny(others, " "), word) > 0;
        });
    };
    if (all("output dependent dep to y cvname", {Kind::Cv}))
        return &header.cv;
    if (all("input independent ind indep from u mvname", {Kind::Mv, Kind::Ff}))
        return &header.input;
    return all("gain gains ssgain k kp value", {}) ? &header.gain : nullptr;
}

std::optional<ListHeader> findListHeader(const TableSheet& sheet) {
    constexpr int mostTitleRows = 20;
    for (int index = 0; index < std::min(count(sheet.rows) - 1, mostTitleRows); ++index) {
        ListHeader header{index};
        const auto below = std::span(sheet.rows).subspan(index + 1);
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
        requireCalculated(sheet, row, column);
        if (row[column].empty())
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

} // namespace

bool isGainsList(const TableSheet& sheet) {
    return findListHeader(sheet).has_value();
}

ControllerPart readGainsList(const TableSheet& sheet) {
    const ListHeader header = *findListHeader(sheet);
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
    for (const TableSheet::Row& row : std::span(sheet.rows).subspan(header.row + 1)) {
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

} // namespace shadowpair::controller_files
