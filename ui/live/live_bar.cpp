#include "ui/live/live_bar.h"

#include "core/history/tag_proposals.h"
#include "ui/frame/opener.h"
#include "ui/import/historian_dialog.h"
#include "ui/import/import_dialog.h"

#include <QDateTime>
#include <QDir>
#include <QStandardPaths>
#include <QtMath>
#include <fmt/format.h>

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
        if (opening.evaluation)
            m_import.reset();
        if (opening.replacesStudy || (opening.evaluation && !opening.paths.isEmpty()))
            stop();
    });
}

void LiveBar::follow(std::unique_ptr<LiveSource> source, Reading reading, std::optional<Import> import) {
    m_import = std::move(import);
    // A collected store must have nothing but its server's samples.
    const std::shared_ptr<const TagSet>& open = m_study.document().data().tags;
    begin(std::move(source), reading, open && open->collected ? "" : openStore());
}

void LiveBar::collect(const HistorianChoice& choice) {
    stop();
    const Collection& wanted = choice.collection;
    const ServerAddress& address = wanted.server->address();
    m_study.document().edit("choosing a historian", [&](StudyContent& content) { content.historian = address; });
    const std::string request = fmt::format("{}\n{}\n{}\n{}\n{}", address.url, address.server, wanted.from.value_or(0),
                                            wanted.to.value_or(0), joined(wanted.tags, "\n"));
    constexpr int digitsInName = 16;
    const std::string own = fmt::format("{}/collected {}.{}", folderOfNewStores().path().toStdString(),
                                        sha256Of(request).substr(0, digitsInName), storeExtension);
    m_import = choice.import;
    begin(collectFrom(wanted), choice.follows ? Reading::Continually : Reading::Once,
          choice.addsToOpenHistory ? openStore() : own);
}

std::string LiveBar::openStore() const {
    const std::vector<std::string>& open = m_study.document().data().paths;
    return open.size() == 1 && isStore(open[0]) ? open[0] : "";
}

void LiveBar::begin(std::unique_ptr<LiveSource> source, Reading reading, const std::string& store) {
    m_job.cancel();
    m_reading = reading;
    m_originWords = qt(source->name());
    m_data = {source->files()};
    m_shownTags = nullptr;
    m_timer.start(static_cast<int>(source->pollInterval()));
    const Keeping keeping{folderOfNewStores().path().toStdString(), store};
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
    content.import = m_import ? *m_import : importFor(content);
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
        const StudyContent& content = polled.evaluation->content;
        const bool isNewImport = m_import.has_value();
        m_import.reset();
        // A server's codes for statuses and flags can be asked about only now that there are samples.
        if (isNewImport && needsMapping(*rows.tags, content.controller, content.import.map))
            m_opener.reviseImport();
    }
    if (m_reading == Reading::Once && m_shownTags && m_trouble.isEmpty())
        stop();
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
        say(m_trouble.isEmpty() ? waitingWords() : m_trouble, m_trouble.isEmpty() ? Tone::Information : Tone::Problem);
        return;
    }
    if (m_reading == Reading::Once) {
        m_resume->hide();
        say(qt(fmt::format("The history has been read only up to {}. {} It will be tried again.",
                           history->timeWords(history->size() - 1), m_trouble.toStdString())),
            Tone::Problem);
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

QString LiveBar::waitingWords() const {
    const Progress* progress = m_job.progress();
    if (progress == nullptr || progress->fraction() == 0)
        return "Waiting for rows from " + m_originWords + "…";
    return QString("Reading from %1. %2: %3%")
        .arg(m_originWords, progress->stage(), QString::number(qFloor(100 * progress->fraction())));
}

void LiveBar::mapTags() {
    StudyContent content = m_study.document().content();
    content.import = m_import.value_or(content.import);
    m_opener.finish({.asks = true, .loaded = {content, m_data}});
}

} // namespace shadowpair
