#include "core/present/explore/interval_tables.h"

#include "core/controller/limits.h"
#include "core/present/common/words.h"
#include "core/present/review/cautions.h"

#include <fmt/format.h>

namespace shadowpair::present {

Table mvTable(const Snapshot& snapshot, int digits) {
    const Controller& controller = snapshot.controller;
    const Explanation& explanation = snapshot.explanation;
    Table table{{"MV", "Constraint", "Move", "Target", "Unit", "Shadow price", "Design intent", "Doubts"}};
    for (int mv = 0; mv < count(controller.mvs); ++mv) {
        const Label label = explanation.pairing.labels[mv];
        const Intent intent = intentOf(label, mv, controller);
        const Pair* pair = explanation.pairOfMv(mv);
        const double price =
            pair != nullptr ? explanation.pairing.cvPrices[pair->cv] : explanation.pairing.mvPrices[mv];
        std::vector<std::string> doubts;
        if (pair != nullptr)
            for (const Doubt& doubt : doubtsAbout(*pair, controller))
                doubts.push_back(doubt.word);
        table.rows.push_back(
            {controller.mvs[mv].name, labelText(label, controller), numberCell(explanation.moves[mv], digits),
             numberCell(explanation.mvTargets[mv], digits), controller.mvs[mv].unit, numberCell(price, digits),
             intent == Intent::None ? "" : (intent == Intent::Ideal ? "on" : "off"), joined(doubts, ", ")});
    }
    return table;
}

Table cvTable(const Snapshot& snapshot, int digits) {
    const Controller& controller = snapshot.controller;
    const Explanation& explanation = snapshot.explanation;
    Table table{{"CV", "State", "Low", "Target", "High", "Unit", "Shadow price"}};
    for (int cv = 0; cv < count(controller.cvs); ++cv) {
        const auto limit = [&](Side side) {
            const double value = limitInForce(controller, {Kind::Cv, cv}, side).value;
            return std::isinf(value) ? Cell() : numberCell(value, digits);
        };
        const CvState state = explanation.active.cvs[cv];
        table.rows.push_back({controller.cvs[cv].name, state == CvState::Slack ? "" : cvStateWords(state),
                              limit(Side::Low), numberCell(explanation.cvTargets[cv], digits), limit(Side::High),
                              controller.cvs[cv].unit, numberCell(explanation.pairing.cvPrices[cv], digits)});
    }
    return table;
}

Table pairsTable(const Snapshot& snapshot) {
    const Controller& controller = snapshot.controller;
    Table table{{"Limit", "MV", "Penalty", "Choice", "Margin", "Bound by"}};
    for (const Pair& pair : snapshot.explanation.pairs) {
        Cell margin = !pair.margin ? "forced" : (*pair.margin == 0 ? "tie" : numberCell(*pair.margin));
        std::string boundBy = "economics";
        if (pair.bindingRank)
            boundBy = fmt::format("rank {}", *pair.bindingRank);
        else if (const auto rank = snapshot.explanation.pairing.holdingRank({Kind::Cv, pair.cv}))
            boundBy = fmt::format("cost rank {}", *rank);
        table.rows.push_back({labelText({pair.cv, pair.side}, controller), controller.mvs[pair.mv].name,
                              numberCell(pair.penalty), preferenceWords(pair.preference),
                              pair.byCostRank ? Cell("by cost rank") : margin, boundBy});
    }
    return table;
}

Table giveUpsTable(const Snapshot& snapshot, int digits) {
    Table table{{"Limit", "By", "Unit", "Rank"}};
    for (const GiveUp& lost : snapshot.explanation.givenUp)
        table.rows.push_back({labelText(lost.label(), snapshot.controller), numberCell(lost.amount, digits),
                              snapshot.controller.variable(lost.variable()).unit,
                              lost.rank ? numberCell(*lost.rank) : Cell("penalty")});
    return table;
}

Table matrixTable(const Snapshot& snapshot, const PairingMatrix& which, int digits) {
    const Pairing& pairing = snapshot.explanation.pairing;
    const Matrix& matrix = pairing.*which.cells;
    Table table{.headings = {"MV"}, .matrix = true, .together = true};
    for (const int cv : pairing.cvs)
        table.headings.emplace_back(snapshot.controller.cvs[cv].name);
    for (int row = 0; row < matrix.rows(); ++row) {
        Row& cells = table.rows.emplace_back(1, snapshot.controller.mvs[pairing.mvs[row]].name);
        const Pair* pair = snapshot.explanation.pairOfMv(pairing.mvs[row]);
        for (int column = 0; column < matrix.columns(); ++column)
            cells.emplace_back(numberCell(matrix(row, column), digits)).strong =
                pair != nullptr && pair->cv == pairing.cvs[column];
    }
    return table;
}

} // namespace shadowpair::present
