#include "core/io/controller/parts/formats.h"

#include "core/io/controller/parts/column_titles.h"
#include "core/io/controller/parts/gains_layout.h"
#include "core/io/controller/parts/variables_layout.h"

#include <fmt/format.h>

#include <algorithm>

#include <ranges>

namespace shadowpair::controller_files {
namespace {

using Role = ColumnMeaning::Role;

constexpr std::string_view howToLeaveOut = R"(To leave a column out, start its title with "Note".)";

/// Says how surely a column marks a variables table: 2 is enough. A variable of a gains table or a history may happen
/// to be called "ET" or "Windup", and either may have a description, a unit or a value.
int signOfVariablesTable(const TableColumn& column) {
    int sign = 0;
    for (const std::string& title : {column.title(), column.tiers.empty() ? "" : column.tiers.back()})
        if (const auto titled = findFieldByTitle(title); titled && titled->field > Field::Value)
            sign = std::max(sign, findField(title) && titled->field <= Field::Ideal ? 2 : 1);
    return sign;
}

class VariablesReader {
public:
    VariablesReader(const TableSheet& sheet, VariablesLayout layout)
        : m_sheet(sheet), m_layout(std::move(layout)), m_part{sheet.file} {}

    ControllerPart read(const TableColumns& choices) {
        for (TableColumn& column : m_layout.columns)
            for (const TableColumn& choice : choices)
                if (choice.table == column.table && choice.index == column.index && choice.tiers == column.tiers)
                    column.meaning = choice.meaning;
        try {
            for (TableColumn& column : m_layout.columns)
                if (column.meaning.role == Role::Unknown && !column.sample.empty())
                    reportUnknown(column);
            refuseRivalColumns();
            readRows();
        } catch (const InputError& error) {
            m_part.refusal = error;
        }
        m_part.columns = std::move(m_layout.columns);
        return std::move(m_part);
    }

private:
    std::span<const TableSheet::Row> body() const { return m_sheet.below(m_layout.lastRow); }
    Location titleOf(const TableColumn& column) const {
        int row = m_layout.lastRow;
        while (row > m_layout.firstRow && !column.tiers.empty() &&
               m_sheet.rows[row][column.index] != column.tiers.back())
            --row;
        return m_sheet.at(m_sheet.rows[row], column.index);
    }

    void reportUnknown(TableColumn& column) {
        const TitleWords sides = sidedTitle(column.tiers).sides;
        const std::string title = column.title();
        const std::string advice =
            sides.empty() ? fmt::format(R"(If it is a setting, rename it to that, such as "low", "high" or "cost".{})",
                                        suggestion(title, fieldKeys(allFields())))
                          : fmt::format(R"(If it is the {0} limit, rename it to "{0}".)", sides.front());
        m_part.warnings.push_back(describe(
            titleOf(column), fmt::format("The column {} is not known, and is ignored. {}", inQuotes(title), advice)));
        column.doubtful = std::ranges::any_of(body(), [&](const auto& row) { return isFigure(row[column.index]); });
        std::vector<Field> limits{Field::Low, Field::High};
        if (!sides.empty())
            limits = {sides.front() == "low" ? Field::Low : Field::High};
        if (column.doubtful && std::ranges::none_of(limits, [&](Field limit) { return m_layout.gives(limit); }))
            m_part.possibleLimits.push_back(
                {limits, InputError(titleOf(column),
                                    fmt::format("The column {} is not known, and may hold limits that nothing else "
                                                "gives. {} {}",
                                                inQuotes(title), advice, howToLeaveOut))});
    }

    /// Two columns may give one setting only if they agree wherever both have a cell.
    void refuseRivalColumns() {
        if (m_layout.find(Role::Names) == nullptr)
            throw InputError({m_sheet.file}, "One column must give the names.");
        for (auto column = m_layout.columns.begin(); column != m_layout.columns.end(); ++column)
            for (auto earlier = m_layout.columns.begin(); earlier != column; ++earlier) {
                const auto differ = [&](const TableSheet::Row& row) {
                    const std::string_view first = row[earlier->index];
                    const std::string_view second = row[column->index];
                    return !first.empty() && !second.empty() && first != second && !isHeaderAgain(row);
                };
                const ColumnMeaning& meaning = column->meaning;
                const bool repeated = equalIgnoringCase(column->title(), earlier->title());
                const bool words = meaning.gives(Field::Description) || meaning.gives(Field::Unit);
                if (meaning.role < Role::Names || meaning != earlier->meaning ||
                    (!repeated && (words || std::ranges::none_of(body(), differ))))
                    continue;
                column->doubtful = earlier->doubtful = true;
                const std::string cause = repeated
                                              ? fmt::format("The column {} is repeated", inQuotes(column->title()))
                                              : fmt::format("The columns {} and {} give the same thing, but differ",
                                                            inQuotes(earlier->title()), inQuotes(column->title()));
                throw InputError(titleOf(*column), fmt::format("{}. Rename one of the two. {}", cause, howToLeaveOut));
            }
    }

