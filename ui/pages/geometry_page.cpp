#include "ui/pages.h"

#include "core/analysis/cost_map.h"
#include "core/analysis/sweep.h"
#include "core/controller/limits.h"
#include "core/present/explore/intent_words.h"
#include "core/present/explore/region_words.h"
#include "ui/common/cell_table.h"
#include "ui/common/table_view.h"
#include "ui/plots/cone_plot.h"
#include "ui/plots/export_plot.h"
#include "ui/plots/region_plot.h"
#include "ui/study/edits.h"

#include <QStackedWidget>

namespace shadowpair {
namespace {

/// All that the page shows of an interval, but for the cost map.
struct DrawnRegion {
    Region region;
    IntentCheck intent;
};

/// The feasible region of two MVs' moves, beside the map of their costs.
class GeometryPage : public Page {
public:
    explicit GeometryPage(Study& study) : Page(study) {
        for (const int axis : {0, 1})
            connect(m_mvBoxes[axis], &QComboBox::activated, this, [this, axis](int mv) {
                if (mv == m_mvs[1 - axis])
                    m_mvs[1 - axis] = m_mvs[axis];
                m_mvs[axis] = mv;
                m_needsMvs = false;
                m_keepsFitting = true;
                invalidate(Study::Cursor);
            });
        const auto beginDrag = [this] {
            m_gesture = newGesture();
            m_keepsFitting = false;
        };
        connect(m_regionPlot, &RegionPlot::dragBegan, this, beginDrag);
        connect(m_conePlot, &ConePlot::dragBegan, this, beginDrag);
        const QList<QAction*> exportsOfBoth = exportActions(*m_regionPlot, "both plots", [this] {
            return twoAbreast("The LP's geometry", {m_regionPlot->figure(), m_conePlot->figure()});
        });
        for (Plot* plot : std::array<Plot*, 2>{m_regionPlot, m_conePlot}) {
            connect(plot, &Plot::viewMoved, this, [this] { m_keepsFitting = false; });
            plot->addActions(exportsOfBoth);
        }
        connect(m_regionPlot, &RegionPlot::limitDragged, this, &GeometryPage::dragLimit);
        connect(m_conePlot, &Plot::viewMoved, this, &GeometryPage::remapInView, Qt::QueuedConnection);
        connect(m_conePlot, &ConePlot::hovered, this, &GeometryPage::describeCosts);
        connect(&m_mapping, &Job::failed, this, [this](const QString& message) {
            m_mapped = {};
            m_cautions->say(message.isEmpty() ? "The cost map was stopped. Fit starts it again." : message);
        });
        connect(&m_drawing, &Job::failed, this, [this](const QString& message) {
            forgetRegion(message.isEmpty() ? "The work was stopped. Fit starts it again." : message);
        });
        connect(&study, &Study::replaced, this, [this] { forgetRegion({}); });
        connect(m_conePlot, &ConePlot::costDragged, this, [this, &study](Point cost) {
            suppose(study,
                    {{{Field::Cost, {Kind::Mv, m_mvs[0]}}, cost.x}, {{Field::Cost, {Kind::Mv, m_mvs[1]}}, cost.y}},
                    m_gesture);
        });
        const auto refit = [this] {
            m_keepsFitting = true;
            invalidate(Study::Cursor);
        };
        connect(m_others, &QComboBox::activated, this, refit);
        m_others->setToolTip(
            "Follow: each other free MV moves so as to keep holding its CV, and its limits become edges, "
            "in green.\nHold: they stay at their targets.");
        for (QComboBox* box : m_mvBoxes) {
            box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
            box->setMinimumContentsLength(16);
        }
        setBody(down({across({captionLabel("X"),
                              m_mvBoxes[0],
                              captionLabel("Y"),
                              m_mvBoxes[1],
                              m_others,
                              {},
                              button("fitRegion", "Fit", refit)}),
                      {makeSheets(), 1}}));
    }

private:
    QWidget* makeSheets() {
        m_waiting->setAlignment(Qt::AlignCenter);
        m_legend->setTextFormat(Qt::RichText);
        m_legend->setAlignment(Qt::AlignRight);
        m_summary->setAlignment(Qt::AlignTop);
        // What is said below the plots changes during a drag, and must not resize them.
        QWidget* words = elastic(scrolling(widgetOf(down({m_summary, m_cautions, {}}))));
        QWidget* below = widgetOf(across({{m_vertexView, 1}, {words, 1}}));
        below->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Ignored);
        m_sheets->addWidget(m_waiting);
        m_sheets->addWidget(widgetOf(down({{across({{m_regionPlot, 1}, {m_conePlot, 1}}), 3}, m_legend, {below, 1}})));
        return m_sheets;
    }

