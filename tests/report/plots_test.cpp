#include "core/present/drawing/plots.h"
#include "core/report/contents/document/painting.h"
#include "tests/report/pictures.h"
#include "tests/support/checks.h"
#include "tests/support/histories.h"

namespace shadowpair::test {
namespace {

/// A plot of 500 columns, 100 pixels from the left edge, over a history with an interval each minute.
struct PlantedPlot {
    static constexpr QRect box{100, 0, 500, 120};
    static constexpr QRect lane{100, 0, 500, 30};

    Scenario scenario;
    TimeScale scale;
    QImage image;
    QStringList texts;

    explicit PlantedPlot(const TagSet& tags)
        : scenario(scenarioOf(makeController({-1}, {{1}}), tags)),
          scale(*scenario.history, scenario.history->whole(), box) {}
    explicit PlantedPlot(int intervals) : PlantedPlot(tagsOf({{"MV1.value", stretches({{intervals, 0}})}})) {}

    void draw(const std::function<void(const Canvas&)>& paint, const Palette& palette = Palette::light()) {
        const report::Picture picture = report::recordPicture("", [&](QPainter& painter) {
            paint({painter, palette, scale});
            return box.height();
        });
        image = report::imageOf(picture, 1);
        texts = textsOf(picture);
    }
    void drawLane(const Episodes& episodes, const std::vector<LabelCount>& ranking,
                  const Palette& palette = Palette::light()) {
        draw([&](const Canvas& canvas) { LanePainter(canvas, scenario.model).paintMv(0, episodes, ranking, lane); },
             palette);
    }
    QColor at(int column, int y) const { return image.pixelColor(box.left() + column, y); }
    /// The pixels of this colour in a part of the box.
    int countOf(const QColor& colour, const QRect& part) const {
        int pixels = 0;
        for (int y = part.top(); y <= part.bottom(); ++y)
            for (int column = part.left(); column <= part.right(); ++column)
                pixels += at(column, y) == colour ? 1 : 0;
        return pixels;
    }
};

QColor lightColourOf(LaneShade shade) {
    return laneKeyOf(shade, Palette::light()).colour;
}

} // namespace

class PlotsTest : public QObject {
    Q_OBJECT

    const Label m_paired{0, Side::High};
    const Label m_atHigh{MvState::AtHigh};

private slots:
    void noLimitsFigureCoversTheData() {
        // The value rests on its high limit and swings far below it, and then it runs above the limit.
        std::vector<double> values(1000);
        for (int row = 0; row < 1000; ++row)
            values[row] = row < 500 ? 10 - 5 * (row % 2) : 10 + row % 2;
        PlantedPlot plot(tagsOf({{"MV1.value", values}, {"MV1.high", stretches({{500, 10}, {500, 10.1}})}}));
        const auto drawn = [&](bool withFigures) {
            Trend trend = trendOf(*plot.scenario.history, plot.scenario.model, {Kind::Mv, 0}, plot.scale.columns(), {});
            if (!withFigures) // A limit that wobbles has no stretch long enough for a figure.
                for (int column = 0; column < 500; column += 10)
                    trend.curves.front().columns[column].add(trend.curves.front().columns[column].least + 1e-9);
            plot.draw([&](const Canvas& canvas) { paintTrend(canvas, trend, {"MV1"}, PlantedPlot::box); });
            return plot.countOf(Palette::light().tint(Palette::light().text, 0.55), {0, 20, 500, 100});
        };
        const int uncovered = drawn(false);
        QVERIFY(uncovered > 1000 && !plot.texts.contains("high 10"));
        QVERIFY(drawn(true) >= uncovered && plot.texts.contains("high 10") && plot.texts.contains("high 10.1"));
    }

