#include "core/io/controller/parts/variables_layout.h"

#include "core/io/controller/parts/column_titles.h"
#include "core/io/controller/parts/formats.h"
#include "core/io/controller/parts/gains_layout.h"

#include <algorithm>

namespace shadowpair::controller_files {
namespace {

using Role = ColumnMeaning::Role;

constexpr int mostTiersAbove = 3;
constexpr int cellsInSample = 3;

std::optional<int> columnTitled(const TableSheet::Row& row,
                                std::initializer_list<std::string_view> titlesByPreference) {
    for (const std::string_view title : titlesByPreference)
        for (int column = 0; column < count(row.cells); ++column)
            if (equalIgnoringCase(row[column], title))
                return column;
    return std::nullopt;
}

/// Names may be headed "MV" or "MV/CV" too, as those of gains are, but then only settings stand beside them.
std::optional<int> columnOfVariables(const TableSheet::Row& row) {
    if (const auto column = columnTitled(row, {"name", "variable", "tag", "variable name", "tag name", "tagname"}))
        return column;
    const auto corner = std::ranges::find_if(row.cells, isCorner);
    if (corner == row.cells.end())
        return std::nullopt;
    int settings = 0;
    for (const std::string& cell : row.cells) {
        if (&cell == &*corner || cell.empty() || isOneOf(cell, "kind,type"))
            continue;
        const Role role = meaningOfTitle({cell}).role;
        if (role == Role::Unknown)
            return std::nullopt;
        settings += role == Role::Setting ? 1 : 0;
    }
    return settings > 1 ? std::optional(static_cast<int>(corner - row.cells.begin())) : std::nullopt;
}

/// Whether the row under the titles has more of them, or units, in place of a variable.
bool continuesHeader(const TableSheet::Row& row, const TableSheet::Row& titles, int nameColumn) {
    const std::string_view name = row[nameColumn];
    const bool nameless = isAnnotation(name) || name == titles[nameColumn] ||
                          ((name.starts_with('(') || name.starts_with('[')) && looksLikeUnit(name));
    return nameless &&
           std::ranges::none_of(row.cells, [](const std::string& cell) { return isFigure(cell) || parseKind(cell); });
}

/// Tells a lower tier of titles from a row of units, in which no cell changes what its column means.
bool isLowerTier(const TableSheet::Row& row, const TableSheet::Row& titles) {
    return std::ranges::any_of(firstIndices(count(row.cells)), [&](int column) {
        const std::string upper(titles[column]);
        const std::string& cell = row.cells[column];
        const ColumnMeaning together = meaningOfTitle({upper, cell});
        return !sidedTitle({cell}).sides.empty() ||
               (together.role != Role::Unknown && !isAnnotation(cell) && together != meaningOfTitle({upper}));
    });
}

/// Tells an upper tier of titles from a caption or a line such as "Date: 3 May".
bool isUpperTier(const TableSheet::Row& row, const TableSheet::Row& titles) {
    const auto isFilled = [](const std::string& cell) { return !cell.empty(); };
    const auto first = static_cast<int>(std::ranges::find_if(titles.cells, isFilled) - titles.cells.begin());
    const bool caption = row.filled() == 1 && !row[first].empty() && !namesOtherPair(row.cells[first]);
    return !caption && std::ranges::none_of(row.cells, [](const std::string& cell) {
        return looksLikeTime(cell) || cell.ends_with(':');
    });
}

class LayoutFinder {
public:
    LayoutFinder(const TableSheet& sheet, int row, int nameColumn)
        : m_sheet(sheet), m_row(row), m_nameColumn(nameColumn), m_layout{row, row} {}

