#pragma once

#include "core/analysis/incidents.h"
#include "ui/study/study.h"

#include <QWidget>

class QTextBrowser;

namespace shadowpair {
class Trends;
}

namespace shadowpair::pages {

/// One incident's story, with the user's name and note for it, beside its trends.
class IncidentDetails : public QWidget {
    Q_OBJECT

public:
    explicit IncidentDetails(Study& study);

    void setIncident(const Incident& incident);
    void askForNote();

private:
    Study& m_study;
    Incident m_incident;
    QTextBrowser* m_story;
    Trends* m_trends;
};

} // namespace shadowpair::pages
