#pragma once

#include "ui/study/study.h"

namespace shadowpair {

/// Tells when something that was worked out from a whole record must be worked out again. A live history is reviewed
/// anew at every interval, and a few more rows change no such finding.
class RecordWatch {
public:
    /// Returns whether the review has changed materially since this last returned true. The study must have a review.
    bool takeChange(const Study& study);
    void forget() { *this = {}; }

private:
    bool onlyGrewALittle(const Study& study) const;

    std::weak_ptr<const Run> m_seen;
    Controller m_model;
    Import m_import;
    std::vector<std::string> m_paths;
    Source m_source = Source::Replay;
    Time m_first = 0;
    Time m_last = 0;
};

} // namespace shadowpair
