#include "core/analysis/incidents.h"
#include "tests/support/checks.h"
#include "tests/support/sites.h"

namespace shadowpair::test {
namespace {

constexpr int plantedIntervals = 5 * 1440;

struct PlantedIncident {
    std::string input;
    std::variant<SettingChange, Upset> change;

    Period period() const {
        const TimeSpan span = std::visit([](const auto& either) { return either.period; }, change);
        return {static_cast<int>(*span.from / oneMinute), static_cast<int>((*span.to + 1) / oneMinute)};
    }
};

/// A closed-loop week with one incident of each kind, two of which overlap, and a harmless edit beside the first.
struct PlantedWeek {
    Controller model;
    std::vector<PlantedIncident> planted;
    std::string harmless;
    TagSet tags;

    explicit PlantedWeek(unsigned seed) : model(sitePlant(seed, 8, 14)) {
        Dice dice(seed);
        const Explanation start = explain(model);
        const auto from = [&](int hour, auto change) {
            const Time begins = hour * oneHour + dice.whole(0, 59) * oneMinute;
            change.period = lasting(begins, dice.whole(8, 14) * oneHour);
            return change;
        };
        const Pair& held = start.pairs.at(dice.whole(0, count(start.pairs) - 1));
        const Mv& clamped = model.mvs[held.mv];
        const double target = start.mvTargets[held.mv];
        const bool cut = target - clamped.low > clamped.high - target;
        planted.push_back({clamped.name + (cut ? ".high" : ".low"),
                           from(30, SettingChange{{cut ? Field::High : Field::Low, {Kind::Mv, held.mv}},
                                                  (target + 3 * (cut ? clamped.low : clamped.high)) / 4})});
        const int priced = (held.mv + 1) % count(model.mvs);
        planted.push_back({model.mvs[priced].name + ".cost",
                           from(36, SettingChange{{Field::Cost, {Kind::Mv, priced}}, -4 * model.mvs[priced].cost})});
        planted.push_back({model.cvs[held.cv].name + ".in_service",
                           from(60, SettingChange{{Field::InService, {Kind::Cv, held.cv}}, false})});
        const int upset = dice.whole(0, count(model.cvs) - 1);
        planted.push_back(
            {model.cvs[upset].name + ".disturbance",
             from(90, Upset{{Kind::Cv, upset}, (dice.chance(0.5) ? 12 : -12) * *model.cvs[upset].eceLow})});

        Script script;
        const int bystander = model.add(Kind::Cv, "Bystander").index;
        model.cvs[bystander].high = 1000;
        model.gains(bystander, held.mv) = 1 / *clamped.typicalMove;
        harmless = "Bystander.high";
        script.changes = {
            {{Field::High, {Kind::Cv, bystander}}, 500.0, lasting(planted[0].period().first * oneMinute, 5 * oneHour)}};
        for (const PlantedIncident& one : planted)
            if (const auto* change = std::get_if<SettingChange>(&one.change))
                script.changes.push_back(*change);
            else
                script.upsets.push_back(std::get<Upset>(one.change));
        for (Mv& mv : model.mvs)
            mv.maxStep = seed % 2 == 0 ? *mv.typicalMove / 2 : infinity;
        for (int cv = 0; cv < count(model.cvs); ++cv)
            script.wander[{Kind::Cv, cv}] = 0.05 * model.cvs[cv].eceLow.value_or(1);
        Simulation simulation(model, script, seed);
        Progress progress(1);
        tags = simulateTags(simulation, model, historyStart, plantedIntervals, progress);
    }

    Controller recordedAt(int interval) const {
        Controller controller = model;
        for (const Tag& tag : tags.tags)
            if (const Signal signal = parseSignal(tag.name, model).value(); signal.field <= Field::Prediction)
                setField(controller, signal.variable, signal.field, tag.samples[interval]);
        return controller;
    }

    /// Where the disturbance of an earlier interval would put a CV, with the MVs where they are now.
    double predictionAsAt(int earlier, const Controller& now, int cv) const {
        const Controller then = recordedAt(earlier);
        double prediction = then.cvs[cv].prediction;
        for (int mv = 0; mv < count(now.mvs); ++mv)
            prediction += model.gains(cv, mv) * (now.mvs[mv].value - then.mvs[mv].value);
        return prediction;
    }

