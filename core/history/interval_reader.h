#pragma once

#include "core/history/history.h"
#include "core/history/record.h"
#include "core/optimizer/solver.h"
#include <array>

namespace shadowpair {

/// Why an interval can't be analysed.
struct Obstacle {
    std::string tag; ///< empty if no tag is at fault
    std::string reason;
    std::optional<VariableRef> variable; ///< the one that, out of service, would not need the tag

    auto operator<=>(const Obstacle&) const = default;
};

struct Reconciliation;

/// Everything that decides a history's answers. `history` must have been bound to `model`'s variables.
struct Scenario {
    Controller model;
    std::shared_ptr<const History> history;
    std::vector<Override> overrides;
    Source source = Source::Replay;
    /// The history before a what-if undid edits in it, if one did. Predictions are worked back from this one.
    std::shared_ptr<const History> asRecorded;
    /// The reconciled source needs it. A replay that has it solves the LP on the reconciled inputs.
    std::shared_ptr<const Reconciliation> reconciliation;

    bool sets(VariableRef variable, std::optional<Field> field) const;
};

/// A replay on reconciled inputs counts as reconciled.
std::string_view sourceName(const Scenario& scenario);

namespace history {
class Reconciler;
class TargetReader;
} // namespace history

/// The controller as it stood in one interval after another. Stepping forward by one touches only what changed.
class IntervalReader {
public:
    /// The scenario must outlive the reader.
    explicit IntervalReader(const Scenario& scenario);
    IntervalReader(const IntervalReader&) = delete;
    IntervalReader& operator=(const IntervalReader&) = delete;
    ~IntervalReader();

    void seek(int interval);

    /// Bad samples are NaN in it.
    const Controller& controller() const { return m_controller; }
    const Record& record() const { return m_record; }
    bool controllerOff() const { return m_on == 0; }
    /// The first needed value that is bad, or the first crossed limits. It lasts until the next call.
    const Obstacle* obstacle();
    /// What has changed since this was last asked.
    Changed takeChange();
    /// The same, but `Values` where that is enough.
    Changed takeLeastChange();
    /// Only for a reconciled scenario without a what-if.
    const history::Reconciler& reconciler() const { return *m_reconciler; }

private:
    struct Feed {
        const Channel* channel = nullptr;
        double* destination = nullptr;
        const double* origin = nullptr; ///< the sample of interval `first`
        int first = 0;
        int end = 0; ///< of the stretch that it is in
        bool streams = false;
    };
    struct Stream {
        static constexpr int mostStaged = 16;
        const double* next;
        double* destination;
        std::array<double, mostStaged> staged;
    };

    void applyOverrides();
    void prepareInputs();
    void addFeed(const Channel& channel);
    double* destinationOf(const Signal& signal);
    void refresh(int interval);
    void applySetting(const Signal& signal, double sample);
    void stage(int first, int length);
    void workBack(int interval);
    void reconcile(int interval);
    void applyService(VariableRef variable, bool inService);
    const Obstacle* badTarget();
    const Obstacle* sampleWithoutLogarithm();
    void shiftPredictions();
    bool needs(const Signal& signal) const;
    void findCrossedLimits();

    const Scenario& m_scenario;
    Controller m_controller;
    Record m_record;
    double m_on = 1;
    std::vector<Feed> m_feeds;
    std::vector<Stream> m_streams; ///< the feeds that have a new sample in every interval
    Period m_staged;
    std::vector<double> m_rawSamples;           ///< for each feed whose sample isn't used as it stands
    std::vector<double> m_unshiftedPredictions; ///< only while an FF is overridden
    std::vector<double> m_recordedFfs;
    std::vector<int> m_overriddenFfs;
    std::unique_ptr<history::TargetReader> m_targets; ///< only while predictions are worked back
    WorkedBack m_worked;                              ///< without what is overridden
    std::vector<VariableRef> m_servedByStatus;        ///< out of service when their recorded status says so
    std::unique_ptr<history::Reconciler> m_reconciler;
    std::unique_ptr<const Scenario> m_withoutWhatIf; ///< a reconciled what-if takes its inputs from a reader of this
    std::unique_ptr<IntervalReader> m_actual;
    std::vector<Channel> m_corrections;  ///< of gains, as multipliers
    std::vector<std::uint8_t> m_cvFlags; ///< of service, before reconciling releases any
    bool m_anyHeld = false;
    bool m_logarithms = false;
    int m_interval = -2;
    int m_nextRefresh = 0;
    bool m_heldBad = false;
    bool m_streamedBad = false;
    bool m_limitsChanged = true;
    std::optional<Obstacle> m_crossed;
    Changed m_change = Changed::Anything;
    Obstacle m_obstacle;
};

} // namespace shadowpair
