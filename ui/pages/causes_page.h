#pragma once

#include "core/analysis/causes.h"
#include "ui/pages/page.h"

namespace shadowpair {

class TimeEdit;
class Waterfall;

/// Why an MV's target moved between an earlier time and the cursor.
class CausesPage : public Page {
    Q_OBJECT

public:
    explicit CausesPage(Study& study);

    /// Compares with the interval before the selected variable's present state began.
    void sinceLastChange();
    void since(Time time);
    /// Compares with this time, or without one, with the interval before the last change.
    void sinceChosen(std::optional<Time> start) { start ? since(*start) : sinceLastChange(); }
    /// Returns the earlier time, or nothing if the page compares with the last change.
    std::optional<Time> chosenStart() const;

private:
    std::optional<MissingInput> missingInput() const override { return missingReview(); }
    void present(Study::Changes changes) override;
    int earlierInterval() const;
    int shownMv() const;
    void showCauses();
    void offerUndoing(const MvChange& change);

    QComboBox* m_mv;
    QComboBox* m_since;
    TimeEdit* m_from;
    QLabel* m_to;
    Waterfall* m_waterfall;
    QPlainTextEdit* m_story;
    Notice* m_cautions;
    QBoxLayout* m_undoers;
    Time m_typedTime = 0;
    Period m_compared; ///< `end` is the later interval itself
    std::optional<Causes> m_causes;
    Scenario m_scenario; ///< the one in which the causes were found
    Job m_job;
};

} // namespace shadowpair