    std::optional<MissingInput> missingInput() const override {
        if (document().model().mvs.size() < 2)
            return MissingInput{"The region is drawn for two MVs, and the controller has fewer.", "Add variables",
                                "variables"};
        const Snapshot& snapshot = timeCursor().snapshot();
        if (snapshot.explanation.status == SolveStatus::Unbounded)
            return {};
        if (const auto missing = missingAnswer())
            return missing;
        if (lacksOrigins(snapshot.controller))
            return MissingInput{
                "The region needs each MV's value, and each CV's prediction or target. The history lacks some of "
                "them here."};
        return {};
    }

    void present(Study::Changes changes) override {
        if (needsOtherMvs(changes))
            m_needsMvs = m_keepsFitting = true;
        else if (!changes.testAnyFlags(Study::Content | Study::Cursor))
            return;
        m_keepsFitting |= changes.testFlag(Study::Content) && document().content().whatIf().empty();
        m_others->setVisible(document().model().mvs.size() > 2);
        m_waiting->setText("Working out the region…");
        const auto now = std::make_shared<const Snapshot>(timeCursor().shownSnapshot());
        m_drawing.startIfSlow(
            document().isLarge(),
            [now, mvs = m_mvs, suggests = m_needsMvs, others = others(),
             wanted = timeCursor().selected(Kind::Mv)](Progress& progress) {
                const Controller& controller = now->controller;
                const std::array drawn = suggests ? suggestMvs(controller, now->explanation, others, wanted) : mvs;
                progress.check();
                return DrawnRegion{regionOf(controller, now->explanation, drawn, others),
                                   checkIntent(controller, now->explanation.pairing.labels)};
            },
            [this, now](const DrawnRegion& drawn) {
                m_now = now;
                showRegion(drawn);
            });
    }

    bool needsOtherMvs(Study::Changes changes) {
        const QStringList names = namesOf(document().model().mvs);
        const auto wanted = timeCursor().selected(Kind::Mv);
        const bool elsewhere = changes.testFlag(Study::Selection) && wanted && std::ranges::count(m_mvs, *wanted) == 0;
        return std::exchange(m_mvNames, names) != names ||
               (elsewhere && (!changes.testFlag(Study::Answers) || m_keepsFitting));
    }

    void showRegion(const DrawnRegion& drawn) {
        const Controller& controller = m_now->controller;
        m_mvs = drawn.region.mvs;
        m_needsMvs = false;
        for (const int axis : {0, 1}) {
            setItems(*m_mvBoxes[axis], namesOf(controller.mvs));
            m_mvBoxes[axis]->setCurrentIndex(m_mvs[axis]);
            m_mvBoxes[axis]->setEnabled(true);
        }
        m_regionPlot->setAccessibleDescription(intervalSubtitle(study()));
        m_conePlot->setAccessibleDescription(intervalSubtitle(study()));
        m_regionPlot->setRegion(drawn.region, controller);
        m_conePlot->setRegion(drawn.region, controller,
                              costsOf(timeCursor().snapshotWithoutWhatIf().controller, m_mvs));
        m_legend->setText(m_conePlot->legendHtml());
        m_legend->setVisible(!m_legend->text().isEmpty());
        if (m_keepsFitting) {
            m_regionPlot->fit();
            m_window = costWindowOf(controller, m_now->explanation, m_mvs);
        }
        mapCosts();
        describeRegion(drawn);
        m_sheets->setCurrentIndex(1);
    }

