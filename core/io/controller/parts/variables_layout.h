#pragma once

// Where the titles of a variables table stand, and what each of its columns is taken for.

#include "core/io/controller/parts/sheet.h"
#include "core/io/controller/table_columns.h"

namespace shadowpair::controller_files {

struct VariablesLayout {
    int firstRow = 0;              ///< the top tier of titles
    int lastRow = 0;               ///< the last row of titles or units
    std::optional<Kind> kindOfAll; ///< given if the names are headed "MV" or "CV"
    TableColumns columns;          ///< those that have a title or any cell

    /// Returns the first column with this role, or null.
    const TableColumn* find(ColumnMeaning::Role role) const;
    bool gives(Field field) const;
};

std::optional<VariablesLayout> findVariablesLayout(const TableSheet& sheet);

} // namespace shadowpair::controller_files