    /// From the script and the recorded values alone, without step limits.
    Controller at(int interval, std::span<const PlantedIncident> without) const {
        Controller controller = recordedAt(interval);
        for (const PlantedIncident& one : planted) {
            if (!one.period().contains(interval))
                continue;
            const bool leftOut = std::ranges::count(without, one.input, &PlantedIncident::input) > 0;
            if (const auto* change = std::get_if<SettingChange>(&one.change); change && !leftOut)
                applyChange(controller, *change);
            if (const auto* upset = std::get_if<Upset>(&one.change); upset && leftOut)
                controller.cvs[upset->variable.index].prediction =
                    predictionAsAt(one.period().first - 1, controller, upset->variable.index);
        }
        for (Mv& mv : controller.mvs)
            mv.maxStep = infinity;
        return controller;
    }

    double costOf(std::span<const PlantedIncident> some) const {
        constexpr int stride = 3;
        Solver solver;
        double cost = 0;
        for (int interval = 0; interval < plantedIntervals; interval += stride) {
            if (std::ranges::none_of(some, [&](const PlantedIncident& one) { return one.period().contains(interval); }))
                continue;
            const std::vector<double> moves = solver.solve(at(interval, {})).moves;
            const Controller otherwise = at(interval, some);
            const std::vector<double>& others = solver.solve(otherwise).moves;
            for (int mv = 0; mv < count(moves); ++mv)
                cost += otherwise.mvs[mv].cost * (moves[mv] - others[mv]) * stride / 60;
        }
        return cost;
    }

    IncidentLog find(Source source, int threads = 2) const {
        Progress progress(threads);
        TagSet record = tags;
        if (source == Source::Reconciled)
            record = withHistorianEffects(std::move(record), model, {.percent = 0.1}, progress);
        const auto history = std::make_shared<const History>(bindHistory(record, model, {}, progress));
        return findIncidents(reviewHistory(model, history, source, progress), history->whole(), progress);
    }
};

} // namespace

class PlantedIncidentsTest : public QObject {
    Q_OBJECT

private slots:
    void eachIsFoundAndCostedAsByAnIndependentReplay() {
        int checked = 0;
        for (unsigned seed = 1; seed <= 12; ++seed) {
            const SeedNote note(seed);
            const PlantedWeek week(seed);
            const IncidentLog log = week.find(static_cast<Source>(seed % 3));
            QCOMPARE(std::ranges::count(log.incidents, week.harmless, &Incident::input), 0);
            std::vector<PlantedIncident> losses;
            for (const PlantedIncident& one : week.planted) {
                const double cost = week.costOf({&one, 1});
                const auto found = std::ranges::find(log.incidents, one.input, &Incident::input);
                if (std::abs(cost) < 1e-6)
                    continue;
                QVERIFY2(found != log.incidents.end(), one.input.c_str());
                COMPARE_WITHIN(found->period.first, one.period().first, 2);
                COMPARE_WITHIN(found->period.end, one.period().end, 2);
                if (found->kind == IncidentKind::Cost)
                    QVERIFY(!found->cost);
                else
                    COMPARE_WITHIN(found->cost.value_or(unknown), cost, 0.05 * std::abs(cost));
                QVERIFY(!found->mvs.empty() && found->confirmed != false);
                if (found->cost > 0)
                    losses.push_back(one);
                ++checked;
            }
            QVERIFY(log.incidents.size() <= week.planted.size());
            const double total = week.costOf(losses);
            COMPARE_WITHIN(log.total.value_or(unknown), total, 0.05 * std::abs(total));
        }
        QVERIFY(checked >= 40);
    }

    void threadsChangeNothing() {
        const PlantedWeek week(2);
        const IncidentLog one = week.find(Source::Replay, 1);
        const IncidentLog three = week.find(Source::Replay, 3);
        QVERIFY(one.loss == three.loss);
        QVERIFY(std::ranges::equal(one.incidents, three.incidents, [](const Incident& a, const Incident& b) {
            return a.input == b.input && a.period == b.period && a.cost == b.cost && a.steppedCost == b.steppedCost;
        }));
    }
};

SHADOWPAIR_SUITE(PlantedIncidentsTest);

} // namespace shadowpair::test

#include "planted_incidents_test.moc"
