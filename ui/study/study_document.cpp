#include "ui/study/study_document.h"

#include "core/controller/revisions.h"
#include "core/controller/validation.h"
#include "ui/common/qt_text.h"

namespace shadowpair {

class StudyDocument::EditCommand : public QUndoCommand {
public:
    EditCommand(StudyDocument& document, const QString& title, StudyContent after, int gesture)
        : QUndoCommand(title),
          m_document(document),
          m_before(document.m_content),
          m_after(std::move(after)),
          m_gesture(gesture) {}

    void undo() override { m_document.setContent(m_before); }
    void redo() override { m_document.setContent(m_after); }
    int id() const override { return m_gesture == 0 ? -1 : m_gesture; }
    bool mergeWith(const QUndoCommand* next) override {
        m_after = dynamic_cast<const EditCommand&>(*next).m_after;
        return true;
    }

private:
    StudyDocument& m_document;
    StudyContent m_before;
    StudyContent m_after;
    int m_gesture;
};

StudyDocument::StudyDocument() {
    m_undo.setUndoLimit(200);
    connect(&m_undo, &QUndoStack::cleanChanged, this, [this](bool clean) {
        if (clean)
            m_saved = m_content;
    });
}

StudyDocument::~StudyDocument() {
    m_undo.disconnect(); // The stack signals as it is destroyed.
}

void StudyDocument::open(std::optional<LoadedStudy> loaded) {
    m_open = loaded.has_value();
    LoadedStudy study = std::move(loaded).value_or(LoadedStudy());
    m_content = std::move(study.content);
    m_data = std::move(study.data);
    m_warnings = std::move(study.warnings);
    m_modelAsOpened = model();
    m_shownModel = withNaming(model(), m_naming);
    m_fileTitle.clear();
    forgetEdits(true);
}

void StudyDocument::setHistory(HistoryData data, const Import& import) {
    m_data = std::move(data);
    if (std::exchange(m_content.import, import) != import)
        forgetEdits(m_undo.isClean());
}

void StudyDocument::forgetEdits(bool saved) {
    m_undo.clear(); // This does nothing at all to an empty stack, so the clean state is set below.
    m_saved = m_content;
    if (saved)
        m_undo.setClean();
    else
        m_undo.resetClean();
}

bool StudyDocument::edit(const QString& title, const std::function<void(StudyContent&)>& change, int gesture) {
    StudyContent after = m_content;
    const bool valid = attempt([&] {
        change(after);
        validate(after.controller);
        carryToRevisions(m_content.controller, after.controller);
        m_check(after);
    });
    if (!valid || after == m_content)
        return valid;
    m_undo.push(new EditCommand(*this, plainCaption(title), std::move(after), gesture));
    if (m_undo.cleanIndex() >= 0 && m_content == m_saved) // Clearing a what-if can restore what was saved.
        m_undo.setClean();
    return true;
}

bool StudyDocument::editModel(const QString& title, const std::function<void(Controller&)>& change) {
    return edit(title, [&](StudyContent& content) {
        Controller controller = content.controller;
        change(controller);
        replaceController(content, std::move(controller));
    });
}

void StudyDocument::setContent(StudyContent content) {
    std::swap(m_content, content);
    m_shownModel = withNaming(model(), m_naming);
    emit edited(content);
}

void StudyDocument::setNaming(Naming naming) {
    m_naming = naming;
    m_shownModel = withNaming(model(), naming);
    emit namingChanged();
}

bool StudyDocument::isLarge() const {
    constexpr int mostQuickGains = 100 * 250;
    return count(model().mvs) * count(model().cvs) > mostQuickGains;
}

QString StudyDocument::title() const {
    if (!model().name.empty())
        return qt(model().name);
    return m_fileTitle.isEmpty() ? "Untitled controller" : m_fileTitle;
}

void StudyDocument::setFileTitle(const QString& title) {
    if (std::exchange(m_fileTitle, title) != title)
        emit titleChanged();
}

bool StudyDocument::attempt(const std::function<void()>& act) {
    try {
        act();
        return true;
    } catch (const InputError& error) {
        emit problem(qt(error.what()));
        return false;
    }
}

} // namespace shadowpair
