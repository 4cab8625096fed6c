#include "ui/live/live_bar.h"

#include "ui/common/layouts.h"
#include "ui/common/qt_text.h"
#include "ui/frame/opener.h"
#include "ui/import/remembered_import.h"

#include <QFileInfo>
#include <QPushButton>

namespace shadowpair {
namespace {

/// A last interval older than this many steps no longer says what the controller is doing.
constexpr int stepsUntilStale = 3;

} // namespace

struct LiveBar::Polled {
    Import import;
    LiveHistory::Update update;
    std::optional<Review> review;
    std::string refusal; ///< why the rows make no history
};

LiveBar::LiveBar(Study& study, Opener& opener)
    : Notice("live", Tone::Information),
      m_study(study),
      m_opener(opener),
      m_resume(button("resumeLive", "Back to now", [&study] { study.setCursor(study.history()->size() - 1); })),
      m_map(button("mapLiveTags", "Settle the import…", [this] { mapTags(); })) {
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
    connect(&m_writer, &Job::failed, &study, &Study::problem);
    connect(&study, &Study::changed, this, [this] {
        if (!m_study.isOpen() || (m_shownTags && !m_study.data().tags))
            stop();
        describe();
    });
    connect(&opener, &Opener::opened, this, [this](const Opening& opening) {
        if (opening.replacesStudy || (opening.opened.review && !opening.paths.isEmpty()))
            stop();
    });
}

void LiveBar::follow(const Origin& origin, Reading reading) {
    const auto* files = std::get_if<FollowedFiles>(&origin);
    m_job.cancel();
    m_live = std::make_shared<LiveHistory>(origin);
    m_reading = reading;
    m_originWords = files != nullptr ? QFileInfo(qt(files->path)).fileName() : "the database";
    m_files =
        files != nullptr && QFileInfo(qt(files->path)).isFile() ? std::vector{files->path} : std::vector<std::string>();
    m_tags = m_shownTags = nullptr;
    m_trouble.clear();
    m_unusable = false;
    m_timer.start(files != nullptr ? 1000 : 10'000);
    m_clock.start();
    poll();
    describe();
}

void LiveBar::stop() {
    m_writer.cancel();
    if (!std::exchange(m_live, nullptr))
        return;
    m_job.cancel();
    m_timer.stop();
    m_clock.stop();
    m_tags = m_shownTags = nullptr;
    say({});
    m_study.setStale(false);
}

void LiveBar::poll() {
    if (!m_live || m_job.running())
        return;
    StudyContent content = m_study.content();
    const Import before = content.import;
    if (before == Import())
        content.import = rememberedImport(content.controller).value_or(before);
    m_job.start(
        [live = m_live, content, shown = m_shownTags](Progress& progress) {
            Polled polled{content.import, live->poll(content.import.reading, content.controller, progress)};
            try {
                if (polled.update.tags && (polled.update.grew || polled.update.tags != shown))
                    polled.review = live->review(content, progress);
            } catch (const InputError& error) {
                polled.refusal = error.what();
            }
            return polled;
        },
        [this, before](const Polled& polled) {
            if (m_study.content().import == before)
                take(polled);
        });
}

void LiveBar::take(const Polled& polled) {
    m_tags = polled.update.tags;
    m_files = polled.update.files.empty() ? m_files : polled.update.files;
    m_unusable = !polled.refusal.empty();
    m_trouble = qt(m_unusable ? polled.refusal : polled.update.trouble);
    if (polled.review) {
        const bool first = !std::exchange(m_shownTags, m_tags);
        const bool atEnd = m_study.history() == nullptr || m_study.cursor() + 1 == m_study.history()->size();
        m_study.setHistory({m_files, m_tags}, polled.import, *polled.review, !first);
        if (atEnd && m_study.history() != nullptr)
            m_study.setCursor(m_study.history()->size() - 1);
        if (m_reading == Reading::Once)
            stop();
    }
    describe();
}

void LiveBar::describe() {
    if (!m_live)
        return;
    const History* history = m_shownTags ? m_study.history() : nullptr;
    const bool paused = history != nullptr && m_study.cursor() + 1 < history->size();
    m_resume->setVisible(paused);
    m_map->setVisible(m_unusable && (m_tags || !m_files.empty()));
    if (history == nullptr) {
        say(m_trouble.isEmpty() ? "Waiting for rows from " + m_originWords + "…" : m_trouble,
            m_trouble.isEmpty() ? Tone::Information : Tone::Problem);
        return;
    }
    const Time age = ageOfLastInterval(*history);
    const bool stale = age > stepsUntilStale * history->step + oneSecond * m_timer.interval() / 1000;
    QString words =
        age < -history->step
            ? "the last interval is stamped " + qt(durationWords(-age)) + " ahead of this computer's clock."
            : "the last interval is " + qt(durationWords(floorTo(std::max<Time>(0, age), oneSecond))) + " old.";
    words = (stale ? "Stale: " : (paused ? "Paused: " : "Live: ")) + words +
            (stale ? " The dots are not current." : "") + " Following " + m_originWords + ". " + m_trouble;
    say(words.trimmed(), stale ? Tone::Problem : (paused || !m_trouble.isEmpty() ? Tone::Caution : Tone::Information));
    m_study.setStale(stale && !paused);
}

void LiveBar::mapTags() {
    m_opener.finish({.asks = true, .opened = {m_study.content(), {m_files, m_tags}}});
}

} // namespace shadowpair