    void forgetRegion(const QString& why) {
        m_drawing.cancel();
        m_mapping.cancel();
        m_mapped = {};
        m_conePlot->awaitMap(m_mvs);
        m_now.reset();
        m_waiting->setText(why);
        m_sheets->setCurrentIndex(0);
        for (QComboBox* box : m_mvBoxes)
            box->setEnabled(false);
    }

    /// A large controller's map can take minutes, which must not slow the page that the user has gone to.
    void hideEvent(QHideEvent*) override {
        if (isVisible() || (!m_mapping.running() && !m_drawing.running()))
            return;
        m_drawing.cancel();
        m_mapping.cancel();
        m_mapped = {};
        invalidate(Study::Cursor);
    }

    Others others() const { return m_others->currentIndex() == 0 ? Others::Follow : Others::Stay; }

    /// Starts on a new map, unless only the two costs have changed since the last.
    void mapCosts() {
        const Controller& controller = m_now->controller;
        MapInputs inputs{controller, m_mvs, {m_window.low.x, m_window.low.y, m_window.high.x, m_window.high.y}};
        for (const int mv : m_mvs)
            inputs.controller.mvs[mv].cost = 0;
        const bool current = inputs == m_mapped;
        if (m_keepsFitting)
            m_conePlot->fit(current && !m_mapping.running() ? m_conePlot->map().window : m_window);
        if (current)
            return;
        m_mapped = std::move(inputs);
        m_conePlot->awaitMap(m_mvs);
        m_mapping.start(
            [controller, mvs = m_mvs, window = m_window](Progress& progress) {
                return costMapOf(controller, mvs, window, CostDetail::Patches, progress);
            },
            [this](CostMap map) {
                if (m_keepsFitting)
                    m_conePlot->fit(map.window);
                m_conePlot->setMap(std::move(map), m_mapped.controller);
                showCautions();
            });
    }

    void remapInView() {
        if (!m_conePlot->isVisible())
            return;
        const CostWindow allowed = costWindowOf(m_now->controller, m_now->explanation, m_mvs);
        CostWindow seen{m_conePlot->lowCorner(), m_conePlot->highCorner()};
        for (const auto axis : {&Point::x, &Point::y}) {
            // The side of a minimum-movement MV ends at 0.
            seen.low.*axis = allowed.low.*axis == 0 ? std::max(0.0, seen.low.*axis) : seen.low.*axis;
            seen.high.*axis = allowed.high.*axis == 0 ? std::min(0.0, seen.high.*axis) : seen.high.*axis;
            if (seen.low.*axis >= seen.high.*axis)
                return;
        }
        m_window = seen;
        mapCosts();
    }

    void describeRegion(const DrawnRegion& drawn) {
        const auto& [region, intent] = drawn;
        const Controller& controller = m_now->controller;
        const present::Table table = vertexTable(region, controller);
        std::vector<CellRow> rows = windowRows(table);
        for (int vertex = 0; vertex < count(rows); ++vertex)
            if (const auto shade = shadeOfVertex(vertex, region, controller))
                rows[vertex].front().background = shade->colour();
        std::vector<Heading> headings = windowHeadings(table.headings);
        headings[1] = {"X", "The move of " + headings[1].text};
        headings[2] = {"Y", "The move of " + headings[2].text};
        m_vertices->setCells(std::move(headings), std::move(rows));
        m_vertexView->fitColumns({3});
        if (const auto best = std::ranges::find_if(region.vertices, &RegionVertex::optimal);
            best != region.vertices.end())
            m_vertexView->scrollTo(m_vertices->index(static_cast<int>(best - region.vertices.begin()), 0));
        m_regionWords =
            qt(regionWords(region, controller)) + "\nGrey arrows: the active limits' normals. " +
            (controller.mvs.size() == 2 ? "Each cone R holds the costs that make its vertex V optimal; the cost axes "
                                          "run backwards, so that it points the way of that vertex."
                                        : "The map has an area for each pairing; point at it for the constraints.") +
            " Drag a limit or the mark for a what-if.";
        if (!intent.obstacle)
            m_regionWords.prepend(qt(intentVerdict(intent, controller)) +
                                  " Its limits stay active in the hatched part of the map.\n");
        m_regionWarnings = regionWarnings(region, *m_now);
        describeCosts(nullptr);
        showCautions();
    }

