#include "core/analysis/findings.h"

#include "core/controller/revisions.h"
#include "core/history/schedule.h"
#include "core/history/snapshot.h"

namespace shadowpair {
namespace {

using LabelTest = std::function<bool(Label)>;

enum class Adjoining : std::uint8_t { Apart, Joined };

/// Sums the wanted episodes within the period. If those that adjoin are joined, the longest may have several labels.
Finding sumEpisodes(std::span<const Episode> episodes, Period period, Adjoining adjoining, const LabelTest& wanted) {
    Finding finding;
    Episode stretch;
    std::map<Label, int> lengths; // within the stretch
    for (const Episode& episode : episodes) {
        const Period part{episode.period.first, std::min(episode.period.end, period.end)};
        if (part.length() <= 0 || !wanted(episode.label))
            continue;
        const int within = std::max(0, overlap(part, period).length());
        finding.intervals += within;
        if (adjoining == Adjoining::Apart || part.first != stretch.period.end) {
            stretch.period.first = part.first;
            lengths.clear();
        }
        stretch.period.end = part.end;
        if (within == 0)
            continue;
        lengths[episode.label] += within;
        if (lengths.size() == 1 || lengths.at(episode.label) > lengths.at(stretch.label))
            stretch.label = episode.label;
        if (overlap(stretch.period, period).length() > std::max(0, overlap(finding.longest.period, period).length())) {
            finding.longest = stretch;
            finding.mixed = lengths.size() > 1;
        }
    }
    return finding;
}

/// Returns an MV's episodes, but for the revisions that lack it or have it as a feedforward.
std::vector<Episode> episodesWhilePresent(const Run& run, int mv) {
    const Controller& model = run.scenario.model;
    std::vector<Episode> present;
    for (int revision = 0; const Period period : periodsOfRevisions(*run.scenario.history, model)) {
        if (onFileIn(model, revision++).mvs[mv].site.absent)
            continue;
        for (Episode episode : run.episodes.mvs[mv]) {
            episode.period = overlap(episode.period, period);
            if (episode.period.length() <= 0)
                continue;
            if (!present.empty() && present.back().label == episode.label &&
                present.back().period.end == episode.period.first)
                present.back().period.end = episode.period.end;
            else
                present.push_back(episode);
        }
    }
    return present;
}

bool isOffIntent(Label label, int mv, const Controller& model) {
    return label.state() != MvState::Unresolved && intentOf(label, mv, model) == Intent::NotIdeal;
}

/// Returns whether the MV would have had another label without the edit. Without a replay, only its own settings are
/// blamed.
bool tookOffIntent(const Review& review, const Event& edit, int mv) {
    const Scenario& actual = review.actual->scenario;
    if (!actual.reconciliation && !review.sources.replay)
        return edit.variable() == VariableRef{Kind::Mv, mv};
    Solver solver;
    const Scenario replay = replayOf(actual);
    const Snapshot with = takeSnapshot(replay, edit.interval, solver);
    const Snapshot without =
        takeSnapshot(withCase(replay, {{changeToSample(edit.signal, edit.before)}}), edit.interval, solver);
    return with.answered() && without.answered() &&
           with.explanation.pairing.labels[mv] != without.explanation.pairing.labels[mv];
}

/// An MV that swaps one wrong label for another is off its intent throughout.
Finding offIntentOf(const Review& review, int mv, Period period) {
    const Run& run = *review.actual;
    Finding finding = sumEpisodes(episodesWhilePresent(run, mv), period, Adjoining::Joined,
                                  [&](Label label) { return isOffIntent(label, mv, run.scenario.model); });
    finding.mv = mv;
    for (const Event& edit : std::ranges::equal_range(review.edits, finding.longest.period.first, {}, &Event::interval))
        if (finding.intervals > 0 && tookOffIntent(review, edit, mv))
            finding.edits.push_back(edit);
    return finding;
}

/// Returns whether a setting can put an MV in this state.
bool canCause(Field field, MvState state) {
    if (state == MvState::OutOfService || state == MvState::Wound)
        return field == (state == MvState::Wound ? Field::Blocked : Field::InService);
    return ((field == Field::Low || field == Field::EngineeringLow) && state != MvState::AtHigh) ||
           ((field == Field::High || field == Field::EngineeringHigh) && state != MvState::AtLow);
}

Finding clampOf(const Review& review, int mv, Period period) {
    const Controller& model = review.actual->scenario.model;
    Finding finding = sumEpisodes(episodesWhilePresent(*review.actual, mv), period, Adjoining::Apart, [&](Label label) {
        const MvState state = label.state();
        const bool stopped = state == MvState::Fixed || state == MvState::OutOfService || state == MvState::Wound;
        return model.mvs[mv].ideal.empty() ? stopped : isOffIntent(label, mv, model) && (stopped || label.atOwnLimit());
    });
    finding.mv = mv;
    for (const Event& edit : review.edits)
        if (edit.variable() == VariableRef{Kind::Mv, mv} && edit.interval <= finding.longest.period.first &&
            canCause(edit.signal.field, finding.longest.label.state()))
            finding.edits = {edit};
    return finding;
}

} // namespace

Findings findingsOf(const Review& review, Period period, int shortestClamp) {
    const Run& run = *review.actual;
    const auto add = [&](std::vector<Finding>& list, Finding finding) {
        if (finding.intervals == 0)
            return;
        for (const Period doubtful : run.episodes.doubtful)
            finding.doubtful += std::max(0, overlap(doubtful, finding.longest.period).length());
        const auto place = std::ranges::upper_bound(list, finding.intervals, std::greater(), &Finding::intervals);
        list.insert(place, std::move(finding));
    };
    Findings findings;
    for (int mv = 0; mv < count(run.scenario.model.mvs); ++mv) {
        add(findings.offIntent, offIntentOf(review, mv, period));
        add(findings.clamps, clampOf(review, mv, period));
    }
    std::erase_if(findings.clamps, [&](const Finding& clamp) {
        const MvState state = clamp.longest.label.state();
        return (state == MvState::AtLow || state == MvState::AtHigh) && clamp.longest.period.length() < shortestClamp;
    });
    // An MV that was pushed to an untouched limit is more often an effect than a cause.
    std::ranges::stable_partition(findings.clamps, [](const Finding& clamp) { return !clamp.edits.empty(); });
    for (const Label limit : run.whole.givenUp())
        for (const std::vector<Episode>& ofVariable : run.episodes.giveUps)
            add(findings.giveUps,
                sumEpisodes(ofVariable, period, Adjoining::Apart, [&](Label label) { return label == limit; }));
    return findings;
}

} // namespace shadowpair
