#include "core/present/cautions.h"
#include "core/present/words.h"
#include "core/report/sections.h"

#include <fmt/format.h>

#include <map>

namespace shadowpair::report {
namespace {

/// Some of one variable's episodes, within the period.
struct Finding {
    int index = 0;
    int intervals = 0;
    Episode longest;
    bool mixed = false; ///< `longest` is several episodes in a row, and has their commonest label
};

template <typename Wanted>
void addFinding(std::vector<Finding>& findings, int index, const std::vector<Episode>& episodes, Period period,
                Wanted wanted) {
    Finding finding{index};
    for (const Episode& episode : episodes)
        if (const Period part = overlap(episode.period, period); part.length() > 0 && wanted(episode.label)) {
            finding.intervals += part.length();
            if (part.length() > finding.longest.period.length())
                finding.longest = {part, episode.label};
        }
    if (finding.intervals > 0)
        findings.insert(std::ranges::upper_bound(findings, finding.intervals, std::greater(), &Finding::intervals),
                        finding);
}

/// Makes the longest unbroken run of wanted episodes the finding's longest, since an MV that swaps one wrong label for
/// another is off its intent throughout.
template <typename Wanted>
void joinEpisodes(Finding& finding, const std::vector<Episode>& episodes, Period period, Wanted wanted) {
    Period run;
    std::map<int, int> lengths; // by label code
    Label commonest;
    for (const Episode& episode : episodes) {
        const Period part = overlap(episode.period, period);
        if (part.length() <= 0 || !wanted(episode.label))
            continue;
        if (part.first != run.end) {
            run.first = part.first;
            lengths.clear();
        }
        run.end = part.end;
        lengths[episode.label.code()] += part.length();
        if (lengths.size() == 1 || lengths.at(episode.label.code()) > lengths.at(commonest.code()))
            commonest = episode.label;
        if (run.length() > finding.longest.period.length()) {
            finding.longest = {run, commonest};
            finding.mixed = lengths.size() > 1;
        }
    }
}

/// Whether a setting can put an MV in this state.
bool canHold(Role role, MvState state) {
    if (state == MvState::OutOfService || state == MvState::Wound)
        return role == (state == MvState::Wound ? Role::Blocked : Role::InService);
    return ((role == Role::Low || role == Role::EngineeringLow) && state != MvState::AtHigh) ||
           ((role == Role::High || role == Role::EngineeringHigh) && state != MvState::AtLow);
}

class Findings {
public:
    explicit Findings(const Scope& scope) : m_scope(scope), m_model(scope.model) {
        const Episodes& episodes = scope.run.episodes;
        for (int mv = 0; mv < count(m_model.mvs); ++mv) {
            const auto off = [&](Label label) {
                return label.state() != MvState::Unresolved && intentOf(label, mv, m_model) == Intent::NotIdeal;
            };
            addFinding(m_offIntent, mv, episodes.mvs[mv], scope.period, off);
            if (const auto found = std::ranges::find(m_offIntent, mv, &Finding::index); found != m_offIntent.end())
                joinEpisodes(*found, episodes.mvs[mv], scope.period, off);
            addFinding(m_clamps, mv, episodes.mvs[mv], scope.period, [&](Label label) {
                const bool stopped = label.state() == MvState::Fixed || label.state() == MvState::OutOfService ||
                                     label.state() == MvState::Wound;
                return m_model.mvs[mv].ideal.empty() ? stopped : off(label) && (stopped || label.atOwnLimit());
            });
        }
        // Touching a limit for a moment is no clamp.
        std::erase_if(m_clamps, [&](const Finding& finding) {
            const MvState state = finding.longest.label.state();
            return (state == MvState::AtLow || state == MvState::AtHigh) &&
                   finding.longest.period.length() < scope.input.shortestEvent;
        });
        for (const Label limit : scope.counts.givenUp())
            for (const std::vector<Episode>& ofVariable : episodes.giveUps)
                addFinding(m_giveUps, limit.variable().index, ofVariable, scope.period,
                           [&](Label label) { return label == limit; });
    }

