#pragma once

// Whether the day or the month comes first in dates such as 4/5/2026.

#include "core/io/historian/rows/raw_table.h"

namespace shadowpair::historian {

/// The order that a day above 12 shows. Throws InputError if the table shows both.
std::optional<DateOrder> provenDateOrder(const RawTable& table);

/// Gives each table with numbered months its order: the one given, or that which its own dates prove, or the dates of
/// tables that are spelt as it is, or the one that keeps the steps even. Throws DateOrderQuestion if nothing tells.
void decideDateOrders(std::span<RawTable> tables, std::optional<DateOrder> given, Warnings& warnings);

} // namespace shadowpair::historian
