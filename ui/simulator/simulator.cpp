#include "ui/simulator/simulator.h"

#include "core/io/study/examples.h"
#include "core/io/study/training_plants.h"
#include "ui/common/qt_text.h"
#include "ui/frame/opener.h"

namespace shadowpair {
namespace {

constexpr int ticksInSecond = 2;
/// A plant that was left running stops here, before it fills the memory.
constexpr int longestShift = 200'000;

} // namespace

Simulator::Simulator(Study& study, Opener& opener, QObject* parent)
    : QObject(parent), m_study(study), m_opener(opener) {
    m_timer.setInterval(1000 / ticksInSecond);
    connect(&m_timer, &QTimer::timeout, this, &Simulator::tick);
    connect(&opener, &Opener::opened, this, &Simulator::takeOver);
    connect(&m_job, &Job::failed, this, [this](const QString& message) {
        setRunning(false);
        emit m_study.problem(message);
    });
    // The plant obeys the model that it started with, so it can't go on under another.
    connect(&study, &Study::changed, this, [this](Study::Changes changes) {
        const StudyDocument& document = m_study.document();
        if (m_plant && (document.data().tags != m_tags ||
                        (changes.testFlag(Study::Content) && !sameAnswersButForScaling(document.model()))))
            end();
    });
}

bool Simulator::sameAnswersButForScaling(Controller model) const {
    model.normalisation = m_model.normalisation;
    return sameAnswers(std::move(model), m_model);
}

void Simulator::start(std::optional<Script> script) {
    const Controller model = controllerToOperate(m_study.document().model());
    begin(model, std::move(script).value_or(m_plant ? m_script : Script()), {});
}

void Simulator::startExample(const QString& name) {
    begin(loadExampleController(name.toStdString()), {}, name);
}

void Simulator::begin(const Controller& model, const Script& script, const QString& example) {
    setRunning(false);
    if (!m_opener.mayReplace())
        return;
    m_opener.job().start(
        [model, script](Progress& progress) {
            Script whole = script;
            if (std::optional<TrainingPlant> known = trainingPlantOf(model)) {
                whole.wander.merge(known->behaviour.wander);
                whole.lags.merge(known->behaviour.lags);
            }
            auto plant = std::make_shared<OperatedPlant>(model, whole);
            return std::pair(plant, plant->runUntil(0, {}, {model}, progress).evaluation.data);
        },
        [this, model, script, example](const auto& started) {
            end();
            m_starting = started.first;
            m_script = script;
            m_opener.finish({.example = example,
                             .replacesStudy = true,
                             .simulated = true,
                             .loaded = {{model}, started.second, SavedView{.page = "simulator"}}});
        });
}

void Simulator::takeOver(const Opening& opening) {
    std::shared_ptr<OperatedPlant> started = std::exchange(m_starting, nullptr);
    if (!opening.simulated)
        return;
    m_plant = std::move(started);
    m_model = opening.loaded.content.controller;
    m_tags = opening.loaded.data.tags;
    m_step = intervalOf(m_model);
    m_interventions.clear();
    m_owed = 0;
    m_wanted = m_shown = 0;
    m_refusalsShown = 0;
    m_earnings = {};
    emit stateChanged();
}

void Simulator::end() {
    m_job.cancel();
    m_timer.stop();
    m_plant = nullptr;
    m_tags = nullptr;
    emit stateChanged();
}

void Simulator::setRunning(bool running) {
    if (running && m_plant)
        m_timer.start();
    else
        m_timer.stop();
    emit stateChanged();
}

/// On a machine that can't keep up, the plant runs slower than asked. No interval is ever skipped.
void Simulator::tick() {
    if (m_job.running())
        return;
    m_owed += m_speed / ticksInSecond;
    if (const auto intervals = static_cast<int>(m_owed / m_step); intervals > 0)
        advance(intervals);
    m_owed %= m_step;
}

void Simulator::runFor(Time duration) {
    if (!m_plant)
        return;
    m_study.timeCursor().moveTo(std::numeric_limits<int>::max());
    advance(static_cast<int>(std::clamp<Time>(duration / m_step, 1, longestShift)));
}

void Simulator::intervene(Script script, bool byOperator) {
    m_interventions.push_back({m_wanted, std::move(script), byOperator});
    runFor(0);
}

void Simulator::advance(int intervals) {
    if (m_wanted >= longestShift) {
        setRunning(false);
        emit m_study.caution("The shift is as long as it can be. Debrief it, or start again.");
        return;
    }
    m_wanted = std::min(m_wanted + intervals, longestShift);
    m_job.start(
        [plant = m_plant, wanted = m_wanted, interventions = m_interventions, content = m_study.document().content()](
            Progress& progress) { return plant->runUntil(wanted, interventions, content, progress); },
        [this](const OperatedPlant::Report& report) { show(report); });
}

void Simulator::show(const OperatedPlant::Report& report) {
    const History* before = m_study.results().history();
    const bool atEnd = before == nullptr || m_study.timeCursor().interval() + 1 == before->size();
    m_tags = report.evaluation.data.tags;
    m_shown = report.intervals;
    m_earnings = report.earnings;
    m_study.setHistory(report.evaluation, true);
    if (atEnd)
        m_study.timeCursor().moveTo(std::numeric_limits<int>::max());
    if (std::exchange(m_refusalsShown, report.refusals.size()) < report.refusals.size())
        emit m_study.problem("The change was not made. " + qt(report.refusals.back()));
}

} // namespace shadowpair
