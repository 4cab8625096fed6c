#pragma once

#include "core/io/controller/table_columns.h"

#include <QString>

#include <functional>

class QWidget;

namespace shadowpair::frame {

/// Shows what each column of a variables table is taken for, and lets the user change it. `remark` says why it is
/// shown. If `use` throws an InputError, the dialog stays and says why.
void askForColumns(const TableColumns& columns, const QString& remark, QWidget* parent,
                   const std::function<void(const TableColumns&)>& use);

} // namespace shadowpair::frame
