#include "ui/frame/window/study_keeper.h"

#include "core/io/study/incident_period.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/focus.h"
#include "ui/common/notice.h"
#include "ui/common/qt_text.h"
#include "ui/frame/window/main_window.h"
#include "ui/frame/window/recent_files.h"
#include "ui/live/live_bar.h"
#include "ui/pages/causes_page.h"

#include <QDateTime>
#include <QDir>
#include <QFileInfo>
#include <QLockFile>
#include <QMessageBox>
#include <QPushButton>
#include <QStandardPaths>
#include <QUuid>

namespace shadowpair {
namespace {

constexpr int recoveryDelayMs = 3000;

QDir recoveryFolder() {
    return {QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery"};
}

/// Returns a recovery copy's lock. It never goes stale while its owner's process runs.
std::unique_ptr<QLockFile> lockOf(const QString& copy) {
    auto lock = std::make_unique<QLockFile>(copy + ".lock");
    lock->setStaleLockTime(0);
    return lock;
}

/// Offers the unsaved work of a window that crashed.
class RecoveryNotice : public Notice {
public:
    explicit RecoveryNotice(Opener& opener) : Notice("recovery", Tone::Caution) {
        addControl(button("recover", "Recover it", [this, &opener] { opener.open({m_copy}); }));
        addControl(button("discardRecovery", "Discard it", [this] {
            QFile::remove(m_copy);
            offerNewest();
        }));
        connect(&opener, &Opener::opened, this, &RecoveryNotice::offerNewest, Qt::QueuedConnection);
        offerNewest();
    }

private:
    void offerNewest() {
        m_copy = StudyKeeper::abandonedCopies().value(0);
        say(m_copy.isEmpty()
                ? QString()
                : "ShadowPair ended with unsaved work, last kept on " +
                      QLocale::c().toString(QFileInfo(m_copy).lastModified(), "d MMM yyyy 'at' HH:mm") + ".");
    }

    QString m_copy;
};

} // namespace

StudyKeeper::StudyKeeper(MainWindow& window)
    : m_window(window),
      m_document(window.study().document()),
      m_recoveryPath(recoveryFolder().filePath(QUuid::createUuid().toString(QUuid::Id128) + ".shadowpair")),
      m_lock(lockOf(m_recoveryPath)) {
    m_recoveryTimer.setSingleShot(true);
    m_recoveryTimer.setInterval(recoveryDelayMs);
    connect(&m_recoveryTimer, &QTimer::timeout, this, &StudyKeeper::keepRecoveryCopy);
    const auto noteEdit = [this] {
        showTitle();
        if (m_document.undoStack().isClean())
            dropRecoveryCopy();
        else if (!m_recoveryTimer.isActive() && m_window.attended())
            m_recoveryTimer.start();
    };
    connect(&m_document.undoStack(), &QUndoStack::indexChanged, this, noteEdit);
    connect(&m_document.undoStack(), &QUndoStack::cleanChanged, this, noteEdit);
    connect(&window.study(), &Study::changed, this, [this] {
        if (!m_document.isOpen())
            m_path.clear();
        showTitle();
    });
    connect(&window.opener(), &Opener::opened, this, &StudyKeeper::follow);
    connect(&m_recovery, &Job::failed, this, [this](const QString& message) {
        m_window.tell("Unsaved work can't be kept safe from a crash. " + message, Tone::Caution);
    });
    window.opener().setGuard([this] { return mayLeave(); });
    showTitle();
}

StudyKeeper::~StudyKeeper() {
    dropRecoveryCopy();
}

void StudyKeeper::showTitle() {
    const QString name = m_path.isEmpty() ? m_document.title() : QFileInfo(m_path).fileName();
    m_window.setWindowTitle(m_document.isOpen() ? QString(name).replace("[*]", "[*][*]") + "[*] – ShadowPair"
                                                : "ShadowPair[*]");
    m_window.setWindowModified(!m_document.undoStack().isClean());
}

void StudyKeeper::follow(const Opening& opening) {
    const bool recovered = !opening.studyPath.isEmpty() && QFileInfo(opening.studyPath).dir() == recoveryFolder();
    if (opening.replacesStudy) {
        m_path = recovered ? QString() : opening.studyPath;
        m_hash = m_path.isEmpty() ? "" : opening.loaded.hashes.at(m_path.toStdString());
        m_fromFiles = false;
    }
    if (recovered || opening.differsFromFile || (!opening.replacesStudy && !m_path.isEmpty()))
        m_document.undoStack().resetClean();
    // The copy becomes this window's own, so that the work is never without one.
    if (recovered && m_lock->tryLock() && !QFile::rename(opening.studyPath, m_recoveryPath))
        QFile::remove(opening.studyPath);
    if (!opening.paths.isEmpty() && !recovered)
        noteFiles(opening);
    showTitle();
}

void StudyKeeper::noteFiles(const Opening& opening) {
    QStringList paths = opening.paths;
    if (opening.replacesStudy) {
        m_document.setFileTitle(QFileInfo(paths.front()).completeBaseName());
        m_fromFiles = opening.studyPath.isEmpty();
    } else {
        // Files that were opened one after another come back together.
        paths.clear();
        for (const auto* files : {&m_window.opener().controllerFiles(), &m_document.data().paths})
            for (const std::string& path : *files)
                paths << qt(path);
        paths.removeDuplicates();
    }
    if (m_window.attended() && (opening.replacesStudy || (m_fromFiles && m_path.isEmpty())))
        rememberFiles(paths);
}

StudyFile StudyKeeper::studyNow() const {
    const TimeCursor& cursor = m_window.study().timeCursor();
    const StudyResults& results = m_window.study().results();
    StudyFile file{m_document.content(),
                   {.selection = cursor.selection(),
                    .page = m_window.shownPage().toStdString(),
                    .shortestEvent = results.shortestEvent(),
                    .causesFrom = m_window.causesPage().chosenStart(),
                    .pinnedTrends = cursor.pinnedTrends()}};
    if (const History* history = results.history()) {
        file.view.cursor = history->time(cursor.interval());
        if (cursor.period() != history->whole())
            file.view.period = {history->time(cursor.period().first), history->time(cursor.period().end - 1)};
    }
    // If a file has gone since it was read, what was read is all there is, and goes into the study.
    const HistoryData& data = m_document.data();
    if (std::ranges::all_of(data.paths, [](const std::string& path) { return QFileInfo(qt(path)).isReadable(); }))
        for (const std::string& path : data.paths)
            file.files.push_back({path, isStore(path) ? "" : data.hashOf(path)});
    if (!data.tags)
        file.files = data.linked;
    else if (file.files.empty())
        file.embedded = data.tags;
    return file;
}

bool StudyKeeper::hasChangedOnDisk() const {
    try {
        return sha256Of(readBytes(m_path.toStdString())) != m_hash;
    } catch (const InputError&) {
        return false; // There is nothing to lose in a file that has gone.
    }
}

bool StudyKeeper::save() {
    if (m_path.isEmpty())
        return saveAs();
    if (!hasChangedOnDisk())
        return saveTo(m_path);
    QMessageBox box(QMessageBox::Warning, "ShadowPair", {}, QMessageBox::Cancel, &m_window);
    box.setTextFormat(Qt::PlainText);
    box.setText(QFileInfo(m_path).fileName() +
                " has been changed by another window or program since it was opened here. Overwriting it loses those "
                "changes.");
    QPushButton* elsewhere = box.addButton("Save &as…", QMessageBox::AcceptRole);
    const QAbstractButton* overwrite = box.addButton("&Overwrite", QMessageBox::DestructiveRole);
    box.setDefaultButton(elsewhere);
    box.exec();
    return box.clickedButton() == elsewhere ? saveAs() : box.clickedButton() == overwrite && saveTo(m_path);
}

/// What was followed live stays in the program's own folder only until its study has a place.
void StudyKeeper::bringStoreBeside(const QString& study) {
    const QFileInfo place(study);
    m_window.liveBar().moveNewStore(
        unusedStorePath(place.absolutePath().toStdString(), place.completeBaseName().toStdString()));
}

bool StudyKeeper::saveAs() {
    const QString path = askSavePath(&m_window, "Save study", m_document.title(), "Study (*.shadowpair)");
    return !path.isEmpty() && saveTo(path);
}

bool StudyKeeper::saveTo(const QString& path) {
    commitTyping(m_window);
    if (!m_document.attempt([&] {
            bringStoreBeside(path);
            m_hash = writeStudy(studyNow(), path.toStdString());
        })) {
        keepRecoveryCopy(); // The store may have moved.
        return false;
    }
    m_path = path;
    m_document.setFileTitle(QFileInfo(path).completeBaseName());
    m_document.undoStack().setClean();
    rememberFiles({path});
    showTitle();
    return true;
}

void StudyKeeper::exportIncident(const QString& path) {
    const StudyResults& results = m_window.study().results();
    const Period period = m_window.study().timeCursor().period();
    const Period kept = results.incidents() != nullptr
                            ? withLeadInAndRecovery(period, *results.incidents(), *results.history())
                            : period;
    m_window.exporting().start(
        [whole = studyNow(), path, tags = m_document.data().tags, history = results.scenario().history, period, kept,
         found = results.scenario().reconciliation](Progress& progress) {
            progress.begin("Exporting");
            StudyFile incident = incidentOf(whole, *tags, *history, kept, found.get());
            incident.view.period = {history->time(period.first), history->time(period.end - 1)};
            progress.check();
            writeStudy(incident, path.toStdString());
            return history->periodWords(kept);
        },
        [this, path](const std::string& written) {
            m_window.tell("Wrote " + QDir::toNativeSeparators(path) + ", with the data from " + qt(written) + ".",
                          Tone::Information);
        });
}

bool StudyKeeper::mayLeave() {
    commitTyping(m_window);
    if (!m_window.attended() || m_document.undoStack().isClean())
        return true;
    const auto answer =
        QMessageBox::question(&m_window, "ShadowPair", "Save the changes to this study?",
                              QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, QMessageBox::Save);
    return answer == QMessageBox::Discard || (answer == QMessageBox::Save && save());
}

void StudyKeeper::keepRecoveryCopy() {
    if (m_document.undoStack().isClean())
        return;
    recoveryFolder().mkpath(".");
    if (!m_lock->isLocked())
        m_lock->tryLock();
    try {
        m_recovery.start(
            [file = studyNow(), path = m_recoveryPath.toStdString()](Progress&) {
                writeStudy(file, path);
                return true;
            },
            [](bool) {});
    } catch (const InputError& error) {
        emit m_recovery.failed(qt(error.what()));
    }
}

void StudyKeeper::dropRecoveryCopy() {
    m_recoveryTimer.stop();
    m_recovery.cancelAndWait();
    QFile::remove(m_recoveryPath);
    m_lock->unlock();
}

QStringList StudyKeeper::abandonedCopies() {
    QStringList copies;
    for (const QFileInfo& copy : recoveryFolder().entryInfoList({"*.shadowpair"}, QDir::Files, QDir::Time))
        if (lockOf(copy.filePath())->tryLock())
            copies << copy.filePath();
    return copies;
}

QWidget* makeRecoveryNotice(Opener& opener) {
    return new RecoveryNotice(opener);
}

} // namespace shadowpair
