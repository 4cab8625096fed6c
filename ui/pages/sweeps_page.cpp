#include "ui/pages.h"

#include "core/analysis/highlights.h"
#include "core/analysis/sweep.h"
#include "core/present/common/words.h"
#include "core/present/explore/sweep_words.h"
#include "ui/common/focus.h"
#include "ui/common/sorted_table.h"
#include "ui/plots/pairing_shade.h"
#include "ui/plots/plot.h"
#include "ui/study/edits.h"

#include <fmt/format.h>

#include <QTabWidget>

namespace shadowpair {
namespace {

constexpr int rangesTab = 1;
constexpr int labelsColumn = 6;

/// The controller at the cursor as the LP sees it, with any what-if. It owns what it reads, for a job to call.
auto solvedController(const Study& study) {
    return [scenario = study.results().scenario(), whatIf = study.document().content().whatIf(),
            cursor = study.timeCursor().interval()] {
        Solver solver;
        return takeSnapshot(withCase(replayOf(scenario), whatIf), cursor, solver).controller;
    };
}

Controller settledIfBounded(const Controller& controller) {
    const Controller lifted = withStepsLifted(controller);
    return !hasStepLimits(controller) || explain(lifted).answered() ? lifted : controller;
}

/// Returns the MVs whose pairings colour a sweep: those that change in it, or all if there are only two, as on their
/// cost map, or if none changes.
std::vector<int> colouringMvs(const Sweep& swept, const Controller& controller) {
    std::vector<int> all = firstIndices(count(controller.mvs));
    std::vector<int> changing = all;
    std::erase_if(changing, [&](int mv) {
        std::set<Label> labels;
        for (const SweepSegment& segment : swept.segments)
            if (!segment.labels.empty())
                labels.insert(segment.labels[mv]);
        return labels.size() < 2;
    });
    return all.size() == 2 || changing.empty() ? all : changing;
}

/// How a segment is drawn. One without an optimum has no pairing, and so no shade.
struct SegmentLook {
    QString caption;
    std::optional<PairingShade> shade;

    QColor colour() const { return shade ? shade->colour() : theme::paper(); }
};

SegmentLook lookOfSegment(const Sweep& swept, int index, std::span<const int> mvs, const Controller& controller) {
    constexpr std::size_t mostLinesInCaption = 3;
    const std::vector<std::string> lines = changedLabels(swept, index, controller);
    SegmentLook look{lines.size() <= mostLinesInCaption ? qt(joined(lines, "\n")) : QString()};
    if (const std::vector<Label>& all = swept.segments[index].labels; !all.empty()) {
        std::vector<Label> labels(mvs.size());
        std::ranges::transform(mvs, labels.begin(), [&](int mv) { return all[mv]; });
        look.shade.emplace(mvs, labels, controller);
    }
    return look;
}

/// The objective against one setting, with a band for each segment and its breakpoints.
class SweepPlot : public Plot {
public:
    /// `pick` gets the value of the setting at which the user double-clicks.
    explicit SweepPlot(std::function<void(double)> pick) : Plot("sweepPlot", "Sweep"), m_pick(std::move(pick)) {}

    const std::vector<SweepSegment>& segments() const { return m_segments; }

    QString legendHtml() const {
        const bool givesUp =
            std::ranges::any_of(m_segments, [](const SweepSegment& one) { return !one.givenUp.empty(); });
        return pairingLegendHtml(m_intendedMvs) + (givesUp ? legendKeyHtml(theme::alarm(), "given up") : QString());
    }

    Figure figure() override {
        Figure drawn = Plot::figure();
        drawn.legendHtml = legendHtml();
        return drawn;
    }

