#include "ui/import/import_dialog.h"

#include "core/history/tag_proposals.h"
#include "core/io/historian/tag_list.h"
#include "core/io/historian/tag_map_file.h"
#include "core/io/text/files.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/notice.h"
#include "ui/common/qt_text.h"
#include "ui/import/wizard/steps.h"

#include <QCryptographicHash>
#include <QDialog>
#include <QSettings>
#include <QTabWidget>

namespace shadowpair {
namespace {

constexpr int tagStepIndex = 1;

QString importKey(const Controller& controller) {
    return "imports/" + QCryptographicHash::hash(QByteArray::fromStdString(joined(controller.names(), "\n")),
                                                 QCryptographicHash::Sha1)
                            .toHex();
}

/// Decides how a site's historian files become a controller's history.
class ImportDialog : public QDialog {
public:
    ImportDialog(ImportDraft* draft, QWidget* parent) : QDialog(parent), m_draft(draft) {
        setWindowTitle("Import a history");
        m_steps->addTab(makeFileStep(*m_draft), "&1  File");
        m_steps->addTab(makeTagStep(*m_draft), "&2  Tags");
        m_steps->addTab(makeCodeStep(*m_draft), "&3  Codes");
        m_steps->addTab(makeSummaryStep(*m_draft), "&4  Data quality");
        m_steps->setTabEnabled(0, !m_draft->paths().empty());
        QPushButton* list = button("tagList", "Write the &list of tags…", [this] {
            reportingProblems(this, [this] { exportTagList(this, m_draft->controller(), m_draft->import().map); });
        });
        list->setToolTip("A table of the tags to ask the historian for.");
        QPushButton* save = button("saveTagMap", "&Save tag map…",
                                   [this] { reportingProblems(this, [this] { saveTagMap(this, *m_draft); }); });
        save->setToolTip(
            "For a colleague, or for --tags on the command line. It is remembered for this controller in any case.");
        setLayout(padded(
            down({{m_steps, 1},
                  m_state,
                  across({list, save, {}, button("cancelImport", "Cancel", [this] { reject(); }), m_next, m_open})})));
        m_draft->setParent(this); // As the last child, it outlives the steps.
        connect(m_draft, &ImportDraft::mapChanged, this, &ImportDialog::showState);
        connect(m_steps, &QTabWidget::currentChanged, this, &ImportDialog::showState);
        resize(parent->size() * 0.92);
        m_draft->begin();
    }

private:
    void showState() {
        const Sources sources = m_draft->sources();
        const bool usable = !m_draft->matches().empty() && (sources.replay || sources.recorded);
        const bool last = m_steps->currentIndex() + 1 == m_steps->count();
        m_next->setEnabled(!last);
        const int proposed = count(m_draft->proposedByContent());
        m_proposalsSeen |= proposed > 0 && m_steps->currentIndex() == tagStepIndex;
        const bool unseen = proposed > 0 && !m_proposalsSeen;
        m_open->setEnabled(usable && !unseen && !m_draft->proposing());
        (last ? m_open : m_next)->setDefault(true);
        if (!m_draft->problem().isEmpty())
            m_state->say(m_draft->problem(), Tone::Problem);
        else if (!m_draft->tags())
            m_state->say("Reading…", Tone::Information);
        else if (m_draft->proposing())
            m_state->say("Looking for the variables' tags…", Tone::Information);
        else if (unseen)
            m_state->say(qt("The names don't say what every tag is, so the numbers were used to propose " +
                            counted(proposed, "tag") + ". Check them under Tags before opening."),
                         Tone::Caution);
        else if (m_draft->matches().empty())
            m_state->say(qt(m_draft->paths().empty() ? "" : m_draft->paths().front() + ": ") +
                             "No tag matches a variable of the controller. Map them under Tags.",
                         Tone::Problem);
        else if (usable && needsMapping(*m_draft->tags(), m_draft->controller(), m_draft->import().map))
            m_state->say(m_draft->sourceWords() + "\nSome codes have no meaning yet. Give them one under Codes.",
                         Tone::Caution);
        else
            m_state->say(
                m_draft->sourceWords(),
                !usable ? Tone::Problem
                        : (sources.recorded || sources.missingForReplay.empty() ? Tone::Information : Tone::Caution));
    }

    ImportDraft* m_draft;
    QTabWidget* m_steps = named(new QTabWidget, "importSteps", "Steps");
    Notice* m_state = new Notice("importState", Tone::Information);
    QPushButton* m_next = button("next", "&Next", [this] { m_steps->setCurrentIndex(m_steps->currentIndex() + 1); });
    QPushButton* m_open = button("finish", "&Open", [this] { accept(); });
    bool m_proposalsSeen = false;
};

} // namespace

std::optional<Import> rememberedImport(const Controller& controller) {
    const std::string text = QSettings().value(importKey(controller)).toString().toStdString();
    Warnings ignored;
    try {
        return text.empty() ? std::nullopt : std::optional(parseTagMapJson(text, {}, ignored));
    } catch (const InputError&) {
        return {}; // A later release wrote it, so the dialog will ask again.
    }
}

Import importFor(const StudyContent& content) {
    return content.import == Import() ? rememberedImport(content.controller).value_or(Import()) : content.import;
}

void rememberImport(const Controller& controller, const Import& import) {
    QSettings().setValue(importKey(controller), qt(tagMapJson(import)));
}

void askForImport(const LoadedStudy& study, QWidget* parent, const std::function<void(const LoadedStudy&)>& confirmed) {
    auto* draft = new ImportDraft(study);
    auto* dialog = new ImportDialog(draft, parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    QObject::connect(dialog, &QDialog::accepted, parent, [draft, confirmed] {
        rememberImport(draft->controller(), draft->import());
        confirmed(draft->study());
    });
    dialog->open();
}

void exportTagList(QWidget* parent, const Controller& controller, const TagMap& map,
                   const std::vector<std::string>& inputs) {
    const std::string path =
        askSavePath(parent, "Write the list of tags", qt(controller.name) + " tag list", "CSV (*.csv)").toStdString();
    if (path.empty())
        return;
    refuseInputAsOutput(path, inputs);
    // The byte order mark tells a spreadsheet that the text is UTF-8.
    writeAtomically(path, "\xEF\xBB\xBF" + spreadsheetText(tagsToAskFor(controller, map), ','));
}

} // namespace shadowpair
