#include "ui/pages/variables/variable_cells.h"

#include "core/controller/costs.h"
#include "core/controller/limits.h"
#include "core/present/common/words.h"
#include "core/present/review/cautions.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/study/edits.h"

namespace shadowpair::pages {
namespace {

Cell cellOf(const Snapshot& snapshot, VariableRef variable, Field field) {
    const FieldValue value = getField(snapshot.controller, variable, field);
    Cell cell;
    if (const double* number = std::get_if<double>(&value))
        cell = numberCell(*number, 6);
    else if (const bool* flag = std::get_if<bool>(&value))
        cell.checked = *flag;
    else
        cell = textCell(fieldText(value));
    if (field == Field::Blocked) {
        for (const Blocked choice : {Blocked::None, Blocked::Up, Blocked::Down, Blocked::Both})
            cell.choices << qt(blockedName(choice));
        cell.muted = cell.text == cell.choices.front();
    }
    cell.editable = true;
    cell.strong = field == Field::Name;
    return cell;
}

Cell cellOf(const Snapshot& snapshot, VariableRef variable, Result result) {
    if (!snapshot.answered())
        return {};
    const Explanation& explanation = snapshot.explanation;
    const int i = variable.index;
    const bool isMv = variable.kind == Kind::Mv;
    switch (result) {
    case Result::Target: return numberCell((isMv ? explanation.mvTargets : explanation.cvTargets)[i], 5);
    case Result::Move: return numberCell(explanation.moves[i], 5);
    case Result::Status: return isMv ? labelCell(snapshot, i) : cvStatusCell(snapshot, i);
    case Result::Price: break;
    }
    const double price = (isMv ? explanation.pairing.mvPrices : explanation.pairing.cvPrices)[i];
    Cell cell = numberCell(price);
    cell.muted = price == 0;
    cell.tip = qt(priceUnit(snapshot.controller, variable));
    return cell;
}

/// The settings that a variable rests on.
std::vector<Field> fieldsInPlay(const Snapshot& snapshot, VariableRef variable) {
    const auto behind = [&](Side side) { return limitInForce(snapshot.controller, variable, side).field; };
    const ActiveSet& active = snapshot.explanation.active;
    if (variable.kind == Kind::Cv) {
        const CvState state = active.cvs[variable.index];
        if (state == CvState::AtSetpoint)
            return {behind(Side::Low), behind(Side::High)};
        return isConstrained(state) ? std::vector{behind(sideOf(state))} : std::vector<Field>();
    }
    switch (active.mvs[variable.index]) {
    case MvState::AtLow: return {behind(Side::Low)};
    case MvState::AtHigh: return {behind(Side::High)};
    case MvState::Fixed: return {behind(Side::Low), behind(Side::High)};
    case MvState::Step: return {Field::MaxStep};
    case MvState::Wound: return {Field::Blocked};
    case MvState::OnTarget: return {Field::ExternalTarget};
    default: return {};
    }
}

/// Says which of an operator's limit and an engineering one binds, where the two differ.
void showClamp(Cell& cell, const Controller& controller, VariableRef variable, Field field) {
    for (const auto& [side, own] : {std::pair(Side::Low, Field::Low), std::pair(Side::High, Field::High)}) {
        const Limit limit = clampedLimit(controller, variable, side);
        if (limit.field == own || (field != own && field != limit.field))
            continue;
        cell.tip = qt("The " + std::string(fieldWords(limit.field)) + " binds, and not the operator's " +
                      std::string(fieldWords(own)) + ".");
        cell.muted = field == own;
        cell.strong = field != own;
        cell.aside = field == own ? "→ " + qt(formatNumber(limit.value, 6)) : QString();
    }
}

/// Shades the setting that a variable sits at or has given up.
void showPartInAnswer(Cell& cell, const Snapshot& snapshot, VariableRef variable, Field field) {
    if (variable.kind == Kind::Ff)
        return;
    showClamp(cell, snapshot.controller, variable, field);
    if (!snapshot.answered())
        return;
    if (std::ranges::count(fieldsInPlay(snapshot, variable), field) > 0)
        cell.background = theme::tint(theme::accent(), 0.16);
    for (const GiveUp& lost : snapshot.explanation.givenUp)
        if (lost.variable() == variable && limitInForce(snapshot.controller, variable, lost.side).field == field) {
            cell.background = theme::tint(theme::alarm(), 0.16);
            // An MV's status is its label, which says nothing of a target that it misses.
            cell.mark = variable.kind == Kind::Mv ? Mark::GivenUp : Mark::None;
            cell.tip = qt("Missed by " + withUnit(lost.amount, snapshot.controller.variable(variable).unit) + ".");
        }
}

Heading settingHeading(Kind kind, Field field) {
    using enum Field;
    // A column is headed by the setting's key, unless a shorter title is usual.
    const QString key = qt(capitalised(std::string(fieldKey(field)))).replace('_', ' ');
    switch (field) {
    case Value: return {key, "Where it stands now. Changing an FF shifts the predictions through its gains."};
    case Prediction: return {key, "Where the CV settles if no MV moves."};
    case Low:
    case High: return {key, "Blank is no limit."};
    case Cost:
        return {key, kind == Kind::Cv ? "For each unit that the MVs move it. It adds to their own costs."
                                      : "Per unit of move. The LP lowers an MV with a positive cost, and raises one "
                                        "with a negative cost."};
    case MinMove: return {"Min move", "The cost applies to a move in either direction."};
    case MaxStep:
        return {"Max step", kind == Kind::Cv ? "Each limit is clipped to this far from the prediction."
                                             : "The largest move in one interval."};
    case InService: return {"In service"};
    case TypicalMove: return {key, "Scales the heatmap of the gains."};
    case RankLow:
    case RankHigh: return {key, "Limits with larger ranks are given up first. 9999 ignores the limit."};
    case EceLow:
    case EceHigh:
        return {field == EceLow ? "ECE low" : "ECE high",
                "Equal concern error: within a rank, give-ups are weighed in these amounts."};
    case Ramp: return {key, "An integrating CV, whose gains, prediction and limits are slopes."};
    case Ideal: return {"Design intent", "The constraints that this MV is designed to be on, such as dP-HI or MV-LO."};
    case EngineeringLow:
    case EngineeringHigh:
        return {field == EngineeringLow ? "Eng. low" : "Eng. high",
                "The engineering limits, into which the operator's are clamped."};
    case PenaltyLow:
    case PenaltyHigh:
    case TargetPenalty:
        return {key,
                "The cost of each unit beyond it. With a penalty it has no rank, and is traded against the costs."};
    case CostRank: return {key, "Costs are minimised rank by rank, smallest first, after all give-ups."};
    case ExternalTarget: return {"Ext. target", "A value to keep, ranked among the CVs' limits. Blank is none."};
    case TargetRange: return {"ET range", "How far to either side of the external target it may lie."};
    case TargetRank: return {"ET rank", "Larger ranks are given up first. 9999 ignores the external target."};
    case TargetEce: return {"ET ECE", "The equal concern error of the external target."};
    case Price:
        return {key, "What a unit of it really costs, signed like the cost. The LP never reads it.\nIf any variable "
                     "has a price, all money is in prices."};
    case Blocked: return {key, "The way in which it can't move, because the loop below it is wound up."};
    case Subcontroller: return {key, "A name. A CV may have several, apart by semicolons."};
    case Transform:
        return {key, "ln, log10, or points such as [[0, 0], [50, 80], [100, 100]].\nGains, costs, ECEs and steps are "
                     "in transformed units."};
    default: return {key};
    }
}

Heading resultHeading(Result result) {
    switch (result) {
    case Result::Target: return {"Target", "Where the LP sends it."};
    case Result::Move: return {"Move"};
    case Result::Status: return {"Status"};
    case Result::Price: break;
    }
    return {"Shadow price", "The change in cost if the active limit rises by one unit."};
}

bool isInUse(const Study& study, Kind kind, Field field) {
    const FieldValue unused = defaultSetting(kind, field);
    for (int i = 0; i < study.document().model().size(kind); ++i) {
        const VariableRef variable{kind, i};
        if (getField(study.document().model(), variable, field) != unused ||
            getField(study.timeCursor().snapshot().controller, variable, field) != unused ||
            (study.results().history() != nullptr && study.results().history()->find({field, variable}) != nullptr))
            return true;
    }
    return false;
}

} // namespace

std::vector<VariableColumn> variableColumns(const Study& study, Kind kind, bool everySetting) {
    using enum Field;
    if (kind == Kind::Ff)
        return {Name, Unit, Value, Description};
    using Columns = std::vector<VariableColumn>;
    Columns columns =
        kind == Kind::Mv
            ? Columns{Name,    Unit,           Low,          Value,         Result::Target, High,
                      Cost,    Result::Status, Result::Move, Result::Price, InService,      MaxStep,
                      MinMove, TypicalMove,    Ideal,        Description}
            : Columns{Name,    Unit,     Low,       Prediction, Result::Target, High, Result::Status, Result::Price,
                      RankLow, RankHigh, InService, EceLow,     EceHigh,        Ramp, Description};
    // The site's settings go straight after the results, where they can be seen without scrolling.
    auto place = std::ranges::find(columns, VariableColumn(Result::Price));
    for (const Field field : fieldsOf(kind))
        if (std::ranges::count(columns, VariableColumn(field)) == 0 && (everySetting || isInUse(study, kind, field)))
            place = columns.insert(place + 1, field);
    for (const Field field : {MaxStep, TypicalMove, Ideal, EceLow, EceHigh, Description})
        if (std::ranges::count(columns, VariableColumn(field)) > 0 && !everySetting && !isInUse(study, kind, field))
            std::erase(columns, VariableColumn(field));
    return columns;
}

Heading variableHeading(Kind kind, VariableColumn column) {
    const Field* field = std::get_if<Field>(&column);
    return field != nullptr ? settingHeading(kind, *field) : resultHeading(std::get<Result>(column));
}

bool lacksCosts(const Controller& controller) {
    return std::ranges::all_of(controller.mvs, [](const Mv& mv) { return mv.cost == 0; }) &&
           costsThroughCvs(controller).empty() &&
           std::ranges::none_of(controller.mvsAndCvs(), [&](VariableRef ref) { return hasTarget(controller, ref); });
}

CellRow variableRow(const StudyDocument& document, const TimeCursor& cursor, VariableRef variable,
                    const std::vector<VariableColumn>& columns) {
    CellRow row;
    for (const VariableColumn& column : columns) {
        const auto cellIn = [&](const Snapshot& snapshot) {
            return std::visit([&](auto which) { return cellOf(snapshot, variable, which); }, column);
        };
        Cell cell = cellIn(cursor.snapshot());
        const Field* field = std::get_if<Field>(&column);
        if (field != nullptr)
            showPartInAnswer(cell, cursor.snapshot(), variable, *field);
        if (!document.content().whatIf().empty())
            if (const Cell was = cellIn(cursor.snapshotWithoutWhatIf());
                was.text != cell.text || was.checked != cell.checked) {
                cell.background = theme::tint(theme::whatIf(), field != nullptr ? 0.35 : 0.14);
                cell.strong = true;
                cell.tip = "Without the what-if: " +
                           (was.checked ? (*was.checked ? "yes" : "no") : (was.text.isEmpty() ? "none" : was.text));
            }
        row.push_back(std::move(cell));
    }
    fadeIfStale(cursor, row);
    return row;
}

Cell cvStatusCell(const Snapshot& snapshot, int cv) {
    if (!snapshot.answered())
        return {};
    const CvState state = snapshot.explanation.active.cvs[cv];
    const Pair* pair = snapshot.explanation.pairOfCv(cv);
    const GiveUp* lost = snapshot.explanation.giveUpOf({Kind::Cv, cv});
    const bool unsaid = lost != nullptr && !isGivenUp(state);
    return {.text = qt(cvStateWords(state)) + (unsaid ? "; " + qt(sideName(lost->side)) + " given up" : ""),
            .tip = pair != nullptr ? "Held by " + qt(snapshot.controller.mvs[pair->mv].name) : "",
            .mark = isGivenUp(state) || unsaid ? Mark::GivenUp : Mark::None,
            .muted = !unsaid && (state == CvState::Slack || state == CvState::OutOfService)};
}

Cell labelCell(const Snapshot& snapshot, int mv) {
    const Controller& controller = snapshot.controller;
    const Label label = snapshot.explanation.pairing.labels[mv];
    Cell cell{.text = qt(labelText(label, controller)),
              .tip = qt(controller.mvs[mv].name + " " + labelWords(label, controller) + "."),
              .mark = markOf(intentOf(label, mv, controller))};
    if (const Pair* pair = snapshot.explanation.pairOfMv(mv))
        for (const Doubt& doubt : doubtsAbout(*pair, controller)) {
            cell.aside += (cell.aside.isEmpty() ? "" : ", ") + qt(doubt.word);
            cell.tip += "\n" + qt(doubt.sentence);
        }
    if (snapshot.doubt) {
        cell.aside += cell.aside.isEmpty() ? "doubtful" : ", doubtful";
        cell.tip += "\n" + qt(doubtfulIntervalWords(*snapshot.doubt, controller));
    }
    return cell;
}

void fadeIfStale(const TimeCursor& cursor, CellRow& row) {
    for (Cell& cell : row)
        if (cursor.isStale() && cell.mark != Mark::None) {
            cell.mark = Mark::Stale;
            cell.background = QColor(); // assigning {} would give Qt::color0, which is white
        }
}

} // namespace shadowpair::pages
