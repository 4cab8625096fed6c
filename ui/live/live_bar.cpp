#include "ui/live/live_bar.h"

#include "ui/frame/opener.h"
#include "ui/import/import_dialog.h"

#include <QDateTime>
#include <QDir>
#include <QStandardPaths>

namespace shadowpair {
namespace {

/// A last interval older than this many steps no longer says what the controller is doing.
constexpr int stepsUntilStale = 3;

QDir folderOfNewStores() {
    return {QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/stores"};
}

/// Saving a study moves its store away, so those that are left after this long belong to none.
void removeForgottenStores(const std::string& inUse) {
    constexpr int daysKept = 90;
    for (const QFileInfo& store : folderOfNewStores().entryInfoList(QDir::Files))
        if (store.lastModified().daysTo(QDateTime::currentDateTime()) > daysKept && store != QFileInfo(qt(inUse)))
            QFile::remove(store.filePath());
}

} // namespace

struct LiveBar::Polled {
    LiveHistory::Update update;
    std::vector<std::string> sourceFiles;
    std::optional<Evaluation> evaluation;
    std::string refusal; ///< why the rows make no history
};

LiveBar::LiveBar(Study& study, Opener& opener)
    : Notice("live", Tone::Information),
      m_study(study),
      m_opener(opener),
      m_resume(button("resumeLive", "Back to now",
                      [&study] { study.timeCursor().moveTo(study.results().history()->size() - 1); })),
      m_map(button("mapLiveTags", "Check the import…", [this] { mapTags(); })) {
    addControl(m_map);
    addControl(m_resume);
    addControl(button("stopLive", "Stop", [this] { stop(); }));
    m_clock.setInterval(1000);
    connect(&m_timer, &QTimer::timeout, this, &LiveBar::poll);
    connect(&m_clock, &QTimer::timeout, this, &LiveBar::describe);
    connect(&m_job, &Job::failed, this, [this](const QString& message) {
        m_trouble = message;
        m_unusable = true;
        describe();
    });
    connect(&study, &Study::changed, this, [this] {
        if (!m_study.document().isOpen() || (m_shownTags && !m_study.document().data().tags))
            stop();
        describe();
    });
    connect(&opener, &Opener::opened, this, [this](const Opening& opening) {
        if (opening.replacesStudy || (opening.evaluation && !opening.paths.isEmpty()))
            stop();
    });
}

void LiveBar::follow(std::unique_ptr<LiveSource> source, Reading reading) {
    m_job.cancel();
    m_reading = reading;
    m_originWords = qt(source->name());
    m_data = {source->files()};
    m_shownTags = nullptr;
    m_timer.start(static_cast<int>(source->pollInterval()));
    const std::vector<std::string>& open = m_study.document().data().paths;
    const Keeping keeping{folderOfNewStores().path().toStdString(),
                          open.size() == 1 && isStore(open[0]) ? open[0] : ""};
    removeForgottenStores(keeping.store);
    m_live = std::make_shared<LiveHistory>(std::move(source), keeping);
    m_trouble.clear();
    m_unusable = false;
    m_clock.start();
    poll();
    describe();
}

void LiveBar::stop() {
    if (!std::exchange(m_live, nullptr))
        return;
    m_job.cancel();
    m_timer.stop();
    m_clock.stop();
    m_data = {};
    m_shownTags = nullptr;
    say({});
    m_study.timeCursor().setStale(false);
}

void LiveBar::moveNewStore(const std::string& path) {
    const std::vector<std::string> open = m_study.document().data().paths;
    if (open.size() != 1 || QFileInfo(qt(open[0])).dir() != folderOfNewStores() || !isStore(open[0]))
        return;
    m_job.cancelAndWait();
    if (Store* growing = m_live ? m_live->store() : nullptr; growing != nullptr && growing->path() == open[0])
        growing->moveTo(path);
    else
        Store(open[0]).moveTo(path);
    m_study.document().renameHistoryFile(open[0], path);
}

void LiveBar::poll() {
    if (!m_live || m_job.running())
        return;
    StudyContent content = m_study.document().content();
    const Import before = content.import;
    if (before == Import())
        content.import = rememberedImport(content.controller).value_or(before);
    m_job.start(
        [live = m_live, content, shown = m_shownTags](Progress& progress) {
            Polled polled{live->poll(content.import.reading, content.controller, progress), live->source().files()};
            try {
                if (polled.update.data.tags && (polled.update.grew || polled.update.data.tags != shown))
                    polled.evaluation = live->evaluate(content, progress);
            } catch (const InputError& error) {
                polled.refusal = error.what();
            }
            return polled;
        },
        [this, before](const Polled& polled) {
            if (m_study.document().content().import == before)
                take(polled);
        });
}

void LiveBar::take(const Polled& polled) {
    const StudyResults& results = m_study.results();
    TimeCursor& cursor = m_study.timeCursor();
    m_data = {polled.sourceFiles.empty() ? m_data.paths : polled.sourceFiles, polled.update.data.tags};
    m_unusable = !polled.refusal.empty();
    m_trouble = qt(m_unusable ? polled.refusal : polled.update.trouble);
    if (polled.evaluation) {
        const bool first = !std::exchange(m_shownTags, polled.evaluation->data.tags);
        const bool atEnd = results.history() == nullptr || cursor.interval() + 1 == results.history()->size();
        const HistoryData& rows = polled.evaluation->data;
        const bool savedStudyLacksRows = rows.paths.empty() || rows.paths != m_study.document().data().paths;
        m_study.setHistory(*polled.evaluation, !first);
        if (savedStudyLacksRows)
            m_study.document().undoStack().resetClean();
        if (atEnd && results.history() != nullptr)
            cursor.moveTo(results.history()->size() - 1);
        if (m_reading == Reading::Once)
            stop();
    }
    describe();
}

void LiveBar::describe() {
    if (!m_live)
        return;
    const History* history = m_shownTags ? m_study.results().history() : nullptr;
    const bool paused = history != nullptr && m_study.timeCursor().interval() + 1 < history->size();
    m_resume->setVisible(paused);
    m_map->setVisible(m_unusable && !m_data.empty());
    if (history == nullptr) {
        say(m_trouble.isEmpty() ? "Waiting for rows from " + m_originWords + "…" : m_trouble,
            m_trouble.isEmpty() ? Tone::Information : Tone::Problem);
        return;
    }
    const Time age = ageOf(history->times->back(), history->clock);
    const bool stale = age > stepsUntilStale * history->step + oneSecond * m_timer.interval() / 1000;
    QString words =
        age < -history->step
            ? "the last interval is stamped " + qt(durationWords(-age)) + " ahead of this computer's clock."
            : "the last interval is " + qt(durationWords(floorTo(std::max<Time>(0, age), oneSecond))) + " old.";
    words = (stale ? "Stale: " : (paused ? "Paused: " : "Live: ")) + words +
            (stale ? " The dots are not current." : "") + " Following " + m_originWords + ". " + m_trouble;
    say(words.trimmed(), stale ? Tone::Problem : (paused || !m_trouble.isEmpty() ? Tone::Caution : Tone::Information));
    m_study.timeCursor().setStale(stale && !paused);
}

void LiveBar::mapTags() {
    m_opener.finish({.asks = true, .loaded = {m_study.document().content(), m_data}});
}

} // namespace shadowpair
