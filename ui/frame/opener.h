#pragma once

#include "ui/study/study.h"

namespace shadowpair {

/// Files on their way into the study. Nothing of it shows until all of it has been read.
struct Opening {
    QStringList paths;          ///< as the user gave them
    bool replacesStudy = false; ///< or else it only brings a history
    bool amendsModel = false;   ///< its controller is the open one, with gains or settings laid over it
    bool lacksSettings = false;
    Opened opened; ///< `data.tags` is null until the history is read
};

/// Opens files and examples in the background. A failure leaves the study as it was.
class Opener : public QObject {
    Q_OBJECT

public:
    explicit Opener(Study& study);

    /// Any mix of a controller's files, histories and a tag map.
    void open(const QStringList& paths);
    void openExample(const QString& name);
    void openEmpty();
    /// Reads the history if it is not read yet, analyses it, and hands everything to the study.
    void finish(Opening opening);

    /// Is asked before an open study is replaced.
    void setGuard(std::function<bool()> mayReplace) { m_mayReplace = std::move(mayReplace); }
    Job& job() { return m_job; }
    const Job& job() const { return m_job; }

signals:
    void opened(const shadowpair::Opening& opening);

private:
    void publish(const Opening& opening);

    Study& m_study;
    std::function<bool()> m_mayReplace = [] { return true; };
    Job m_job;
};

} // namespace shadowpair
