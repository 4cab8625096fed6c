#pragma once

// The files that the benchmark reads. Synthetic histories are written once, and kept for later runs.

#include "tests/bench/synthetic_plant.h"

#include <cstdint>
#include <functional>

namespace shadowpair::bench {

struct Workload {
    std::string model;
    std::vector<std::string> histories;
};

/// Writes `stem`.json, and no history.
Workload modelAlone(const std::string& stem, PlantShape shape);
/// Writes `stem`.json and `stem`.csv, which has a column for each signal.
Workload wideWorkload(const std::string& stem, PlantShape shape, int rows);
/// The same with a row for each sample that changes, for as many minutes as fill `bytes`.
Workload longWorkload(const std::string& stem, PlantShape shape, std::int64_t bytes);

// Variants of a workload that has one wide file, with one header row and the time first.

/// Every fourth MV costs nothing.
Workload withZeroCosts(const std::string& stem, const Workload& plain);
/// A second file gives the first MV a new cost in every interval, up to 30% from the model's.
Workload withChangingCost(const std::string& stem, const Workload& plain);
Workload firstRows(const std::string& stem, const Workload& plain, std::int64_t rows);
/// The same rows in this many files, in the folder `stem`. Each has the header.
Workload inPeriodFiles(const std::string& stem, const Workload& plain, std::int64_t rows, int files);
enum class Samples : std::uint8_t { All, Changed };
/// A file for each tag, in the folder `stem`. A historian stores the samples that changed, and one in each hour.
Workload inTagFiles(const std::string& stem, const Workload& plain, Samples kept);

/// The same as a workbook, with its times as dates.
Workload firstRowsAsWorkbook(const std::string& stem, const Workload& plain, int rows);

/// The same samples in a store, which is written anew.
Workload asStore(const std::string& stem, const Workload& plain);

/// Calls `use` with each line, without its line feed, reading the file in pieces.
void forEachLine(const std::string& path, const std::function<void(std::string_view)>& use);
/// Counts the lines below the header of a workload's first file.
std::int64_t rowsOf(const Workload& plain);
std::int64_t sizeOfFile(const std::string& path);
/// Returns the path, without an extension, of a workload in the build folder.
std::string stemFor(const std::string& name);

} // namespace shadowpair::bench
