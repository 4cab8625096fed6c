#include "ui/simulator/console/readings.h"

#include "core/present/common/words.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"

#include <ranges>

namespace shadowpair::console {
namespace {

void describeMv(const Snapshot& now, int mv, VariableState& state) {
    const Label label = now.explanation.pairing.labels[mv];
    state.target = now.explanation.mvTargets[mv];
    state.mark = markOf(intentOf(label, mv, now.controller));
    const std::string doing = labelWords(label, now.controller);
    state.words = qt(capitalised(doing.starts_with("is ") ? doing.substr(3) : doing));
    if (label.paired())
        state.partner = label.variable();
    else if (label.atOwnLimit())
        state.limit = label.state() == MvState::AtLow
                          ? Side::Low
                          : (label.state() == MvState::AtHigh ? Side::High : Side::Setpoint);
}

void describeCv(const Snapshot& now, int cv, VariableState& state) {
    const CvState own = now.explanation.active.cvs[cv];
    state.target = now.explanation.cvTargets[cv];
    state.words = own == CvState::Slack ? "Within its limits" : qt(capitalised(std::string(cvStateWords(own))));
    if (isConstrained(own) || isGivenUp(own))
        state.limit = sideOf(own);
    if (isGivenUp(own))
        state.mark = Mark::GivenUp;
    if (const Pair* pair = now.explanation.pairOfCv(cv)) {
        state.partner = {Kind::Mv, pair->mv};
        state.words += qt(", held by " + now.controller.mvs[pair->mv].name);
    }
}

Cell settingCell(const Study& study, const Signal& setting) {
    Cell cell = numberCell(sampleOfSetting(study.timeCursor().snapshot().controller, setting));
    if (isOffNormal(study, setting)) {
        const double normal = sampleOfSetting(study.document().model(), setting);
        cell.strong = true;
        cell.background = theme::tint(theme::whatIf(), 0.2);
        cell.tip = "On file: " + (std::isfinite(normal) ? qt(formatNumber(normal)) : "none");
    }
    return cell;
}

} // namespace

VariableState stateOf(const Study& study, VariableRef variable) {
    const Snapshot& now = study.timeCursor().shownSnapshot();
    VariableState state;
    state.value =
        sampleOfSetting(now.controller, {variable.kind == Kind::Cv ? Field::Prediction : Field::Value, variable});
    if (variable.kind == Kind::Ff) {
        state.words = "A measured disturbance, which no one can move";
        return state;
    }
    if (const History* history = study.results().history())
        if (const Channel* measured = history->find({Field::Measurement, variable}))
            state.value = measured->samples[study.timeCursor().interval()];
    state.inService = now.controller.serves(variable);
    if (!now.answered())
        state.words = qt(capitalised(statusWords(now)));
    else if (variable.kind == Kind::Mv)
        describeMv(now, variable.index, state);
    else
        describeCv(now, variable.index, state);
    return state;
}

std::vector<Field> operatorFieldsOf(Kind kind) {
    if (kind == Kind::Ff)
        return {};
    if (kind == Kind::Cv)
        return {Field::Low, Field::High, Field::InService};
    return {Field::Low, Field::High, Field::Cost, Field::InService};
}

bool isOffNormal(const Study& study, const Signal& setting) {
    constexpr double rounding = 1e-5; // A historian may keep only six digits of the figure on file.
    const double now = sampleOfSetting(study.timeCursor().snapshotWithoutWhatIf().controller, setting);
    const double normal = sampleOfSetting(study.document().model(), setting);
    return std::isfinite(now + normal) ? std::abs(now - normal) > rounding * std::abs(normal) : now != normal;
}

ConsoleTable tableOfVariables(const Study& study, Kind kind) {
    const Controller& model = study.document().shownModel();
    const Snapshot& now = study.timeCursor().snapshot();
    const bool ofMvs = kind == Kind::Mv;
    const bool hasIntent = ofMvs && std::ranges::any_of(model.mvs, [](const Mv& mv) { return !mv.ideal.empty(); });
    ConsoleTable table{
        {{qt(kindName(kind))}, {ofMvs ? "Constraint" : "State"}, {"Value"}, {"Target"}, {"Low"}, {"High"}}};
    if (ofMvs)
        table.headings.push_back({"Cost"});
    if (hasIntent)
        table.headings.push_back({"Design intent"});
    for (int index = 0; index < model.size(kind); ++index) {
        const VariableRef ref{kind, index};
        const VariableState state = stateOf(study, ref);
        CellRow& row = table.rows.emplace_back(
            CellRow{{.text = qt(model.variable(ref).name), .tip = qt(model.variable(ref).description)},
                    {.text = ofMvs && now.answered() ? qt(labelText(now.explanation.pairing.labels[index], model))
                                                     : state.words,
                     .tip = state.words,
                     .mark = state.mark,
                     .muted = !ofMvs && !state.limit},
                    numberCell(state.value),
                    numberCell(state.target),
                    settingCell(study, {Field::Low, ref}),
                    settingCell(study, {Field::High, ref})});
        if (ofMvs)
            row.push_back(settingCell(study, {Field::Cost, ref}));
        if (hasIntent)
            row.push_back({.text = qt(joined(model.mvs[index].ideal, ", ")), .muted = state.mark != Mark::NotIdeal});
    }
    return table;
}

ConsoleTable tableOfEvents(const Study& study) {
    constexpr int mostEvents = 200;
    ConsoleTable table{{{"Time"}, {"What happened"}}};
    for (const Event& event : study.results().events() | std::views::reverse)
        if (event.interval <= study.timeCursor().interval() && count(table.rows) < mostEvents)
            table.rows.push_back({{.text = qt(study.results().history()->timeWords(event.interval)),
                                   .order = static_cast<double>(event.interval)},
                                  {.text = qt(eventWords(event, study.document().shownModel())),
                                   .mark = event.kind == EventKind::GiveUp ? Mark::GivenUp : Mark::None,
                                   .strong = event.isEdit()}});
    return table;
}

} // namespace shadowpair::console
