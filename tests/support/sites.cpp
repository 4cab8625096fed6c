#include "tests/support/sites.h"

#include "core/history/reconciliation.h"

#include <array>

namespace shadowpair::test {
namespace {

double typed(double number, double move) {
    const double grain = std::pow(10.0, std::floor(std::log10(move / 2)));
    return *parseNumber(formatNumber(std::round(number / grain) * grain, 8));
}

double usualMoveAt(const Controller& plant, VariableRef ref) {
    return ref.kind == Kind::Mv ? *plant.mvs[ref.index].typicalMove : *plant.cvs[ref.index].eceLow;
}

void addLimitEdits(const Controller& plant, Dice& dice, int intervals, Script& script) {
    const std::vector<VariableRef> variables = plant.mvsAndCvs();
    for (int interval = 20; interval < intervals; interval += dice.whole(20, 60)) {
        const VariableRef ref = variables[dice.whole(0, count(variables) - 1)];
        const Field field = dice.chance(0.5) ? Field::Low : Field::High;
        const double move = usualMoveAt(plant, ref);
        const double limit = typed(sampleOfSetting(plant, {field, ref}) + dice.between(-1, 1) * move, move);
        script.changes.push_back({{field, ref}, limit, lasting(interval * oneMinute)});
    }
}

} // namespace

Controller sitePlant(unsigned seed, int mvs, int cvs) {
    constexpr std::array<std::pair<double, double>, 4> sizesAndMoves{{{90, 3}, {6200, 150}, {280, 2}, {1.4, 0.05}}};
    Dice dice(seed);
    Controller plant = makeController(std::vector<double>(mvs), std::vector(cvs, std::vector<double>(mvs)));
    for (const VariableRef ref : plant.mvsAndCvs()) {
        const auto [size, move] = sizesAndMoves[dice.whole(0, 3)];
        const double start = size * dice.between(0.8, 1.2);
        setField(plant, ref, ref.kind == Kind::Mv ? Field::Value : Field::Prediction, start);
        setField(plant, ref, Field::Low, typed(start - move * dice.between(2, 4), move));
        setField(plant, ref, Field::High, typed(start + move * dice.between(2, 4), move));
        if (ref.kind == Kind::Mv) {
            Mv& mv = plant.mvs[ref.index];
            mv.typicalMove = move;
            mv.minMove = ref.index % 10 == 9;
            mv.cost = (dice.chance(0.5) ? 1 : -1) * std::exp(dice.between(-1.5, 1.5)) / move;
        } else {
            Cv& cv = plant.cvs[ref.index];
            cv.eceLow = cv.eceHigh = move;
            cv.rankLow = cv.rankHigh = 100 * dice.whole(1, 3);
        }
    }
    for (int cv = 0; cv < cvs; ++cv)
        for (int mv = 0; mv < mvs; ++mv)
            if (mv == cv * mvs / cvs || (mv * 2 / mvs == cv * 2 / cvs && dice.chance(std::min(0.7, 10.0 / mvs))))
                plant.gains(cv, mv) = (dice.chance(0.5) ? 1 : -1) * std::exp(dice.between(-1.5, 0.3)) *
                                      *plant.cvs[cv].eceLow / *plant.mvs[mv].typicalMove;
    return plant;
}

SiteRun runSite(const Controller& controller, Script script, unsigned seed, int intervals,
                const HistorianEffects& effects) {
    Dice dice(seed);
    addLimitEdits(controller, dice, intervals, script);
    for (int cv = 0; cv < count(controller.cvs); ++cv)
        script.wander[{Kind::Cv, cv}] =
            *controller.cvs[cv].eceLow /
            std::abs(controller.cvs[cv].site.transform.slope(controller.cvs[cv].prediction));
    Simulation simulation(controller, std::move(script), seed);
    Progress progress(1);
    TagSet tags = simulateTags(simulation, controller, historyStart, intervals, progress);
    Analysis truth = analyseWhole(scenarioOf(controller, tags));
    std::erase_if(tags.tags, [&](const Tag& tag) {
        const Field field = parseSignal(tag.name, controller)->field;
        return field == Field::Status || field > Field::High;
    });
    return {std::move(truth),
            effects.any() ? withHistorianEffects(std::move(tags), controller, effects, progress) : std::move(tags)};
}

Scenario autoScenario(const Controller& model, const TagSet& tags, const TagMap& map) {
    Progress progress(1);
    return chooseScenario(model, std::make_shared<const History>(bindHistory(tags, model, map, progress)), {}, {},
                          progress);
}

double percentRight(const Analysis& found, const Analysis& truth) {
    int right = 0;
    int all = 0;
    for (int interval = truth.period.first; interval < truth.period.end; ++interval) {
        const std::vector<Label>& labels = found.outcomeAt(interval).labels;
        for (int mv = 0; mv < count(truth.outcomeAt(interval).labels); ++mv) {
            const Label real = truth.outcomeAt(interval).labels[mv];
            ++all;
            right += !labels.empty() && labels[mv] == real ? 1 : 0;
        }
    }
    return 100.0 * right / all;
}

void addSiteSettings(Dice& dice, Controller& controller) {
    for (const VariableRef ref : controller.mvsAndCvs()) {
        SiteSettings& site = controller.site(ref);
        const double move = usualMoveAt(controller, ref);
        const double start =
            sampleOfSetting(controller, {ref.kind == Kind::Mv ? Field::Value : Field::Prediction, ref});
        if (dice.chance(0.25)) {
            site.engineeringLow = start - dice.between(0.5, 3) * move;
            site.engineeringHigh = start + dice.between(0.5, 3) * move;
        }
        if (dice.chance(0.2)) {
            site.externalTarget = start + dice.between(-5, 5) * move;
            site.targetRange = dice.chance(0.5) ? 0 : dice.between(0, 1) * move;
            site.targetRank = dice.chance(0.5) ? defaultTargetRank : 50 + 100 * dice.whole(0, 3);
            site.targetEce = move;
        }
        if (const double way = dice.chance(0.5) ? 1 : -1; dice.chance(0.2))
            site.transform = Transform(
                {{start - 3 * move, -2 * way * move}, {start + 0.3 * move, 0}, {start + 2 * move, 3 * way * move}});
        if (dice.chance(0.15))
            site.subcontrollers = {"Side"};
        if (ref.kind == Kind::Mv && dice.chance(0.15))
            controller.mvs[ref.index].blocked = static_cast<Blocked>(dice.whole(1, 3));
        if (ref.kind == Kind::Cv && dice.chance(0.15))
            controller.cvs[ref.index].cost = dice.between(-1, 1) / move;
        if (ref.kind == Kind::Cv && dice.chance(0.15))
            controller.cvs[ref.index].maxStep = dice.between(0.2, 2) * move;
    }
    if (!controller.subcontrollers().empty() && dice.chance(0.3))
        controller.switchedOff = {"Side"};
}

} // namespace shadowpair::test
