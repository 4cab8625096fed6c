#pragma once

#include "core/io/historian/rows/raw_table.h"

namespace shadowpair::historian {

/// The order that a day above 12 shows. Throws InputError if the table shows both.
std::optional<DateOrder> provenDateOrder(const RawTable& table);

/// Gives each table with numbered months its order: the one given, or that which its own dates prove, or the other
/// tables' dates, or the one that keeps the steps even. Throws DateOrderQuestion if nothing tells.
void decideDateOrders(std::span<RawTable> tables, std::optional<DateOrder> given, Warnings& warnings);

} // namespace shadowpair::historian
