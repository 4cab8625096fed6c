#pragma once

// The files that the benchmark reads. Synthetic histories are written once, and kept for later runs.

#include "core/controller/controller.h"

#include <cstdint>
#include <functional>

namespace shadowpair::bench {

struct Workload {
    std::string model;
    std::vector<std::string> histories;
};

/// Writes `stem`.json and `stem`.csv, which has a column for each signal.
Workload wideWorkload(const std::string& stem, int mvCount, int cvCount, int rows);
/// The same with a row for each sample that changes, for as many minutes as fill `bytes`.
Workload longWorkload(const std::string& stem, int mvCount, int cvCount, std::int64_t bytes);

// Variants of a workload that has one wide file, with one header row and the time first.

/// Every fourth MV costs nothing.
Workload withZeroCosts(const std::string& stem, const Workload& plain);
/// A second file gives the first MV a new cost in every interval, up to 30% from the model's.
Workload withChangingCost(const std::string& stem, const Workload& plain);
Workload firstRows(const std::string& stem, const Workload& plain, std::int64_t rows);

/// The same as a workbook, with its times as dates.
Workload firstRowsAsWorkbook(const std::string& stem, const Workload& plain, int rows);

/// The same samples in a store, which is written anew.
Workload asStore(const std::string& stem, const Workload& plain);

/// Calls `use` with each line, without its line feed, reading the file in pieces.
void forEachLine(const std::string& path, const std::function<void(std::string_view)>& use);
std::int64_t sizeOfFile(const std::string& path);

} // namespace shadowpair::bench