    /// `looks` has an entry for each segment. `present` is the setting's value now.
    void setSweep(std::vector<SweepSegment> segments, std::vector<SegmentLook> looks, int intendedMvs, double present) {
        m_segments = std::move(segments);
        m_looks = std::move(looks);
        m_intendedMvs = intendedMvs;
        m_present = present;
        std::vector<double> objectives;
        for (const SweepSegment& segment : m_segments)
            objectives.insert(objectives.end(), {segment.objectiveFrom, segment.objectiveTo});
        std::erase_if(objectives, [](double objective) { return !std::isfinite(objective); });
        if (!m_segments.empty())
            xAxis->setRange(m_segments.front().range.from, m_segments.back().range.to);
        if (!objectives.empty()) {
            const auto [least, greatest] = std::ranges::minmax(objectives);
            const double size =
                greatest - least > 1e-9 * std::abs(least) ? greatest - least : std::max(1.0, std::abs(least));
            yAxis->setRange(least - size * 0.2, greatest + size * 0.45);
        }
        redraw();
    }

protected:
    void drawContent(QPainter& painter) override {
        const QRectF frame = axisRect()->rect();
        const auto xOf = [&](double value) {
            return std::clamp(xAxis->coordToPixel(value), frame.left() - 9, frame.right() + 9);
        };
        const auto bandOf = [&](const SweepSegment& segment) {
            return QRectF(QPointF(xOf(segment.range.from), frame.top()),
                          QPointF(xOf(segment.range.to), frame.bottom()));
        };
        for (int i = 0; i < count(m_segments); ++i) {
            const QRectF band = bandOf(m_segments[i]);
            painter.fillRect(band, m_looks[i].colour());
            if (!m_looks[i].shade)
                painter.fillRect(band, QBrush(theme::rule(), Qt::BDiagPattern));
            if (!m_segments[i].givenUp.empty())
                painter.fillRect(QRectF(band.left(), band.top(), band.width(), 4), theme::alarm());
            painter.setPen(QPen(theme::mutedText(), 1, m_segments[i].sameVertex ? Qt::DashLine : Qt::SolidLine));
            if (i > 0)
                painter.drawLine(band.topLeft(), band.bottomLeft());
        }
        painter.setPen(QPen(theme::text(), 2));
        for (const SweepSegment& segment : m_segments)
            if (hasOptimum(segment.status))
                painter.drawLine(pixelOf({segment.range.from, segment.objectiveFrom}),
                                 pixelOf({segment.range.to, segment.objectiveTo}));
        const int line = theme::line();
        const auto labelRightOf = [&](double value, double y, const QString& text, const QColor& colour) {
            placeLabel(painter, {xOf(value) + painter.fontMetrics().horizontalAdvance(text) / 2.0 + 4, y}, 0, text,
                       colour, theme::paper());
        };
        if (std::isfinite(m_present)) {
            painter.setPen(QPen(theme::accent(), 2));
            painter.drawLine(QLineF(xOf(m_present), frame.top(), xOf(m_present), frame.bottom()));
            labelRightOf(m_present, frame.bottom() - line * 1.8, "now", theme::accent());
        }
        for (int i = 0; i < count(m_segments); ++i) {
            const QRectF band = bandOf(m_segments[i]) & frame;
            if (i > 0)
                labelRightOf(m_segments[i].range.from, frame.bottom() - line * 0.7,
                             qt(formatNumber(m_segments[i].range.from, 5)) + " ", theme::text());
            if (const QSize size = painter.fontMetrics().size(0, m_looks[i].caption); size.width() + 4 < band.width())
                placeLabel(painter, {band.center().x(), band.top() + size.height() / 2.0 + 6}, 0, m_looks[i].caption,
                           theme::text(), m_looks[i].colour());
        }
    }

