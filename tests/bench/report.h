#pragma once

#include "tests/bench/measure.h"
#include "tests/bench/workloads.h"

namespace shadowpair::bench {

QString cliPath();

/// Prints a table row for each run as it ends, and then a table of the ratios.
class Report {
public:
    explicit Report(int repeats);

    /// Returns the quickest of the repeats, which is the least disturbed, with the highest peak of any.
    Cost add(const std::string& name, const Workload& workload, const std::function<Cost()>& measure) const;
    /// Times `shadowpair-cli` with these words, and then the workload's files.
    Cost addCommand(const std::string& name, const Workload& workload, const QStringList& words = {"history"}) const;

    void addRatio(const std::string& name, double ratio, const std::string& aim = {});
    /// Adds the ratios of time and of memory, for ten times the work.
    void addGrowth(const std::string& name, const Cost& larger, const Cost& smaller);
    void printRatios() const;

private:
    int m_repeats;
    std::string m_ratios;
};

} // namespace shadowpair::bench
