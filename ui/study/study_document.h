#pragma once

#include "core/present/common/naming.h"
#include "core/study/loading.h"

#include <QUndoStack>

namespace shadowpair {

/// What the user has opened and can edit, with its undo history. It works nothing out.
class StudyDocument : public QObject {
    Q_OBJECT

public:
    StudyDocument();
    ~StudyDocument() override;

    /// Takes the place of what was open, and of its undo history. With nothing, the document is closed.
    void open(std::optional<LoadedStudy> loaded);
    /// Keeps the undo history, unless its steps have another import, which would not fit the new data.
    void setHistory(HistoryData data, const Import& import);

    /// Notes that a file of the history has been moved.
    void renameHistoryFile(const std::string& from, const std::string& to) {
        std::ranges::replace(m_data.paths, from, to);
    }

    bool isOpen() const { return m_open; }
    const StudyContent& content() const { return m_content; }
    const Controller& model() const { return m_content.controller; }
    const Controller& modelAsOpened() const { return m_modelAsOpened; }
    /// Returns whether the controller is so large that solving one interval would hold up the window.
    bool isLarge() const;
    const HistoryData& data() const { return m_data; }
    /// Returns the warnings from reading the controller's files.
    const Warnings& warnings() const { return m_warnings; }

    /// Returns the controller's name or, if it has none, the name of the file that it came from or was saved to.
    QString title() const;
    void setFileTitle(const QString& title);
    Naming naming() const { return m_naming; }
    void setNaming(Naming naming);
    /// Returns the model under the chosen naming. Use it for words, and never for a file or a look-up by name.
    const Controller& shownModel() const { return m_naming == Naming::Tags ? model() : m_shownModel; }

    /// Makes one step that can be undone. Steps with the same non-zero `gesture` are merged, as those of a drag are.
    /// An InputError, from `change` or from an invalid result, is reported and nothing changes.
    bool edit(const QString& title, const std::function<void(StudyContent&)>& change, int gesture = 0);
    bool editModel(const QString& title, const std::function<void(Controller&)>& change);
    /// The check sees each edit's result before it takes effect, and may refuse it with an InputError.
    void setCheck(std::function<void(const StudyContent&)> check) { m_check = std::move(check); }
    QUndoStack& undoStack() { return m_undo; }
    /// Reports an InputError from `act` as a problem, and returns whether there was none.
    bool attempt(const std::function<void()>& act);

signals:
    void edited(const shadowpair::StudyContent& before);
    void namingChanged();
    void titleChanged();
    void problem(const QString& message);

private:
    class EditCommand;

    void setContent(StudyContent content);
    void forgetEdits(bool saved);

    bool m_open = false;
    StudyContent m_content;
    StudyContent m_saved; ///< at the undo stack's clean step, if it has one
    Controller m_modelAsOpened;
    Naming m_naming = Naming::Tags;
    Controller m_shownModel;
    HistoryData m_data;
    Warnings m_warnings;
    QString m_fileTitle;
    QUndoStack m_undo;
    std::function<void(const StudyContent&)> m_check = [](const StudyContent&) {};
};

} // namespace shadowpair
