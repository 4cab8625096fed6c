#pragma once

#include "ui/study/study.h"

class QWidget;

namespace shadowpair {

/// What it takes to read a controller's files again, with other choices of columns.
struct TableSource {
    std::vector<std::string> paths;
    std::string encoding;
    std::optional<Controller> base; ///< the controller that they were laid over
};

/// Files on their way into the study. Nothing of it shows until all of it has been read.
struct Opening {
    QStringList paths; ///< as the user gave them
    QString studyPath; ///< empty unless the file is a study
    QString example;
    bool replacesStudy = false;           ///< otherwise it adds a history or settings to the open study
    bool simulated = false;               ///< its history is the start of a shift in the simulator
    bool amendsModel = false;             ///< its controller is the open one, with gains or settings laid over it
    bool confirmed = false;               ///< the user has confirmed its import, now or for an earlier file
    bool asks = false;                    ///< the import dialog is to be shown
    bool differsFromFile = false;         ///< a study whose history was found elsewhere, or must be read another way
    std::optional<QString> undecodedFile; ///< a controller's file whose encoding the user must name first
    std::optional<QString> columnProblem; ///< why a variables table was refused for its columns
    TableSource tables;
    LoadedStudy loaded;
    std::optional<Evaluation> evaluation; ///< of its history, once that is read
};

/// Opens files and examples in the background. A failure leaves the study as it was.
class Opener : public QObject {
    Q_OBJECT

public:
    /// Without a parent for dialogs it asks nothing, and what needs a decision fails.
    Opener(Study& study, QWidget* dialogParent);

    /// Opens a study, a site, or any mix of a controller's files, histories and a tag map. `withDialog` shows the
    /// import dialog even if nothing needs deciding. `encoding` is that of the controller's files, once the user has
    /// named it.
    void open(const QStringList& paths, bool withDialog = false, const std::string& encoding = {},
              const TableColumns& choices = {});
    /// Shows the columns of the variables table that was opened last, and reads it again with the user's choices.
    void reviseColumns();
    /// Reads these files as one history with the open one's. Throws InputError if that has no files of its own.
    void addToHistory(const QStringList& paths);
    /// Shows the import dialog for the open history.
    void reviseImport();
    void openExample(const QString& name);
    void openEmpty();
    /// Reads the history if it is not read yet, analyses it, and hands everything to the study.
    void finish(Opening opening);

    /// `mayReplace` is asked before an open study is replaced.
    void setGuard(std::function<bool()> mayReplace) { m_mayReplace = std::move(mayReplace); }
    bool mayReplace() const { return m_mayReplace(); }
    /// The files that the open controller came from.
    const std::vector<std::string>& controllerFiles() const { return m_controllerFiles; }
    /// Returns their hashes, as they were read.
    const FileHashes& hashes() const { return m_hashes; }
    Job& job() { return m_job; }

signals:
    void opened(const shadowpair::Opening& opening);
    void siteOpened(const std::vector<std::string>& studies);

private:
    void askForEncoding(const Opening& opening, bool withDialog);
    void confirmImport(const Opening& opening);
    void publish(const Opening& opening);

    Study& m_study;
    QWidget* m_dialogParent;
    TableSource m_tables;
    TableColumns m_columns;
    std::function<bool()> m_mayReplace = [] { return true; };
    std::vector<std::string> m_controllerFiles;
    FileHashes m_hashes;
    Job m_job;
};

} // namespace shadowpair