    void describeCosts(const CostPatch* hovered) {
        m_summary->setText(hovered != nullptr ? qt(patchWords(*hovered, m_conePlot->map(), *m_now)) : m_regionWords);
    }

    void showCautions() {
        Warnings cautions = m_regionWarnings;
        if (!m_mapping.running())
            std::ranges::copy(costMapWarnings(m_conePlot->map()), std::back_inserter(cautions));
        m_cautions->say(qt(joined(cautions, " ")));
    }

    void dragLimit(const RegionLine& line, double offset, double resolution) {
        // Wind-up has no number to drag.
        if (line.field == Field::Blocked)
            return;
        // A transform makes a pixel worth another amount in engineering units.
        const double pixel = std::abs(line.limitAt(offset + resolution) - line.limitAt(offset));
        double value = roundedTo(line.limitAt(offset), pixel);
        if (!std::isfinite(value))
            return;
        const Range allowed = allowedRange(timeCursor().snapshot().controller, line.variable, line.field);
        value = std::clamp(value, line.field == Field::MaxStep ? roundedTo(resolution, resolution) : allowed.from,
                           allowed.to);
        suppose(study(), {{{line.field, line.variable}, value}}, m_gesture);
    }

    std::array<QComboBox*, 2> m_mvBoxes = {comboBox("firstMv", "MV on the X axis"),
                                           comboBox("secondMv", "MV on the Y axis")};
    QComboBox* m_others = comboBox("otherMvs", "What the other MVs do", {"Others follow", "Others hold"});
    RegionPlot* m_regionPlot = new RegionPlot;
    ConePlot* m_conePlot = new ConePlot;
    QStackedWidget* m_sheets = new QStackedWidget;
    QLabel* m_waiting = named(plainLabel(), "regionWaiting");
    QLabel* m_legend = narrowable(named(captionLabel({}, LabelStyle::Muted), "mapLegend"));
    QLabel* m_summary = named(plainLabel(), "regionSummary");
    Notice* m_cautions = new Notice("regionCautions", Tone::Caution);
    CellTable* m_vertices = new CellTable(this);
    TableView* m_vertexView = elastic(new TableView("vertices", "Vertices", m_vertices));
    QStringList m_mvNames;
    std::array<int, 2> m_mvs{};
    bool m_keepsFitting = true;            ///< the plots follow the region until the user zooms, pans or drags
    bool m_needsMvs = false;               ///< the two MVs are yet to be chosen for the user
    std::shared_ptr<const Snapshot> m_now; ///< the interval that is drawn, or null while nothing is
    QString m_regionWords;
    Warnings m_regionWarnings;
    int m_gesture = 0;

    /// What a cost map depends on.
    struct MapInputs {
        Controller controller; ///< with the two costs at 0
        std::array<int, 2> mvs{};
        std::array<double, 4> window{};

        bool operator==(const MapInputs&) const = default;
    };
    MapInputs m_mapped;
    CostWindow m_window;
    Job m_drawing;
    Job m_mapping;
};

} // namespace

Page* makeGeometryPage(Study& study) {
    return new GeometryPage(study);
}

} // namespace shadowpair
