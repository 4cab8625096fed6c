#pragma once

// What each column of a variables table is taken for. The reader reports it, and the user may overrule it.

#include "core/controller/diagnostic.h"
#include "core/controller/field_titles.h"

namespace shadowpair {

struct ColumnMeaning {
    enum class Role : std::uint8_t {
        Unknown, ///< its title is not understood, so it is not read
        Unused,  ///< it is known to have no bearing on the LP
        Names,
        Kinds,
        Setting,
    };

    Role role = Role::Unknown;
    /// `Field::Measurement` stands for an input's value and a CV's prediction, where no table gives those.
    TitledField setting;
    bool bothSides = false; ///< a low rank or ECE that serves the high limit too

    bool gives(Field field) const { return role == Role::Setting && setting.field == field; }
    bool operator==(const ColumnMeaning&) const = default;
};

struct TableColumn {
    std::string table; ///< the file, and in a workbook the sheet
    int index = 0;
    std::vector<std::string> tiers; ///< its titles from the top down, such as "Operator Limits" and "Lower"
    std::string sample;             ///< its first few cells
    ColumnMeaning meaning;
    bool doubtful = false; ///< it has numbers and is not understood, or the table was refused for it

    std::string title() const { return joined(tiers, " "); }
};

/// As the user's choices, each of these overrules the column that has the same table, index and titles.
using TableColumns = std::vector<TableColumn>;

/// A refusal that another choice of columns may lift.
class ColumnQuestion : public InputError {
public:
    ColumnQuestion(const InputError& error, TableColumns columns) : InputError(error), m_columns(std::move(columns)) {}

    const TableColumns& columns() const { return m_columns; }

private:
    TableColumns m_columns;
};

} // namespace shadowpair
