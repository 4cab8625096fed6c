#include "ui/lessons/glossary.h"

#include "ui/common/layouts.h"
#include "ui/pages/matrix_views.h"

namespace shadowpair {

QTextBrowser* makeGlossary() {
    QString html;
    const auto define = [&](const QString& term, const QString& meaning) {
        html += "<p><b>" + typeset(term) + "</b><br>" + typeset(meaning) + "</p>";
    };
    define("MV, CV, FF", "The controller moves manipulated variables (MVs) to keep controlled variables (CVs) within "
                         "their limits. A feedforward (FF) is a disturbance that it measures but can't move.");
    define("Prediction, target", "Where a CV settles if no MV moves, and where the LP sends a variable.");
    define("Active limit", "A limit that the optimum rests against. There are as many active CV limits as free MVs.");
    define("Shadow price, λ and μ",
           "The change in cost if an active limit rises by one unit: λ for a CV's limit, and μ for an MV's.");
    define("Constraint, pairing",
           "What an MV is doing. dP-HI: it holds the CV dP at its high limit; LO is low and SP a setpoint. "
           "MV-HI, MV-LO: at its own limit. MV-FIXED: clamped. "
           "MV-STEP: stopped by its step limit. MV-HOLD: at rest. OOS: out of service. UNRESOLVED: the "
           "record doesn't tell.");
    define("Constraints of a site's settings",
           "MV-ET: on its external target. MV-WOUND: the loop below it is wound up. dP-ET, dP-STEP: it holds dP on its "
           "external target, or at its step limit.");
    define("Engineering limit", "The operator's limits are clamped into the engineering ones.");
    define("External target, ET", "A value that an MV or CV should keep, within a range. It is ranked among the CVs' "
                                  "limits, and one that is missed counts as given up.");
    define("Subcontroller", "A group with one switch. While it is off, its variables are out of service.");
    define("S1, S2, S3, S∞", "An MV's three most frequent constraints, and its present one if that is none of them.");
    define("Design intent",
           "The constraints that an MV is designed to be on. Its dot is a green disc with one of them, and a "
           "yellow triangle without.");
    define("Give-up, rank, ECE", "When not all limits can be met, those with the largest ranks are given up. Within a "
                                 "rank, each give-up is weighed in its equal concern error (ECE).");
    for (int kind = 0; kind < matrixKindCount; ++kind) {
        const MatrixTitle title = titleOf(static_cast<MatrixKind>(kind));
        define(title.symbol + ", " + title.words, title.meaning);
    }
    define("Margin, tie, opposing", "The margin is how much the total penalty rises without a pair; at 0 it is a tie. "
                                    "In an opposing pair the MV's cost works against the CV's shadow price.");
    define("Follow, hold",
           "As two MVs move in the Geometry page, each other free MV either follows, to keep holding its "
           "CV, or is held at its target.");
    define("Cost map", "The optimum for each pair of two MVs' costs. Within a cell no target changes.");
    define("Degenerate", "More limits are tight than the optimum needs, or the costs leave a choice. Another "
                         "explanation may be as valid.");
    define("Replay, recorded", "Replay solves each interval's LP again from the history. Recorded takes the targets or "
                               "statuses that the plant's controller wrote.");
    define("Reconciled, doubtful",
           "Reconciled finds the optimum that a rounded or compressed record stands for. An interval is doubtful if no "
           "optimum lies within the record's precision, and then has the pairings of the nearest.");
    define("Model fit, likely mismatch",
           "The share of intervals in which the model reproduces the record. A likely mismatch is a setting "
           "or gain that would explain some of the rest.");
    define("Relative gain, RGA", "A gain with the other loops open, over that gain with them closed. A large one means "
                                 "two MVs that do nearly the same.");
    auto* text = named(new QTextBrowser, "glossary", "Glossary");
    text->setHtml(html);
    return text;
}

} // namespace shadowpair
