#pragma once

#include "core/history/record.h"
#include "core/history/scenario.h"

#include <array>

namespace shadowpair::history {

/// Puts a history's samples into the model, and into a record of what the plant's controller chose.
class ColumnReader {
public:
    /// A column, and where its present sample stands.
    struct Feed {
        const Channel* channel = nullptr;
        double* destination = nullptr;
        const double* origin = nullptr; ///< the sample of interval `first`
        int first = 0;
        int end = 0; ///< of the stretch that it is in
        bool streams = false;
    };

    /// Reads the columns that are `wanted`. The scenario must outlive the reader.
    ColumnReader(const Scenario& scenario, const std::function<bool(const Signal&)>& wanted);
    ColumnReader(const ColumnReader&) = delete;
    ColumnReader& operator=(const ColumnReader&) = delete;

    /// Returns what differs from the interval that was read before.
    Changed seek(int interval);

    Controller& controller() { return m_controller; }
    Record& record() { return m_record; }
    const Record& record() const { return m_record; }
    /// In the order of their signals.
    const std::vector<Feed>& feeds() const { return m_feeds; }
    bool anyBadSample() const { return m_steadyBad || m_streamedBad; }

private:
    /// A feed that has a new sample in every interval.
    struct Stream {
        static constexpr int mostStaged = 16;
        const double* next;
        double* destination;
        std::array<double, mostStaged> staged;
    };

    double* destinationOf(const Signal& signal);
    bool followRevision(int interval);
    Changed refresh(int interval);
    Changed applySetting(const Signal& signal, double sample);
    Changed applyService(VariableRef variable, bool inService);
    void stage(int first, int length);

    const Scenario& m_scenario;
    Controller m_controller;
    const Channel* m_revisions; ///< null if the model has none
    Record m_record;
    std::vector<Feed> m_feeds;
    std::vector<Stream> m_streams;
    Period m_staged;
    std::vector<double> m_rawSamples;          ///< for each feed whose sample isn't used as it stands
    std::map<Signal, double> m_gainFactors;    ///< the good samples of gains and their multipliers
    std::vector<int> m_valuedMvs;              ///< whose values the record needs
    std::vector<int> m_ramps;                  ///< the CVs that may be ramps, and whose targets are read
    std::vector<VariableRef> m_servedByStatus; ///< out of service when their recorded status says so
    int m_interval = -2;
    int m_nextRefresh = 0;
    bool m_steadyBad = false;
    bool m_streamedBad = false;
};

} // namespace shadowpair::history
