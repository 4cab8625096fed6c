#pragma once

#include "core/io/study/study_file.h"
#include "ui/study/job.h"

#include <QTimer>

class QLockFile;
class QWidget;

namespace shadowpair {

class MainWindow;
class Opener;
class StudyDocument;
struct Opening;

/// Saves the open study, asks about unsaved work, and keeps a copy of it from which a crash is recovered.
class StudyKeeper : public QObject {
    Q_OBJECT

public:
    explicit StudyKeeper(MainWindow& window);
    ~StudyKeeper() override;

    /// These three return whether the study was saved.
    bool save();
    bool saveAs();
    bool saveTo(const QString& path);
    /// Writes a study with the chosen period's data inside, so that it needs no other file.
    void exportIncident(const QString& path);
    /// Asks about unsaved work, and returns false if the user chooses to stay.
    bool mayLeave();
    /// Writes the recovery copy. A timer calls it a few seconds after each edit.
    void keepRecoveryCopy();

    /// Returns the recovery copies of windows that are no longer running, newest first.
    static QStringList abandonedCopies();

private:
    StudyFile studyNow() const;
    bool hasChangedOnDisk() const;
    void bringStoreBeside(const QString& study);
    void follow(const Opening& opening);
    void noteFiles(const Opening& opening);
    void dropRecoveryCopy();
    void showTitle();

    MainWindow& m_window;
    StudyDocument& m_document;
    QString m_path;
    std::string m_hash;       ///< of the study's file, when it was last read or written
    bool m_fromFiles = false; ///< the controller came from its own files, not from a study or an example
    QString m_recoveryPath;
    std::unique_ptr<QLockFile> m_lock;
    QTimer m_recoveryTimer;
    Job m_recovery{Job::Visibility::Quiet};
};

/// Makes the band that offers the newest abandoned copy. It is hidden while there is none.
QWidget* makeRecoveryNotice(Opener& opener);

} // namespace shadowpair