    std::span<const TableSheet::Row> header() const {
        return std::span(m_sheet.rows).first(m_layout.lastRow + 1).subspan(m_layout.firstRow);
    }
    bool isHeaderAgain(const TableSheet::Row& row) const {
        return std::ranges::count(header(), row.cells, &TableSheet::Row::cells) > 0;
    }

    void readRows() {
        const auto widthOf = [](const TableSheet::Row& row) {
            return std::ranges::find_if(row.cells | std::views::reverse, [](const auto& cell) { return !cell.empty(); })
                       .base() -
                   row.cells.begin();
        };
        const auto rows = header();
        const auto widest = static_cast<int>(std::ranges::max_element(rows, {}, widthOf) - rows.begin());
        checkRowLengths(m_sheet, m_layout.firstRow + widest, m_part.warnings);
        std::vector<int> numberColumns;
        for (const TableColumn& column : m_layout.columns)
            if (column.meaning.role == Role::Setting && fieldType(column.meaning.setting.field) == FieldType::Number)
                numberColumns.push_back(column.index);
        m_mark = decideDecimalMark(m_sheet, m_layout.lastRow, numberColumns, m_part.warnings);
        for (const TableSheet::Row& row : body()) {
            if (isHeaderAgain(row))
                continue;
            if (row.filled() == 1 && m_layout.find(Role::Kinds) != nullptr)
                m_part.warnings.push_back(
                    describe({m_sheet.file, row.line}, "A row with one cell is taken for a note."));
            else
                m_part.variables.push_back(readRow(row));
        }
        if (!m_dashed.empty())
            m_part.warnings.push_back(describe(
                {m_sheet.file}, fmt::format("A dash is read as a blank, not as 0, for {}.", listed(m_dashed))));
        if (m_part.variables.empty())
            throw InputError({m_sheet.file}, "The table has no variables below its header.");
    }

    GivenVariable readRow(const TableSheet::Row& row) {
        const int nameColumn = m_layout.find(Role::Names)->index;
        GivenVariable given{std::string(m_sheet.calculated(row, nameColumn)), m_layout.kindOfAll,
                            m_sheet.at(row, nameColumn)};
        if (given.name.empty())
            throw InputError(given.where, "This row has no name.");
        for (const Role role : {Role::Kinds, Role::Setting})
            for (TableColumn& column : m_layout.columns)
                if (column.meaning.role == role)
                    readCell(row, column, given);
        // A column for one kind overrules a column for all.
        std::ranges::stable_partition(given.settings, [](const GivenSetting& setting) { return !setting.only; });
        return given;
    }

    void readCell(const TableSheet::Row& row, TableColumn& column, GivenVariable& given) {
        const std::string cell(m_sheet.calculated(row, column.index));
        const Location where = m_sheet.at(row, column.index);
        try {
            if (column.meaning.role == Role::Setting)
                addSetting(cell, column.meaning, where, given);
            else if (const auto kind = parseKind(cell))
                given.kind = kind;
            else if (!cell.empty())
                throw InputError(fmt::format("kind must be MV, CV or FF, not {}.", inQuotes(cell)));
        } catch (const InputError& error) {
            // Under any title but the setting's own key, the fault may be in how the title was taken.
            column.doubtful = !findField(column.title()) && !isOneOf(column.title(), "kind");
            throw InputError(where, column.doubtful ? fmt::format("{} Its column is {}. {}", error.cause(),
                                                                  inQuotes(column.title()), howToLeaveOut)
                                                    : error.cause());
        }
    }

