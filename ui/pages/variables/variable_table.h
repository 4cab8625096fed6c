#pragma once

#include "ui/common/table_view.h"

namespace shadowpair::pages {

/// A table whose first column stays in view while the others scroll under it.
class VariableTable : public TableView {
public:
    VariableTable(const QString& name, const QString& label, QAbstractItemModel* cells);

    void scrollTo(const QModelIndex& index, ScrollHint hint) override;

protected:
    void updateGeometries() override;

private:
    void placeNames();

    /// A second view of the same cells, which is as wide as their first column and lies over this one.
    TableView* m_names = nullptr;
};

} // namespace shadowpair::pages