    VariablesLayout run() {
        findHeaderRows();
        const TableSheet::Row& titles = m_sheet.rows[m_row];
        makeColumns();
        for (int row = m_layout.lastRow; row >= m_layout.firstRow; --row)
            if (row <= m_row || isLowerTier(m_sheet.rows[row], titles))
                addTier(m_sheet.rows[row], row > m_row);
        std::erase_if(m_layout.columns,
                      [](const auto& column) { return column.tiers.empty() && column.sample.empty(); });
        addCaption();
        for (TableColumn& column : m_layout.columns)
            if (column.meaning.role == Role::Unknown)
                column.meaning = meaningOf(column);
        doubtExtremesBesideLimits();
        if (titles[m_nameColumn].find('/') == std::string_view::npos)
            m_layout.kindOfAll = kindOfRows(titles[m_nameColumn]);
        return std::move(m_layout);
    }

private:
    std::span<const TableSheet::Row> body() const { return m_sheet.below(m_layout.lastRow); }

    void findHeaderRows() {
        const auto& rows = m_sheet.rows;
        while (m_layout.lastRow + 1 < count(rows) &&
               continuesHeader(rows[m_layout.lastRow + 1], rows[m_row], m_nameColumn))
            ++m_layout.lastRow;
        while (m_layout.firstRow > std::max(0, m_row - mostTiersAbove) &&
               isUpperTier(rows[m_layout.firstRow - 1], rows[m_row]))
            --m_layout.firstRow;
    }

    /// The column of kinds is known by its cells, since "Type" titles other things too.
    void makeColumns() {
        int width = 0;
        for (const TableSheet::Row& row : std::span(m_sheet.rows).subspan(m_layout.firstRow))
            width = std::max(width, count(row.cells));
        for (int index = 0; index < width; ++index) {
            std::vector<std::string> cells;
            int kinds = 0;
            for (const TableSheet::Row& row : body()) {
                kinds += parseKind(row[index]) ? 1 : 0;
                if (!row[index].empty() && count(cells) < cellsInSample)
                    cells.emplace_back(row[index]);
            }
            TableColumn column{m_sheet.file, index, {}, joined(cells, "; ")};
            const bool titled = isOneOf(m_sheet.rows[m_row][index], "kind,type,variable type");
            if (index == m_nameColumn)
                column.meaning.role = Role::Names;
            else if (2 * kinds > (titled ? 0 : count(body())) && m_layout.find(Role::Kinds) == nullptr &&
                     !findFieldByTitle(m_sheet.rows[m_row][index]))
                column.meaning.role = Role::Kinds;
            m_layout.columns.push_back(std::move(column));
        }
    }

    /// Whether a group's title reaches a column, given the titles of the columns that it covers so far. It ends where a
    /// title comes again, or where one has a meaning of its own.
    static bool reaches(const std::string& group, const std::vector<SidedTitle>& covered, const TableColumn& column) {
        const SidedTitle title = sidedTitle(column.tiers);
        if (column.tiers.empty() || column.meaning.role != Role::Unknown || std::ranges::count(covered, title) > 0)
            return false;
        TitleTiers together = column.tiers;
        together.insert(together.begin(), group);
        if (meaningOfTitle(together).role == Role::Setting || isOneOf(column.title(), "type"))
            return true;
        if (!title.sides.empty())
            return covered.empty() || title.subject.empty() || title.subject == covered.back().subject;
        return meaningOfTitle(column.tiers).role == Role::Unknown && (covered.empty() || covered.back().sides.empty());
    }

    /// Puts a tier above those that the columns have. A group's title is written only over its first column.
    void addTier(const TableSheet::Row& row, bool mayHaveUnits) {
        std::string group;
        std::vector<SidedTitle> covered;
        for (TableColumn& column : m_layout.columns) {
            const std::string_view cell = row[column.index];
            const bool own = !cell.empty() && !isDash(cell) && !(mayHaveUnits && looksLikeUnit(cell));
            if (own) {
                group = cell;
                covered.clear();
            }
            const bool reached = !group.empty() && reaches(group, covered, column);
            if (reached)
                covered.push_back(sidedTitle(column.tiers));
            if ((own || reached) && (column.tiers.empty() || column.tiers.front() != group))
                column.tiers.insert(column.tiers.begin(), group);
            if (!reached)
                group.clear();
        }
    }