    void addSetting(const std::string& cell, const ColumnMeaning& meaning, const Location& where,
                    GivenVariable& given) {
        const Field field = meaning.setting.field;
        GivenSetting setting{field, {}, where, meaning.setting.only};
        const bool dash = isDash(cell) && (fieldType(field) != FieldType::Text || field > Field::Ideal);
        if (dash && fieldType(field) == FieldType::Number && (!given.kind || hasField(*given.kind, field)))
            m_dashed.push_back(fmt::format("{}.{}", given.name, fieldKey(field)));
        if (!cell.empty() && !dash)
            setting.value = parseVariableCell(field, cell, m_mark);
        // In a table without predictions, the column of values says where the CVs stand too.
        if (field == Field::Value && !m_layout.gives(Field::Prediction) && !m_layout.gives(Field::Measurement))
            setting.field = Field::Measurement;
        // A column for both sides goes first, so that a column for one side overrules it.
        given.settings.insert(meaning.bothSides ? given.settings.begin() : given.settings.end(), setting);
        if (meaning.bothSides) {
            setting.field = field == Field::RankLow ? Field::RankHigh : Field::EceHigh;
            given.settings.insert(given.settings.begin(), setting);
        }
    }

    const TableSheet& m_sheet;
    VariablesLayout m_layout;
    ControllerPart m_part;
    DecimalMark m_mark = DecimalMark::Point;
    std::vector<std::string> m_dashed;
};

} // namespace

std::optional<Kind> parseKind(std::string_view word) {
    if (isOneOf(word, "MV,MVs,manipulated"))
        return Kind::Mv;
    if (isOneOf(word, "CV,CVs,controlled"))
        return Kind::Cv;
    if (isOneOf(word, "FF,FFs,DV,feedforward,disturbance"))
        return Kind::Ff;
    return std::nullopt;
}

std::optional<bool> parseFlagCell(Field field, std::string_view cell) {
    const std::string words = joined(wordsOfTitle(cell), " ");
    if (field == Field::MinMove && isOneOf(words, "move,movement,min move,min movement,minmove,minimize movement"))
        return true;
    if (field == Field::MinMove && isOneOf(words, "cost,cost lp,cost min,mincost,cost minimize,economic,economics"))
        return false;
    return parseFlag(cell);
}

FieldValue parseVariableCell(Field field, std::string cell, DecimalMark mark) {
    // Between brackets commas separate a transform's figures. Elsewhere they are the table's decimal mark, if it is
    // one.
    if (field == Field::Transform && mark == DecimalMark::Comma && cell.find_first_of("[(") == std::string::npos)
        for (std::size_t at = 0; at + 1 < cell.size(); ++at)
            cell[at] = cell[at] == ',' && cell[at + 1] != ' ' ? '.' : cell[at];
    if (fieldType(field) == FieldType::Number && looksNumeric(cell))
        cell = withPlainSign(cell);
    if (const auto flag = fieldType(field) == FieldType::Flag ? parseFlagCell(field, cell) : std::nullopt)
        return *flag;
    return parseField(field, cell, mark);
}

bool isVariablesTable(const TableSheet& sheet) {
    const auto layout = findVariablesLayout(sheet);
    if (!layout)
        return false;
    const auto body = sheet.below(layout->lastRow);
    int signs = 0;
    bool onlySettings = true;
    bool hasTuning = false;
    bool hasOtherFigures = false;
    for (const TableColumn& column : layout->columns) {
        const auto anyCell = [&](auto test) {
            return std::ranges::any_of(body, [&](const TableSheet::Row& row) { return bool(test(row[column.index])); });
        };
        const Role role = column.meaning.role;
        if (role == Role::Kinds && anyCell(parseKind))
            return true;
        signs += signOfVariablesTable(column);
        onlySettings = onlySettings && (role == Role::Names || role == Role::Setting);
        hasTuning = hasTuning || column.meaning.setting.field > Field::Measurement ||
                    (role == Role::Unused && !sidedTitle(column.tiers).sides.empty());
        hasOtherFigures = hasOtherFigures || (role == Role::Unknown && anyCell(looksLikeTime));
    }
    return onlySettings || signs > 1 || (hasTuning && !hasOtherFigures);
}

ControllerPart readVariablesTable(const TableSheet& sheet, const TableColumns& choices) {
    auto layout = findVariablesLayout(sheet);
    if (!layout)
        throw InputError({sheet.file}, R"(A variables table needs a header with "name", and "kind" or a setting.)");
    return VariablesReader(sheet, std::move(*layout)).read(choices);
}

} // namespace shadowpair::controller_files