    std::vector<Section> sections(Progress& progress) {
        m_summary.say(lead(), Style::Lead);
        tellOffIntent();
        tellClamps();
        tellEdits();
        tellGiveUps(progress);
        if (const auto cautions = periodCautions(m_scope.counts, m_scope.run.scenario, Mention::Everything);
            !cautions.empty())
            m_summary.say(joined(cautions, " ") + " See Data quality.", Style::Note);
        m_summary.say(
            "An MV is something that the controller moves, and a CV something that it keeps within limits. A limit is "
            "given up when no move can meet it along with the more important ones. Shares are of the analysed "
            "intervals.",
            Style::Note);
        return m_details.blocks.empty() ? std::vector{m_summary} : std::vector{m_summary, m_details};
    }

private:
    static constexpr int mostInSummary = 3;

    double percent(const Finding& finding) const { return m_scope.counts.percent(finding.intervals); }
    std::string longest(const Finding& finding) const {
        const Period episode = finding.longest.period;
        int doubtful = 0;
        for (const Period period : m_scope.run.episodes.doubtful)
            doubtful += std::max(0, overlap(period, episode).length());
        return m_scope.episodeWords(episode) +
               (doubtful > 0 ? fmt::format(" ({} of it doubtful)", formatPercent(100.0 * doubtful / episode.length()))
                             : "");
    }

    void summarise(const char* heading, std::vector<std::string> sentences) {
        const int all = count(sentences);
        if (all == 0)
            return;
        m_summary.say(all > mostInSummary ? fmt::format("{}: the first {} of {}", heading, mostInSummary, all)
                                          : heading,
                      Style::Heading);
        sentences.resize(std::min(all, mostInSummary));
        m_summary.list(sentences);
    }

    std::string lead() const {
        const Tally& counts = m_scope.counts;
        if (counts.analysed == 0)
            return "No interval of this period could be analysed.";
        const auto intended = std::ranges::count_if(m_model.mvs, [](const Mv& mv) { return !mv.ideal.empty(); });
        std::string text = intended == 0 ? "No design intent is set, so the pairings are not judged."
                           : m_offIntent.empty()
                               ? "No MV was seen to leave its design intent."
                               : fmt::format("{} of the {} with a design intent left it at some time.",
                                             m_offIntent.size(), counted(intended, "MV"));
        text += m_clamps.empty() ? " No MV was clamped."
                                 : fmt::format(" {} {} clamped, out of service or at an unintended limit.",
                                               counted(count(m_clamps), "MV"), m_clamps.size() == 1 ? "was" : "were");
        return text + (m_giveUps.empty() ? " No limit was given up."
                                         : fmt::format(" The controller was giving up a limit {} of the time.",
                                                       formatPercent(counts.percent(counts.relaxed))));
    }

    void tellOffIntent() {
        Table table{{"MV", "Intent", "Off intent", "Longest episode", "Then it was", "Edits as it began"}};
        std::vector<std::string> sentences;
        for (const Finding& finding : m_offIntent) {
            const Mv& mv = m_model.mvs[finding.index];
            const std::string edits = editsAt(finding.longest.period.first);
            table.rows.push_back({mv.name, joined(mv.ideal, " or "), shareCell(percent(finding)), longest(finding),
                                  labelText(finding.longest.label, m_model) + (finding.mixed ? " and others" : ""),
                                  edits});
            sentences.push_back(
                fmt::format("{} was off its intent {} of the time. In its longest episode, {}, it {}.{}", described(mv),
                            formatPercent(percent(finding)), longest(finding),
                            pastWords(finding.longest.label) + (finding.mixed ? " more than anything else" : ""),
                            edits.empty() ? "" : " That began with an edit: " + edits + "."));
        }
        summarise("MVs off their intent", sentences);
        m_details.tabulate("MVs off their intent", std::move(table));
    }

    static std::string described(const Variable& variable) {
        return variable.description.empty() ? variable.name
                                            : fmt::format("{} ({})", variable.name, variable.description);
    }

    std::string pastWords(Label label) const { return labelWords(label, m_model, Tense::Past); }

