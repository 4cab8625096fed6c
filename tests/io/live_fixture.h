#pragma once

#include "core/io/study/examples.h"
#include "core/io/study/simulation_file.h"
#include "core/study/live_history.h"
#include "tests/io/historian_support.h"
#include "tests/support/histories.h"

#include <QDateTime>

#include <future>

namespace shadowpair::test {

/// A synthetic record of the stripper, and the comparison of a followed history with one that is opened whole.
class LiveFixture {
protected:
    /// It ends a little before now, with an incident that changes the pairings.
    void record(int minutes) {
        m_content.controller = loadExample("stripper", m_progress).controller;
        const std::string script = m_scratch.write("script.json", R"({"format": "shadowpair-script", "version": 1,
            "incidents": [{"at_hours": 0.5, "for_hours": 0.5, "set": "Steam.high=9"},
                          {"at_hours": 0.6, "for_hours": 0.3, "disturb": "Bottoms RVP", "by": 30}]})");
        const Time start = floorTo(QDateTime::currentMSecsSinceEpoch(), oneMinute) - (minutes + 2) * oneMinute;
        writeSimulation(m_content.controller, {minutes / 1440.0, 1, script, start}, m_scratch.path("all.csv"),
                        m_progress);
        m_rows = splitTable(readBytes(m_scratch.path("all.csv")), ',');
    }

    std::string header(bool isLong) const { return isLong ? "tag,time,value\n" : joined(m_rows[0], ",") + "\n"; }
    /// Rows count from 1. A long file has only the samples that differ from the last.
    std::string lines(bool isLong, int first, int end) const {
        std::string text;
        for (int row = first; row < end; ++row) {
            text += isLong ? "" : joined(m_rows[row], ",") + "\n";
            for (int column = 1; isLong && column < count(m_rows[0]); ++column)
                if (m_rows[row][column] != m_rows[row - 1][column])
                    text += joined({m_rows[0][column], m_rows[row][0], m_rows[row][column]}, ",") + "\n";
        }
        return text;
    }

    /// Every sample and answer, as text.
    QString digest(const Review& review) const {
        const Run& run = *review.actual;
        const History& history = *run.scenario.history;
        std::string text =
            fmt::format("{} edits, {} agreed\n", review.edits.size(), review.agreement.value_or(Agreement()).agreed);
        for (int mv = 0; mv < count(run.whole.mvs); ++mv)
            for (const LabelCount& entry : run.whole.mvs[mv])
                text += fmt::format("{} {} {}\n", mv, labelText(entry.label, m_content.controller), entry.count);
        for (const CvTally& cv : run.whole.cvs)
            text += fmt::format("{} {} {:.6g}\n", cv.constrained, cv.aboveHigh, cv.meanPrice);
        for (int interval = 0; interval < history.size(); ++interval) {
            text += fmt::format("\n{} {:.5f}", history.clock.iso(history.time(interval)),
                                run.analysis.objectives[interval] + 1000);
            for (const Label label : run.analysis.outcomeAt(interval).labels)
                text += fmt::format(" #{}", label.code());
            for (const Channel& channel : history.channels)
                text += fmt::format(" {}", channel.samples[interval]);
        }
        return QString::fromStdString(text);
    }
    QString digest(const TagSet& tags) {
        const Controller& model = m_content.controller;
        const auto history = std::make_shared<History>(bindHistory(tags, model, m_content.import.map, m_progress));
        return digest(reviewHistory(model, history, m_content.source, m_progress));
    }
    QString whole(const std::string& text) { return digest(tagsFrom(text, m_content.import.reading)); }
    QString followed(LiveHistory& live) { return digest(live.evaluate(m_content, m_progress).review); }
    /// Each on a thread of its own, as from a pool.
    LiveHistory::Update poll(LiveHistory& live) {
        return std::async(std::launch::async,
                          [&] { return live.poll(m_content.import.reading, m_content.controller, m_progress); })
            .get();
    }

    HistorianFolder m_scratch;
    Progress m_progress{1};
    StudyContent m_content;
    TextTable m_rows;
};

} // namespace shadowpair::test