    void mouseDoubleClickEvent(QMouseEvent* event) override {
        if (!m_segments.empty() && axisRect()->rect().contains(event->pos()))
            m_pick(roundedTo(pointAt(event->position()).x, xAxis->range().size() / axisRect()->width()));
    }

private:
    std::function<void(double)> m_pick;
    std::vector<SweepSegment> m_segments;
    std::vector<SegmentLook> m_looks;
    int m_intendedMvs = 0;
    double m_present = unknown;
};

struct Swept {
    Controller controller;
    Range range;
    SettledSweep both;
    bool settled = false; ///< whether to show the settled sweep
};

/// One cost or limit varied at the cursor, and how far each can go before anything changes.
class SweepsPage : public Page {
public:
    explicit SweepsPage(Study& study) : Page(study) {
        connect(m_variableBox, &QComboBox::activated, this, [this](int item) {
            const int mvs = count(document().model().mvs);
            timeCursor().select(item < mvs ? VariableRef{Kind::Mv, item} : VariableRef{Kind::Cv, item - mvs});
        });
        m_settled->setChecked(true);
        m_settled->setToolTip("Lifts the step limits, to show where the plant ends up and not one interval's moves.");
        connect(m_settled, &QCheckBox::toggled, this, [this] {
            startSweep();
            startRanging();
        });
        connect(m_fieldBox, &QComboBox::activated, this, [this](int item) { choose(m_variable, m_fields[item]); });
        for (QLineEdit* end : {m_from, m_to})
            connect(end, &QLineEdit::editingFinished, this, [this, end] {
                if (!end->isModified())
                    return;
                end->setModified(false);
                const auto from = parseTypedNumber(m_from->text().toStdString());
                const auto to = parseTypedNumber(m_to->text().toStdString());
                m_range = from && to ? std::optional(Range{std::min(*from, *to), std::max(*from, *to)}) : std::nullopt;
                startSweep();
            });
        connect(m_segments, &TableView::activated, this, [this, &study](const QModelIndex& index) {
            if (m_sweeping.running())
                return;
            const Range range = m_plot->segments()[m_segments->givenRow(index)].range;
            suppose(study,
                    {{{m_field, m_variable}, roundedTo((range.from + range.to) / 2, (range.to - range.from) / 10)}});
        });
        connect(m_rangeTable, &TableView::reached, this, [this](const QModelIndex& index) {
            if (const int row = m_rangeTable->givenRow(index); row < count(m_ranges))
                choose(m_ranges[row].variable, m_ranges[row].field);
        });
        connect(&m_sweeping, &Job::failed, this, [this](const QString& message) {
            m_plot->setSweep({}, {}, 0, unknown);
            m_legend->clear();
            m_segments->setCells({}, {});
            m_cautions->say(message.isEmpty() ? "The sweep was stopped. Automatic starts it again." : message);
        });
        connect(&m_ranging, &Job::failed, this, [this](const QString& message) { m_cautions->say(message); });
        m_legend->setTextFormat(Qt::RichText);
        m_tabs->addTab(m_segments, "Segments of this sweep");
        m_tabs->addTab(m_rangeTable, "Ranges of all costs and active limits");
        m_tabs->setDocumentMode(true);
        m_tabs->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Ignored);
        connect(m_tabs, &QTabWidget::currentChanged, this, &SweepsPage::startRanging);
        setBody(down(
            {across({captionLabel("Vary"), m_variableBox, m_fieldBox, captionLabel("from"), m_from, captionLabel("to"),
                     m_to, button("autoRange", "Automatic", [this] { choose(m_variable, m_field); }), m_settled}),
             m_cautions,
             {m_plot, 3},
             m_legend,
             {m_tabs, 2}}));
    }

private:
    std::optional<MissingInput> missingInput() const override { return missingAnswer(); }

    void present(Study::Changes changes) override {
        const Snapshot& now = timeCursor().snapshot();
        auto wanted = timeCursor().selection();
        const QStringList names = namesOf(document().shownModel().mvs) + namesOf(document().shownModel().cvs);
        const bool otherModel = std::exchange(m_names, names) != names;
        if (!wanted || wanted->kind == Kind::Ff)
            wanted = otherModel ? variableWorthSweeping(now.explanation) : m_variable;
        if (std::exchange(m_variable, *wanted) != wanted || otherModel) {
            m_field = fieldWorthSweeping(now.controller, now.explanation, m_variable);
            m_range.reset();
        } else if (!changes.testAnyFlags(Study::Content | Study::Cursor)) {
            return;
        }
        startSweep();
        if (changes.testAnyFlags(Study::Content | Study::Cursor))
            startRanging();
    }

    void offerSettings() {
        setItems(*m_variableBox, m_names);
        m_variableBox->setCurrentIndex(m_variable.index +
                                       (m_variable.kind == Kind::Cv ? count(document().model().mvs) : 0));
        const Snapshot& now = timeCursor().snapshot();
        m_settled->setVisible(hasStepLimits(now.controller));
        m_fields = sweptFields(now.controller, m_variable);
        // At another time, or after an undo, the variable may no longer have the setting.
        if (std::ranges::count(m_fields, m_field) == 0) {
            m_field = m_fields.front();
            m_range.reset();
        }
        QStringList words;
        for (const Field field : m_fields)
            words << qt(fieldWords(field));
        setItems(*m_fieldBox, words);
        m_fieldBox->setCurrentIndex(static_cast<int>(std::ranges::find(m_fields, m_field) - m_fields.begin()));
    }

    void choose(VariableRef variable, Field field) {
        m_variable = variable;
        m_field = field;
        m_range.reset();
        timeCursor().select(variable);
        startSweep();
    }

    void startSweep() {
        offerSettings();
        m_sweeping.start(
            [solved = solvedController(study()), variable = m_variable, field = m_field, range = m_range,
             settled = m_settled->isChecked()](Progress& progress) {
                const Controller controller = solved();
                const Controller shown = settled && field != Field::MaxStep ? settledIfBounded(controller) : controller;
                const Range swept = range ? *range : suggestRange(shown, variable, field, progress);
                return Swept{controller, swept, settledSweep(controller, variable, field, swept, progress), settled};
            },
            [this](const Swept& swept) { showSweep(swept); });
    }

