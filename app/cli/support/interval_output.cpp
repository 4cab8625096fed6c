#include "app/cli/support/interval_output.h"

#include "app/cli/support/text_output.h"
#include "core/controller/costs.h"
#include "core/pairing/scaling.h"
#include "core/present/common/words.h"
#include "core/present/explore/blocker_words.h"
#include "core/present/explore/interval_tables.h"
#include "core/present/review/cautions.h"
#include "core/present/review/comparison_words.h"

#include <fmt/format.h>
#include <tuple>

namespace shadowpair::cli {
namespace {

/// Sorts the blockers by the relief that is printed beside each, and then CVs before MVs.
std::vector<Blocker> blockersByRelief(const Snapshot& snapshot, const GiveUp& lost) {
    std::vector<Blocker> blockers = blockersOf(snapshot, lost);
    std::ranges::stable_sort(blockers, {}, [](const Blocker& each) {
        return std::tuple(-each.relief, each.variable.kind == Kind::Mv, each.variable.index);
    });
    return blockers;
}

/// One interval as JSON and as text. An unresolved record has no prices, and an unbounded interval has nothing but its
/// status.
class ExplanationView {
public:
    explicit ExplanationView(const Snapshot& snapshot)
        : m_snapshot(snapshot),
          m_controller(snapshot.controller),
          m_answer(snapshot.explanation),
          m_pairing(m_answer.pairing),
          m_priced(m_answer.answered() && m_answer.resolved()) {}

    Json json() const {
        Json givenUp = Json::list();
        for (const GiveUp& limit : m_answer.givenUp)
            givenUp.add(Json::object({{"cv", m_controller.variable(limit.variable()).name},
                                      {"side", sideName(limit.side)},
                                      {"amount", limit.amount},
                                      {"rank", limit.rank},
                                      {"penalty", penaltyOf(m_controller, limit.variable(), limit.side)},
                                      {"blockers", blockersJson(limit)}}));
        Json matrices = Json::object();
        for (const present::PairingMatrix& matrix : present::pairingMatrices)
            matrices.add(matrix.key, rowsJson(m_pairing.*matrix.cells));
        return Json::object({{"status", statusName(m_answer.status)},
                             {"objective", m_answer.answered() ? m_answer.objective : unknown},
                             {"total_penalty", m_priced ? m_pairing.assignment.total() : unknown},
                             {"degenerate", m_answer.degenerate()},
                             {"condition", m_answer.condition},
                             {"mvs", mvsJson()},
                             {"cvs", cvsJson()},
                             {"given_up", givenUp},
                             {"active", Json::object({{"mvs", Json::list(names(Kind::Mv, m_pairing.mvs))},
                                                      {"cvs", Json::list(names(Kind::Cv, m_pairing.cvs))}})},
                             {"matrices", matrices},
                             {"pairs", pairsJson()},
                             {"normalise", normalisationName(m_controller.normalisation)},
                             {"scaling_shifts", shiftsJson()},
                             {"unbounded_mvs", Json::list(names(Kind::Mv, m_answer.runaways))}});
    }

    std::string text(bool withMatrices) const {
        std::string text =
            fmt::format("Status: {}{}", statusName(m_answer.status), m_answer.degenerate() ? ", degenerate" : "");
        if (!m_answer.answered())
            return text + fmt::format(". Nothing stops {}.\n", printable(listed(names(Kind::Mv, m_answer.runaways))));
        text +=
            fmt::format(". LP objective: {}.", printable(withUnit(m_answer.objective, m_controller.currency, digits)));
        if (m_priced)
            text += fmt::format(" Total penalty: {}.", formatNumber(m_pairing.assignment.total()));
        text += "\n" + alignedTable("", present::mvTable(m_snapshot, digits)) +
                alignedTable("", present::cvTable(m_snapshot, digits)) + pairsText() + giveUpsText();
        if (withMatrices)
            for (const present::PairingMatrix& matrix : present::pairingMatrices)
                text += alignedTable(matrix.title, present::matrixTable(m_snapshot, matrix, digits));
        return text;
    }

private:
    static constexpr int digits = 5;

    const std::string& cvName(int cv) const { return m_controller.cvs[cv].name; }

    std::vector<std::string> names(Kind kind, const std::vector<int>& indices) const {
        std::vector<std::string> all(indices.size());
        std::ranges::transform(indices, all.begin(), [&](int i) { return m_controller.variable({kind, i}).name; });
        return all;
    }

    static Json rowsJson(const Matrix& matrix) {
        Json rows = Json::list();
        for (int row = 0; row < matrix.rows(); ++row) {
            Json cells = Json::list();
            for (int column = 0; column < matrix.columns(); ++column)
                cells.add(matrix(row, column));
            rows.add(std::move(cells));
        }
        return rows;
    }

    Json mvsJson() const {
        Json mvs = Json::list();
        for (int mv = 0; m_answer.answered() && mv < count(m_controller.mvs); ++mv)
            mvs.add(Json::object({{"name", m_controller.mvs[mv].name},
                                  {"move", m_answer.moves[mv]},
                                  {"target", m_answer.mvTargets[mv]},
                                  {"label", labelText(m_pairing.labels[mv], m_controller)},
                                  {"shadow_price", m_pairing.mvPrices[mv]},
                                  {"held_by_cost_rank", m_pairing.holdingRank({Kind::Mv, mv})}}));
        return mvs;
    }

