#pragma once

#include "core/analysis/diagnosis.h"
#include "ui/plots/plot.h"

namespace shadowpair::pages {

/// What gives a suspect away: the record, beside what the model on file has and what is proposed.
class EvidencePlot : public Plot {
    Q_OBJECT

public:
    EvidencePlot();

    void setEvidence(const Suspect& suspect, const Scenario& diagnosed);

protected:
    void drawContent(QPainter&) override {}

private:
    void addCurve(const EvidenceCurve& curve, const QString& name, int place);
    void chooseTicks(bool overTime);
};

} // namespace shadowpair::pages
