#pragma once

#include "core/analysis/settling.h"
#include "ui/study/study.h"

namespace shadowpair::frame {

/// What the study's what-if is worth once settled: over the chosen period, or without a history in the one interval.
/// Under step limits that takes two more replays, which it makes in the background.
class WhatIfChange : public QObject {
    Q_OBJECT

public:
    WhatIfChange(Study& study, QObject* parent);

    /// Empty if the what-if changes prices. The study must have one.
    std::string words() const;

signals:
    void settled();

private:
    struct Lifted {
        Analysis without;
        Analysis with;
    };

    void follow(Study::Changes changes);

    Study& m_study;
    std::optional<Lifted> m_lifted;
    Job m_settling;
};

} // namespace shadowpair::frame
