#include "ui/simulator/simulator_page.h"

#include "core/controller/validation.h"
#include "core/io/study/script_file.h"
#include "core/present/common/naming.h"
#include "core/present/common/words.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/form_dialog.h"
#include "ui/common/icons.h"
#include "ui/common/sorted_table.h"
#include "ui/simulator/console/console_trend.h"
#include "ui/simulator/console/faceplate.h"
#include "ui/simulator/console/flowsheet_view.h"
#include "ui/simulator/console/readings.h"
#include "ui/simulator/simulator.h"

#include <QMenu>
#include <QSpinBox>
#include <QTabWidget>

namespace shadowpair {
namespace {

enum ConsoleTab : std::uint8_t { FlowsheetTab, MvTab, CvTab, LogTab };

struct PlantSpeed {
    const char* words;
    Time perSecond;
};

constexpr std::array plantSpeeds{PlantSpeed{"Real time", oneSecond}, PlantSpeed{"1 min a second", oneMinute},
                                 PlantSpeed{"10 min a second", 10 * oneMinute}, PlantSpeed{"1 h a second", oneHour}};

/// Writes a gain with a plus and a loss with a minus.
QString signedFigure(double amount, const std::string& size) {
    return (amount < 0 ? "−" : (amount > 0 ? "+" : "")) + qt(size);
}

/// The twin's MVs come ever closer to the plant's without meeting them, and what is left is not worth a figure.
double withoutTrace(double amount, const std::string& currency) {
    return std::abs(amount) < (moneyUnit(currency).empty() ? 0.5 : 5e-4) ? 0 : amount;
}

} // namespace

SimulatorPage::SimulatorPage(Study& study)
    : Page(study),
      m_invitation(makeInvitation()),
      m_shiftBar(makeShiftBar()),
      m_run(button("runPlant", {}, [this] { m_simulator->setRunning(!m_simulator->isRunning()); })),
      m_speed(comboBox("plantSpeed", "Speed")),
      m_runControls(makeRunControls()),
      m_tabs(named(new QTabWidget, "consoleTabs", "Views of the plant")),
      m_flowsheet(new console::FlowsheetView(study)),
      m_mvs(new SortedTable("consoleMvs", "MVs and their pairings")),
      m_cvs(new SortedTable("consoleCvs", "CVs")),
      m_log(new SortedTable("consoleLog", "Log of the shift")),
      m_faceplate(new console::Faceplate(study)),
      m_trends{new console::ConsoleTrend(study, "chosenTrend"), new console::ConsoleTrend(study, "feedTrend")} {
    m_tabs->setDocumentMode(true);
    m_tabs->addTab(m_flowsheet, "Flowsheet");
    m_tabs->addTab(m_mvs, "MVs and pairings");
    m_tabs->addTab(m_cvs, "CVs");
    m_tabs->addTab(m_log, "Log");
    m_tabs->setCornerWidget(m_runControls);
    connect(m_tabs, &QTabWidget::currentChanged, this, [this] { invalidate(Study::Cursor); });
    for (const auto& [view, kind] : {std::pair(m_mvs, Kind::Mv), std::pair(m_cvs, Kind::Cv)}) {
        view->setSelectionBehavior(QAbstractItemView::SelectRows);
        connect(view, &TableView::reached, this, [this, table = view, of = kind](const QModelIndex& index) {
            timeCursor().select(VariableRef{of, table->givenRow(index)});
        });
    }
    m_panes->addWidget(elastic(m_tabs));
    m_panes->addWidget(widgetOf(across({m_faceplate, {m_trends[0], 1}, {m_trends[1], 1}})));
    setBody(down({m_invitation, m_shiftBar, {m_panes, 1}}));
}

void SimulatorPage::operateWith(Simulator& simulator) {
    m_simulator = &simulator;
    connect(&simulator, &Simulator::stateChanged, this, [this] { invalidate(Study::Cursor); });
    connect(m_faceplate, &console::Faceplate::changed, &simulator, &Simulator::change);
    connect(m_speed, &QComboBox::currentIndexChanged, this,
            [this](int choice) { m_simulator->setSpeed(plantSpeeds[choice].perSecond); });
    m_speed->setCurrentIndex(1);
}

QWidget* SimulatorPage::makeInvitation() {
    auto* band = new Notice("invitation", Tone::Information);
    auto* others = named(new QPushButton("Another plant"), "anotherPlant");
    others->setMenu(new QMenu(others));
    for (const auto& [name, title] :
         {std::pair("fractionator", "Naphtha fractionation"), std::pair("crude_unit", "Crude unit")})
        others->menu()->addAction(title, this, [this, example = name] { m_simulator->startExample(example); });
    band->addControl(button("startShift", "Take over the plant", [this] { m_simulator->start(); }));
    band->addControl(others);
    band->say("Operate a simulated plant under this controller. The shift opens as a new, synthetic study.");
    return band;
}

QWidget* SimulatorPage::makeShiftBar() {
    QBoxLayout* figures = spaced(across({}), 24);
    const QString againstTwin =
        "Against the same plant, with the same upsets, left alone. It is in the model's prices, "
        "or else its LP costs on file, and doesn't count the harm of a limit that is given up.";
    for (const auto& [figure, name, tip] :
         {std::tuple(&m_clock, "plantClock", QString("Plant time, which is the same at any speed.")),
          std::tuple(&m_rate, "earningRate", againstTwin), std::tuple(&m_total, "earningTotal", againstTwin),
          std::tuple(&m_offIntent, "offIntent", QString("The MVs that are off their design intent."))}) {
        *figure = {named(captionLabel({}, LabelStyle::Title), name),
                   named(captionLabel({}, LabelStyle::Muted), QString(name) + "Caption")};
        QWidget* tile = widgetOf(spaced(down({figure->value, figure->caption}), 0));
        tile->setToolTip(plainTip(tip));
        figures->addWidget(tile);
    }
    figures->addStretch();
    auto* instructor = named(new QPushButton("Instructor"), "instructor");
    instructor->setMenu(new QMenu(instructor));
    connect(instructor->menu(), &QMenu::aboutToShow, this,
            [this, instructor] { fillInstructorMenu(*instructor->menu()); });
    QPushButton* review = button("debrief", "Debrief", [this] { debrief(); });
    review->setToolTip("Pauses the plant, and reviews the shift as any other history.");
    return widgetOf(across(
        {{figures, 1}, instructor, button("startAgain", "Start again", [this] { m_simulator->start(); }), review}));
}

QWidget* SimulatorPage::makeRunControls() {
    for (const PlantSpeed& speed : plantSpeeds)
        m_speed->addItem(speed.words);
    QPushButton* step = button("stepPlant", "Step", [this] { m_simulator->runFor(0); });
    QPushButton* hour = button("runAnHour", "+1 hour", [this] { m_simulator->runFor(oneHour); });
    step->setToolTip("Runs one interval of the controller.");
    hour->setToolTip("Runs an hour of plant time at once.");
    QBoxLayout* row = spaced(across({m_run, m_speed, step, hour}), 4);
    row->setContentsMargins(0, 0, 0, 2);
    return widgetOf(row);
}

void SimulatorPage::fillInstructorMenu(QMenu& menu) {
    menu.clear();
    if (m_plant)
        for (const NamedUpset& upset : m_plant->upsets)
            menu.addAction(qt(upset.title), this, [this, script = upset.script] { m_simulator->upset(script); });
    menu.addSeparator();
    menu.addAction("&Disturb a variable…", this, &SimulatorPage::askForUpset);
    menu.addAction("Start again with a &script…", this, &SimulatorPage::askForScript);
}

void SimulatorPage::askForUpset() {
    auto* dialog =
        new FormDialog("upsetDialog", "Disturb a variable",
                       "The upset starts now. It is not in the log, so the operator has to find it.", window());
    const Controller& model = document().model();
    std::vector<VariableRef> variables = model.variables();
    std::erase_if(variables, [](VariableRef ref) { return ref.kind == Kind::Mv; });
    auto* which = dialog->add("upsetVariable", "&Variable", new QComboBox);
    for (const VariableRef ref : variables) {
        const Variable& variable = model.variable(ref);
        which->addItem(qt(describedName(variable) + (variable.unit.empty() ? "" : ", " + variable.unit)));
        if (ref == timeCursor().selection())
            which->setCurrentIndex(which->count() - 1);
    }
    auto* amount = dialog->add("upsetAmount", "Shift it &by", new QLineEdit);
    const auto minutesBox = [dialog](const QString& name, const QString& label, const QString& zero, int minutes) {
        auto* box = dialog->add(name, label, new QSpinBox);
        box->setRange(0, 100'000);
        box->setSuffix(" min");
        box->setSpecialValueText(zero);
        box->setValue(minutes);
        return box;
    };
    const QSpinBox* ramp = minutesBox("upsetRamp", "B&uilding up over", "no time", 30);
    const QSpinBox* duration = minutesBox("upsetDuration", "&Lasting", "for the rest of the shift", 240);
    dialog->run("Disturb", [=, this] {
        const std::optional<double> by = parseTypedNumber(amount->text().toStdString());
        if (!by || !usableNumber(*by))
            throw InputError("Type the size of the upset, such as 5 or -0.3.");
        const auto length = duration->value() > 0 ? std::optional(duration->value() * oneMinute) : std::nullopt;
        m_simulator->upset(
            {.upsets = {{variables[which->currentIndex()], *by, lasting(0, length), ramp->value() * oneMinute}}});
    });
}

void SimulatorPage::askForScript() {
    if (const QStringList paths = askOpenPaths(this, "Script of incidents", "Scripts (*.json)"); !paths.isEmpty())
        document().attempt([&] { m_simulator->start(readScript(paths.front().toStdString(), document().model())); });
}

void SimulatorPage::debrief() {
    m_simulator->setRunning(false);
    timeCursor().setPeriod({});
    triggerCommand("overview");
}

void SimulatorPage::present(Study::Changes changes) {
    const bool operable = m_simulator->hasPlant();
    if (changes.testFlag(Study::Content))
        presentPlant();
    m_invitation->setVisible(!operable);
    m_shiftBar->setVisible(operable);
    m_runControls->setEnabled(operable);
    m_run->setText(m_simulator->isRunning() ? "Pause" : "Run");
    m_run->setIcon(iconNamed(m_simulator->isRunning() ? "pause" : "run"));
    m_tabs->setTabVisible(LogTab, results().review() != nullptr);
    m_faceplate->present(timeCursor().selection().value_or(VariableRef{}), operable);
    if (operable)
        presentFigures();
    presentTable();
    presentTrends();
}

void SimulatorPage::presentPlant() {
    if (sameVariables(m_drawn, document().model()))
        return;
    m_drawn = document().model();
    m_plant = trainingPlantOf(m_drawn);
    m_flowsheet->setFlowsheet(m_plant ? m_plant->flowsheet : Flowsheet());
    m_tabs->setTabVisible(FlowsheetTab, m_plant.has_value());
    m_tabs->setCurrentIndex(m_plant ? FlowsheetTab : MvTab);
    // A short table leaves more to the trends.
    m_panes->setSizes(m_drawn.mvs.size() > 6 ? QList{700, 300} : QList{450, 550});
}

void SimulatorPage::presentFigures() {
    const Controller& model = document().model();
    const Time onShift = m_simulator->timeOnShift();
    const History* history = results().history();
    const bool isNow = history == nullptr || timeCursor().interval() + 1 == history->size();
    m_clock.value->setText(
        QString("%1 h %2 min").arg(onShift / oneHour).arg(onShift % oneHour / oneMinute, 2, 10, QChar('0')));
    m_clock.caption->setText(!isNow ? "on shift; looking back"
                                    : (m_simulator->isRunning() ? "on shift" : "on shift, paused"));
    const double rate = withoutTrace(m_simulator->earnings().rate, model.currency);
    const double total = withoutTrace(m_simulator->earnings().total, model.currency);
    const std::string unit = moneyUnit(model.currency);
    m_rate.value->setText(signedFigure(rate, moneyWords(std::abs(rate), model.currency)));
    m_rate.caption->setText("an hour from your changes");
    m_total.value->setText(signedFigure(total, moneyWords(std::abs(total), model.currency)));
    m_total.caption->setText(qt(unit.empty() ? "so far" : unit + " so far"));
    const auto off = std::ranges::count_if(firstIndices(count(model.mvs)), [this](int mv) {
        return console::stateOf(study(), {Kind::Mv, mv}).mark == Mark::NotIdeal;
    });
    m_offIntent.value->setText(off == 0 ? "No MV" : qt(counted(off, "MV")));
    m_offIntent.caption->setText("off design intent");
    m_offIntent.value->parentWidget()->setVisible(
        std::ranges::any_of(model.mvs, [](const Mv& mv) { return !mv.ideal.empty(); }));
}

void SimulatorPage::presentTable() {
    auto* view = qobject_cast<SortedTable*>(m_tabs->currentWidget());
    if (view == nullptr)
        return;
    const Kind kind = view == m_mvs ? Kind::Mv : Kind::Cv;
    console::ConsoleTable table =
        view == m_log ? console::tableOfEvents(study()) : console::tableOfVariables(study(), kind);
    view->setCells(std::move(table.headings), std::move(table.rows));
    view->fitColumns(view == m_log ? std::vector{1} : std::vector{0, 1});
    if (view != m_log)
        view->followRow(timeCursor().selected(kind));
}

/// The first trend is the selected variable's. Beside it stands the first MV, which in most controllers is the feed.
void SimulatorPage::presentTrends() {
    const VariableRef chosen = timeCursor().selection().value_or(VariableRef{});
    VariableRef beside;
    if (chosen == beside && !document().model().cvs.empty())
        beside = console::stateOf(study(), chosen)
                     .partner.value_or(document().model().mvs.size() > 1 ? VariableRef{Kind::Mv, 1}
                                                                         : VariableRef{Kind::Cv, 0});
    m_trends[0]->setVariable(chosen);
    m_trends[1]->setVariable(beside);
}

} // namespace shadowpair