    void oneIntervalInManyShowsAtTheTopEdgeOfALane() {
        PlantedPlot plot(300'000);
        const Episodes episodes{
            .mvs = {{{{0, 150'300}, m_paired}, {{150'300, 150'301}, m_atHigh}, {{150'301, 300'000}, m_paired}}}};
        for (const Palette& palette : {Palette::light(), Palette::dark()}) {
            plot.drawLane(episodes, {{m_paired}, {m_atHigh}}, palette);
            QCOMPARE(plot.at(250, 1), laneKeyOf(LaneShade::Unusual, palette).colour);
            QCOMPARE(plot.countOf(plot.at(250, 1), {0, 1, 500, 1}), 1);
            QCOMPARE(plot.countOf(laneKeyOf(LaneShade::Normal, palette).colour, {0, 28, 500, 1}), 500);
            QCOMPARE(plot.texts, QStringList{"CV1-HI"});
        }
    }

    void aConstraintThatKeepsComingBackIsUsual() {
        for (const int visits : {4, 5}) {
            PlantedPlot plot(1000);
            Episodes episodes{.mvs = {{}}};
            for (int first = 0; first < 200 * visits; first += 200)
                episodes.mvs[0].insert(episodes.mvs[0].end(),
                                       {{{first, first + 190}, m_paired}, {{first + 190, first + 200}, m_atHigh}});
            plot.drawLane(episodes, {{m_paired, 190 * visits}, {m_atHigh, 10 * visits}});
            const QColor unusual = laneKeyOf(LaneShade::Unusual, Palette::light()).colour;
            QCOMPARE(plot.countOf(unusual, {0, 29, 500, 1}), visits == 4 ? 20 : 0);
        }
    }

    void oneIntervalInManyShowsAsAGiveUp() {
        PlantedPlot plot(300'000);
        plot.draw([&](const Canvas& canvas) {
            LanePainter(canvas, plot.scenario.model).paintGiveUps({.relaxed = {{299'999, 300'000}}}, PlantedPlot::lane);
        });
        QCOMPARE(plot.countOf(Palette::light().alarm, {0, 15, 500, 1}), 2);
        QCOMPARE(plot.at(499, 15), Palette::light().alarm);
    }

    void onlyWhatIsOffIntentIsAmber() {
        PlantedPlot plot(100);
        plot.scenario.model.mvs[0].ideal = {"CV1-HI"};
        plot.drawLane({.mvs = {{{{0, 80}, m_paired}, {{80, 100}, m_atHigh}}}}, {{m_paired}, {m_atHigh}});
        QCOMPARE(plot.countOf(Palette::light().caution, {0, 29, 400, 1}), 0);
        QCOMPARE(plot.countOf(Palette::light().caution, {400, 29, 100, 1}), 100);
        QCOMPARE(plot.at(450, 1), Palette::light().caution);
    }

    void aBriefExcursionIsNamedBesideItself() {
        PlantedPlot plot(100);
        plot.drawLane({.mvs = {{{{0, 40}, m_paired}, {{40, 42}, m_atHigh}, {{42, 100}, m_paired}}}},
                      {{m_paired}, {m_atHigh}});
        QCOMPARE(plot.texts, (QStringList{"CV1-HI", "◂ MV-HI"}));
    }

    void whatWasNotAnalysedIsHatchedAndAGapIsBlank() {
        TagSet tags = tagsOf({{"MV1.value", stretches({{80, 0}})}});
        std::vector<Time> times = *tags.tags[0].times;
        for (int row = 60; row < 80; ++row)
            times[row] += 20 * oneMinute;
        tags.tags[0].times = std::make_shared<const std::vector<Time>>(times);
        PlantedPlot plot(tags);
        plot.drawLane({.mvs = {{{{0, 40}, m_paired}, {{60, 80}, m_paired}}}}, {{m_paired}});
        QCOMPARE(plot.countOf(lightColourOf(LaneShade::Normal), {0, 2, 199, 1}), 199);
        const int ground = plot.countOf(lightColourOf(LaneShade::NotAnalysed), {208, 5, 80, 1});
        QCOMPARE(ground, 70); // every eighth pixel is on a line
        QCOMPARE(plot.countOf(Qt::white, {310, 0, 80, 30}), 80 * 30);
        QCOMPARE(plot.at(450, 2), lightColourOf(LaneShade::Normal));
    }

    void doubtCoversALaneOrOnlyItsTopEdge() {
        PlantedPlot plot(5000);
        plot.drawLane({.mvs = {{{{0, 5000}, m_paired}}}, .doubtful = {{2000, 3000}, {4005, 4006}}}, {{m_paired}});
        const QColor plain = lightColourOf(LaneShade::Normal);
        QCOMPARE(plot.countOf(plain, {200, 0, 100, 30}), 0);
        QVERIFY(plot.countOf(Palette::light().mutedText, {200, 0, 100, 30}) > 300);
        QVERIFY(plot.at(400, 2) != plain && plot.at(400, 20) == plain);
    }

    void aTrendShowsOneIntervalsSpikeAndNamesItsLimits() {
        PlantedPlot plot(tagsOf({{"MV1.target", stretches({{5005, 50}, {1, 58}, {4994, 50}})},
                                 {"MV1.high", stretches({{5000, 60}, {5000, 900}})}}));
        const Controller& model = plot.scenario.model;
        const Trend trend = trendOf(*plot.scenario.history, model, {Kind::Mv, 0}, plot.scale.columns(), {});
        plot.draw([&](const Canvas& canvas) { paintTrend(canvas, trend, model.mvs[0], PlantedPlot::box); });
        const int inSpike = plot.countOf(Palette::light().accent, {249, 60, 3, 1});
        QVERIFY(inSpike > 0);
        QCOMPARE(plot.countOf(Palette::light().accent, {0, 60, 500, 1}), inSpike);
        for (const char* text : {"MV1", "target", "50", "high 60", "high 900 ↑"})
            QVERIFY2(plot.texts.contains(text), text);
        QCOMPARE(plot.countOf(Palette::light().alarm, {400, 0, 100, 120}), 0); // off the scale
    }

    void theAreaOfALossIsInProportionToIt() {
        PlantedPlot plot(1000);
        IncidentLog log{.period = {500, 1000}, .loss = std::vector<float>(500)};
        std::fill_n(log.loss.begin(), 100, 80.0F);
        for (int interval = 200; interval < 300; interval += 2)
            log.loss[interval] = 80;
        log.loss.back() = std::numeric_limits<float>::quiet_NaN();
        plot.draw([&](const Canvas& canvas) { paintLoss(canvas, log, 0, 1); });
        const auto heightAt = [&](int column) { return plot.countOf(Palette::light().accent, {column, 0, 1, 120}); };
        QVERIFY(heightAt(275) > 80 && std::abs(heightAt(275) - 2 * heightAt(375)) <= 2);
        QCOMPARE(heightAt(100) + heightAt(325) + heightAt(499), 0);
    }

    void theCheaperIncidentsLoseTheirNumbersWhereTheRowsAreFull() {
        PlantedPlot plot(1000);
        IncidentLog log{.period = {0, 1000}};
        for (const Period period : {Period{0, 400}, {100, 300}, {200, 500}, {400, 600}})
            log.incidents.push_back({.period = period});
        plot.draw([&](const Canvas& canvas) { paintLoss(canvas, log, 12, 2); });
        QCOMPARE(plot.texts, (QStringList{"1", "2", "4"}));
    }

    void theTimeAxisAlwaysGivesADate() {
        PlantedPlot plot(1440);
        const TimeScale morning(*plot.scenario.history, {290, 650}, PlantedPlot::box);
        plot.draw([&](const Canvas& canvas) { paintTimeAxis({canvas.painter, canvas.palette, morning}, 0); });
        QCOMPARE(plot.texts, (QStringList{"1 Jan 06:00", "08:00", "10:00"}));
    }
};

SHADOWPAIR_SUITE(PlotsTest);

} // namespace shadowpair::test

#include "plots_test.moc"
