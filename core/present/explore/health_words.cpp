#include "core/present/explore/health_words.h"

#include <fmt/format.h>

namespace shadowpair {

std::string findingWords(const ModelFinding& finding, const Controller& controller) {
    using enum ModelFinding::Problem;
    const int index = finding.variable.index;
    const std::string& name = controller.variable(finding.variable).name;
    switch (finding.problem) {
    case NoCost: return name + " has no cost, so it moves only when a limit needs it, and its pairs may tie.";
    case NoEffect: return name + " moves no CV.";
    case UnknownIdeal:
        return fmt::format("{} has the design intent {}, which names no constraint.", name,
                           inQuotes(controller.mvs[index].ideal[finding.item]));
    case Unreachable: return name + " is moved by no MV, so nothing can keep it within limits.";
    case NoiseGain: break;
    }
    return fmt::format("{} has a gain of {} on {}, which looks like rounding noise. Make it 0: in a give-up, any gain "
                       "can send an MV to its limit.",
                       name, formatNumber(controller.gains(finding.item, index), 3), controller.cvs[finding.item].name);
}

std::string collinearityWords(const Health& health) {
    return fmt::format(
        "{} of two MVs and two CVs with a relative gain of {} or more{}. While such a block is active, "
        "a small disturbance asks for large moves.",
        counted(health.blockCount, "block"), nearlyCollinear,
        health.blockCount > count(health.blocks) ? fmt::format("; the worst {} are listed", health.blocks.size()) : "");
}

present::Table collinearBlockTable(std::span<const CollinearBlock> blocks, const Controller& controller,
                                   bool overHistory) {
    present::Table table{
        {"MVs", "CVs", "Relative gain",
         present::withTip(overHistory ? "Intervals active" : "Active now", "Both MVs free and both CVs at a limit.")}};
    for (const auto& [mvs, cvs, relativeGain, active] : blocks)
        table.rows.push_back({controller.mvs[mvs[0]].name + ", " + controller.mvs[mvs[1]].name,
                              controller.cvs[cvs[0]].name + ", " + controller.cvs[cvs[1]].name,
                              present::numberCell(relativeGain),
                              overHistory ? present::countCell(active) : present::Cell(active > 0 ? "yes" : "no")});
    return table;
}

present::Table relativeGainTable(const Snapshot& now) {
    const Controller& controller = now.controller;
    const Pairing& pairing = now.explanation.pairing;
    const Matrix gains = relativeGains(controller, now.explanation);
    present::Table table{
        {"MV", "Our pair", "RGA",
         present::withTip("RGA's MV for that CV", "The MV whose relative gain on this CV is nearest to 1.")}};
    for (int column = 0; column < gains.columns(); ++column) {
        const int row = pairing.assignment.rowOfColumn()[column];
        const int mv = pairing.mvs[row];
        const int nearest = rowNearestToOne(gains, column);
        table.rows.push_back({controller.mvs[mv].name, labelText(pairing.labels[mv], controller),
                              present::numberCell(gains(row, column), 3), controller.mvs[pairing.mvs[nearest]].name});
        table.rows.back().front().strong = true;
        table.rows.back().back().muted = nearest == row;
    }
    return table;
}

} // namespace shadowpair