    Json cvsJson() const {
        Json cvs = Json::list();
        for (int cv = 0; m_answer.answered() && cv < count(m_controller.cvs); ++cv)
            cvs.add(Json::object({{"name", cvName(cv)},
                                  {"target", m_answer.cvTargets[cv]},
                                  {"shadow_price", m_pairing.cvPrices[cv]},
                                  {"held_by_cost_rank", m_pairing.holdingRank({Kind::Cv, cv})}}));
        return cvs;
    }

    Json blockersJson(const GiveUp& lost) const {
        Json blockers = Json::list();
        for (const Blocker& blocker : blockersByRelief(m_snapshot, lost))
            blockers.add(Json::object({{"name", m_controller.variable(blocker.variable).name},
                                       {"field", blocker.field ? Json(fieldKey(*blocker.field)) : Json()},
                                       {"relief", blocker.relief},
                                       {"text", blockerWords(blocker, m_controller)}}));
        return blockers;
    }

    Json pairsJson() const {
        Json pairs = Json::list();
        for (const Pair& pair : m_answer.pairs)
            pairs.add(Json::object({{"mv", m_controller.mvs[pair.mv].name},
                                    {"cv", cvName(pair.cv)},
                                    {"side", sideName(pair.side)},
                                    {"penalty", pair.penalty},
                                    {"margin", pair.margin},
                                    {"held_by", pair.bindingRank},
                                    {"preference", preferenceWords(pair.preference)}}));
        return pairs;
    }

    Json shiftsJson() const {
        Json shifts = Json::list();
        for (const ScalingShift& shift : m_shifts) {
            Json entry = Json::object({{"cv", cvName(shift.cv)}});
            for (int each = 0; each < count(shift.mvs); ++each)
                entry.add(std::string(normalisationName(allNormalisations[each])),
                          m_controller.mvs[shift.mvs[each]].name);
            shifts.add(std::move(entry));
        }
        return shifts;
    }

    std::string pairsText() const {
        std::string text = alignedTable("Pairs", present::pairsTable(m_snapshot));
        for (const Pair& pair : m_answer.pairs)
            for (const Doubt& doubt : doubtsAbout(pair, m_controller))
                text += printable(doubt.sentence) + "\n";
        for (const ScalingShift& shift : m_shifts)
            text += fmt::format("With the scaling, {}.\n", printable(shiftWords(shift, m_controller)));
        return text;
    }

    std::string giveUpsText() const {
        std::string text = alignedTable("Given up", present::giveUpsTable(m_snapshot, digits));
        for (const GiveUp& limit : m_answer.givenUp) {
            present::Table blockers{
                {"In the way of " + labelText(limit.label(), m_controller), "Relief per unit that it is relaxed"}};
            for (const Blocker& blocker : blockersByRelief(m_snapshot, limit))
                blockers.rows.push_back(
                    {blockerWords(blocker, m_controller), present::numberCell(blocker.relief, digits)});
            text += alignedTable("", blockers);
        }
        return text;
    }

    const Snapshot& m_snapshot;
    const Controller& m_controller;
    const Explanation& m_answer;
    const Pairing& m_pairing;
    bool m_priced;
    std::vector<ScalingShift> m_shifts = shiftsWithScaling(m_pairing);
};

} // namespace

Answer intervalAnswer(const Snapshot& snapshot, const Console& console, bool withMatrices) {
    const ExplanationView view(snapshot);
    return console.printsJson ? Answer{.json = view.json()} : Answer{.text = view.text(withMatrices)};
}

void addComparison(const IntervalComparison& both, Answer& answer) {
    const Controller& controller = both.with.controller;
    const Explanation& settled = both.settledWith().explanation;
    Json targets = Json::list();
    present::Table rows{{"MV", "Constraint", "Target", "Unit"}};
    for (int mv = 0; settled.answered() && mv < count(controller.mvs); ++mv) {
        const std::string label = labelText(settled.pairing.labels[mv], controller);
        const std::string target = formatNumber(settled.mvTargets[mv], 5);
        targets.add(
            Json::object({{"name", controller.mvs[mv].name}, {"target", settled.mvTargets[mv]}, {"label", label}}));
        if (target != formatNumber(both.with.explanation.mvTargets[mv], 5))
            rows.rows.push_back({controller.mvs[mv].name, label, present::numberCell(settled.mvTargets[mv], 5),
                                 controller.mvs[mv].unit});
    }
    answer.json.add("objective_change", both.change.stepped)
        .add("settled_objective_change", both.change.settled)
        .add("settled_unbounded", both.change.unbounded)
        .add("settled_mvs", targets);
    if (const std::string words = objectiveChangeWords(both.change, controller.currency); !words.empty())
        answer.text += alignedTable("Targets that differ once settled", rows) +
                       fmt::format("\nAgainst the same interval without --set: {}\n", printable(words));
}

} // namespace shadowpair::cli