    std::string editsAt(int interval) const {
        std::vector<std::string> words;
        for (const Event& edit : std::ranges::equal_range(m_scope.review.edits, interval, {}, &Event::interval))
            words.push_back(eventWords(edit, m_model));
        return listed(words, 3);
    }

    /// The last edit, before the episode, of the setting that held the MV.
    std::string editBehind(const Finding& finding) const {
        const MvState state = finding.longest.label.state();
        std::string words;
        for (const Event& edit : m_scope.review.edits) {
            if (canHold(edit.signal.role, state) && edit.variable() == VariableRef{Kind::Mv, finding.index} &&
                edit.interval <= finding.longest.period.first)
                words = fmt::format("{} on {}", eventWords(edit, m_model), m_scope.history.timeWords(edit.interval));
        }
        return words;
    }

    void tellClamps() {
        // An MV that was pushed to an untouched limit is more often an effect than a cause.
        std::ranges::stable_partition(m_clamps, [&](const Finding& finding) { return !editBehind(finding).empty(); });
        Table table{{"MV", "No room", "Longest episode", "Then it was", "Last edit before it"}};
        std::vector<std::string> sentences;
        for (const Finding& finding : m_clamps) {
            const Mv& mv = m_model.mvs[finding.index];
            const std::string edit = editBehind(finding);
            table.rows.push_back({mv.name, shareCell(percent(finding)), longest(finding),
                                  labelText(finding.longest.label, m_model),
                                  edit.empty() ? "none to that limit or switch" : edit});
            sentences.push_back(fmt::format("{} had no room {} of the time. It {} for {}.{}", mv.name,
                                            formatPercent(percent(finding)), pastWords(finding.longest.label),
                                            longest(finding),
                                            edit.empty() ? "" : " Last edit before that: " + edit + "."));
        }
        summarise("Clamps", sentences);
        m_details.tabulate("Clamps: equal limits, wound up, out of service, or at an unintended limit",
                           std::move(table));
    }

    void tellEdits() {
        std::vector<Event> edits = m_scope.review.edits;
        std::erase_if(edits, [&](const Event& edit) { return !m_scope.period.contains(edit.interval); });
        std::vector<std::string> sentences;
        for (const Event& edit : edits)
            sentences.push_back(
                fmt::format("{}: {}.", m_scope.history.timeWords(edit.interval), eventWords(edit, m_model)));
        summarise("Edits", sentences);
    }

    void tellGiveUps(Progress& progress) {
        Table table{
            {"Limit", "Given up", "Longest episode", "Missed by, midway", "Unit", "In the way, midway through it"}};
        std::vector<std::string> sentences;
        Solver solver;
        for (const Finding& finding : m_giveUps) {
            progress.check();
            const auto& [period, label] = finding.longest;
            const Variable& variable = m_model.variable(label.variable());
            const Snapshot snapshot = takeSnapshot(m_scope.run.scenario, period.first + period.length() / 2, solver);
            const auto lost = std::ranges::find(snapshot.explanation.givenUp, label, &GiveUp::label);
            const bool known = lost != snapshot.explanation.givenUp.end();
            const std::string blockers = known ? blockerWords(snapshot, *lost) : "not known";
            table.rows.push_back({labelText(label, m_model), shareCell(percent(finding)), longest(finding),
                                  numberCell(known ? lost->amount : unknown), variable.unit, blockers});
            sentences.push_back(
                fmt::format("The {} of {} was given up {} of the time, longest for {}. In the way then: {}.",
                            sideWords(label.side()), described(variable), formatPercent(percent(finding)),
                            longest(finding), blockers));
        }
        summarise("Limits given up", sentences);
        m_details.tabulate("Limits given up", std::move(table));
    }

    const Scope& m_scope;
    const Controller& m_model;
    std::vector<Finding> m_offIntent; ///< most frequent first, as are the next two
    std::vector<Finding> m_clamps;
    std::vector<Finding> m_giveUps;
    Section m_summary{"Summary for the engineer", "Summary"};
    Section m_details{"Findings in full", "Findings"};
};

} // namespace

std::vector<Section> findingsSections(const Scope& scope, Progress& progress) {
    return Findings(scope).sections(progress);
}

} // namespace shadowpair::report
