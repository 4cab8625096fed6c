#pragma once

#include "core/study/operated_plant.h"
#include "ui/study/job.h"

namespace shadowpair {

class Opener;
class Study;
struct Opening;

/// Runs a plant for a student to operate. Each shift is a new study, whose history grows as the plant runs.
class Simulator : public QObject {
    Q_OBJECT

public:
    Simulator(Study& study, Opener& opener, QObject* parent);

    /// Starts a shift on the open controller, paused. The script stays for each later start of the same plant.
    void start(std::optional<Script> script = {});
    /// Throws InputError if there is no such example.
    void startExample(const QString& name);
    /// Returns whether the open study is a shift that can go on.
    bool hasPlant() const { return m_plant != nullptr; }

    bool isRunning() const { return m_timer.isActive(); }
    void setRunning(bool running);
    /// Sets how much plant time passes in each second.
    void setSpeed(Time perSecond) { m_speed = perSecond; }
    /// Runs for this long in plant time, and for at least one interval.
    void runFor(Time duration);
    /// Makes the operator's changes at the next interval, and runs that interval. One that is refused is a problem.
    void change(const SettingChanges& changes) { intervene({.changes = changes}, true); }
    /// Starts the instructor's upset in the same way.
    void upset(const Script& script) { intervene(script, false); }

    Time timeOnShift() const { return m_shown * m_step; }
    const Earnings& earnings() const { return m_earnings; }

signals:
    /// It has started, paused or ended. New intervals come as changes of the study.
    void stateChanged();

private:
    void begin(const Controller& model, const Script& script, const QString& example);
    void takeOver(const Opening& opening);
    void intervene(Script script, bool byOperator);
    void tick();
    void advance(int intervals);
    void show(const OperatedPlant::Report& report);
    void end();
    bool sameAnswersButForScaling(Controller model) const;

    Study& m_study;
    Opener& m_opener;
    std::shared_ptr<OperatedPlant> m_starting; ///< the plant whose study is being opened
    std::shared_ptr<OperatedPlant> m_plant;
    Controller m_model;
    Script m_script;
    std::shared_ptr<const TagSet> m_tags; ///< the rows that the study has
    std::vector<Intervention> m_interventions;
    Time m_step = oneMinute;
    Time m_speed = oneMinute;
    Time m_owed = 0; ///< plant time that has passed, and is less than an interval
    int m_wanted = 0;
    int m_shown = 0;
    std::size_t m_refusalsShown = 0;
    Earnings m_earnings;
    QTimer m_timer;
    Job m_job;
};

} // namespace shadowpair