    /// In a table of nothing but a low and a high, the caption or the sheet's name may say what they are.
    void addCaption() {
        const auto isBare = [](const TableColumn& column) { return sidedTitle(column.tiers).isBareSide(); };
        if (std::ranges::any_of(m_layout.columns, [&](const TableColumn& column) {
                const ColumnMeaning meaning = meaningOfColumn(column.tiers);
                return meaning.role == Role::Setting && meaning.setting.field > Field::Unit && !isBare(column);
            }))
            return;
        std::string caption = m_sheet.name;
        for (int index = 0; index < m_row; ++index) {
            const TableSheet::Row& row = m_sheet.rows[index];
            const bool isGroup = index >= m_layout.firstRow && row[m_layout.columns.front().index].empty();
            if (row.filled() == 1 && !isGroup && namesOtherPair(joined(row.cells, "")))
                caption = joined(row.cells, "");
        }
        for (TableColumn& column : m_layout.columns)
            if (isBare(column) && namesOtherPair(caption))
                column.tiers.insert(column.tiers.begin(), caption);
    }

    ColumnMeaning meaningOf(const TableColumn& column) const {
        if (isOneOf(column.title(), "kind,type,variable type") && m_layout.find(Role::Kinds) == nullptr)
            return {Role::Kinds};
        const ColumnMeaning meaning = meaningOfColumn(column.tiers);
        if (meaning.role != Role::Setting || column.sample.empty() || findFieldByTitle(column.title()) ||
            !sidedTitle(column.tiers).sides.empty())
            return meaning;
        // A looser title, such as "Criterion" or "PV", must be borne out by a cell.
        const auto fits = [&](const TableSheet::Row& row) {
            const std::string cell(row[column.index]);
            const FieldType type = fieldType(meaning.setting.field);
            return type == FieldType::Number ? isFigure(cell)
                                             : type != FieldType::Flag || parseFlagCell(meaning.setting.field, cell);
        };
        return std::ranges::any_of(body(), fits) ? meaning : ColumnMeaning();
    }

    /// "Min" and "Max" are the limits only where the table has no others.
    void doubtExtremesBesideLimits() {
        if (std::ranges::any_of(m_layout.columns, [](const TableColumn& column) {
                return (column.meaning.gives(Field::Low) || column.meaning.gives(Field::High)) &&
                       !isBareExtreme(column.tiers) && !column.sample.empty();
            }))
            for (TableColumn& column : m_layout.columns)
                if (isBareExtreme(column.tiers))
                    column.meaning = {};
    }

    const TableSheet& m_sheet;
    int m_row; ///< the row that has the title of the names
    int m_nameColumn;
    VariablesLayout m_layout;
};

} // namespace

const TableColumn* VariablesLayout::find(Role role) const {
    const auto found = std::ranges::find(columns, role, [](const TableColumn& column) { return column.meaning.role; });
    return found == columns.end() ? nullptr : &*found;
}

bool VariablesLayout::gives(Field field) const {
    return std::ranges::any_of(columns, [&](const TableColumn& column) { return column.meaning.gives(field); });
}

std::optional<VariablesLayout> findVariablesLayout(const TableSheet& sheet) {
    for (int index = 0; index < count(sheet.rows); ++index) {
        const TableSheet::Row& row = sheet.rows[index];
        const auto nameColumn = columnOfVariables(row);
        // A long history also has names and values.
        if (!nameColumn || columnTitled(row, {"time", "timestamp", "time stamp", "date", "datetime", "ts"}))
            continue;
        VariablesLayout layout = LayoutFinder(sheet, index, *nameColumn).run();
        if (layout.find(Role::Kinds) != nullptr || layout.find(Role::Setting) != nullptr ||
            std::ranges::any_of(layout.columns,
                                [](const auto& column) { return !sidedTitle(column.tiers).sides.empty(); }))
            return layout;
    }
    return std::nullopt;
}

} // namespace shadowpair::controller_files
