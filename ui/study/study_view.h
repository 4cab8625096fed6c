#pragma once

#include "ui/study/study.h"

#include <QWidget>

namespace shadowpair {

/// A widget that follows a study. While hidden it only notes what has changed, so that unseen pages cost nothing.
class StudyView : public QWidget {
    Q_OBJECT

public:
    explicit StudyView(Study& study);

protected:
    Study& study() const { return m_study; }
    StudyDocument& document() const { return m_study.document(); }
    StudyResults& results() const { return m_study.results(); }
    TimeCursor& timeCursor() const { return m_study.timeCursor(); }
    virtual void refresh(Study::Changes changes) = 0;
    /// Triggers the window's command with this name, if it is enabled.
    void triggerCommand(const QString& name) const;
    /// Refreshes now, or on being shown.
    void invalidate(Study::Changes changes = Study::Everything);
    bool event(QEvent* event) override;

private:
    Study& m_study;
    Study::Changes m_pending = Study::Everything;
    bool m_refreshing = false;
};

} // namespace shadowpair