    void showSweep(const Swept& swept) {
        const Controller controller = withNaming(swept.controller, document().naming());
        const Sweep& shown = swept.settled ? swept.both.settled : swept.both.stepped;
        const std::vector<SweepSegment>& segments = shown.segments;
        showUnlessTyping(*m_from, qt(formatNumber(swept.range.from, 6)));
        showUnlessTyping(*m_to, qt(formatNumber(swept.range.to, 6)));
        const present::Table table = segmentTable(shown, controller);
        const std::vector<int> mvs = colouringMvs(shown, controller);
        std::vector<SegmentLook> looks;
        std::vector<CellRow> rows = windowRows(table);
        for (int i = 0; i < count(segments); ++i) {
            looks.push_back(lookOfSegment(shown, i, mvs, controller));
            rows[i].front().background = looks.back().colour();
        }
        m_segments->setCells(windowHeadings(table.headings), std::move(rows));
        m_segments->fitColumns({labelsColumn});
        const FieldValue now = getField(controller, shown.variable, shown.field);
        const Variable& variable = controller.variable(shown.variable);
        m_plot->xAxis->setLabel(axisTitle(
            fmt::format("{} {}", variable.name, fieldWords(shown.field)),
            fieldEffect(shown.field) == FieldEffect::Cost ? priceUnit(controller, shown.variable) : variable.unit));
        m_plot->yAxis->setLabel(axisTitle(
            swept.settled && swept.both.differs() ? "Settled LP objective" : "LP objective", controller.currency));
        m_plot->setSweep(segments, std::move(looks), countIntended(mvs, controller),
                         std::holds_alternative<double>(now) ? std::get<double>(now) : unknown);
        m_legend->setText(m_plot->legendHtml() + "Across a dashed line only the pairing flips. Double-click a value, "
                                                 "or press Enter on a segment, to try it.");
        Warnings cautions = sweepWarnings(shown, controller);
        // That step limits make a difference is usual, and no cause for alarm.
        const bool usual = cautions.empty() && swept.both.outcome == SettledSweep::Outcome::Apart;
        if (const std::string note = settlingWords(swept.both, controller.currency); !note.empty())
            cautions.push_back(note);
        if (segments.size() == 1)
            cautions.emplace_back("No pairing changes in this range. Try another setting, or a wider range.");
        m_cautions->say(qt(joined(cautions, " ")), usual ? Tone::Information : Tone::Caution);
    }

    void startRanging() {
        m_ranges.clear();
        m_rangeTable->setCells({}, {});
        m_ranging.cancel();
        if (m_tabs->currentIndex() != rangesTab)
            return;
        m_ranging.start(
            [solved = solvedController(study()), settled = m_settled->isChecked()](Progress& progress) {
                return findRanges(settled ? settledIfBounded(solved()) : solved(), progress);
            },
            [this, model = document().shownModel()](std::vector<Ranging> ranges) {
                m_ranges = std::move(ranges);
                m_rangeTable->setTable(rangingTable(m_ranges, model));
                m_rangeTable->fitColumns({0});
            });
    }

    QComboBox* m_variableBox = comboBox("sweptVariable", "Variable");
    QComboBox* m_fieldBox = comboBox("sweptField", "Setting");
    QLineEdit* m_from = named(new QLineEdit, "sweepFrom", "From");
    QLineEdit* m_to = named(new QLineEdit, "sweepTo", "To");
    QCheckBox* m_settled = named(new QCheckBox("Settled"), "sweepSettled", "Settled figures");
    SweepPlot* m_plot = new SweepPlot([this](double value) { suppose(study(), {{{m_field, m_variable}, value}}); });
    QLabel* m_legend = named(plainLabel({}, LabelStyle::Muted), "sweepLegend");
    Notice* m_cautions = new Notice("sweepCautions", Tone::Caution);
    QTabWidget* m_tabs = named(new QTabWidget, "sweepTabs", "Tables");
    SortedTable* m_segments = new SortedTable("segments", "Segments");
    SortedTable* m_rangeTable = new SortedTable("ranges", "Ranges");
    QStringList m_names; ///< the MVs, then the CVs
    VariableRef m_variable;
    std::vector<Field> m_fields; ///< the settings that the list offers
    Field m_field = Field::Cost;
    std::optional<Range> m_range; ///< the range that was typed; without one, it is chosen automatically
    std::vector<Ranging> m_ranges;
    Job m_sweeping;
    Job m_ranging;
};

} // namespace

Page* makeSweepsPage(Study& study) {
    return new SweepsPage(study);
}

} // namespace shadowpair
