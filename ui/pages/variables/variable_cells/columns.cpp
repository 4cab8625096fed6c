// Which columns the tables have, and their headings.

#include "ui/pages/variables/variable_cells.h"
#include "ui/study/edits.h"

namespace shadowpair::pages {
namespace {

Heading headingOf(Kind kind, Field field) {
    if (kind == Kind::Cv && field == Field::Cost)
        return {"Cost", "For each unit that the MVs move it. It adds to their own costs."};
    if (kind == Kind::Cv && field == Field::MaxStep)
        return {"Max step", "Each limit is clipped to this far from the prediction."};
    switch (field) {
    case Field::Name: return {"Name"};
    case Field::Description: return {"Description"};
    case Field::Unit: return {"Unit"};
    case Field::Value:
        return {"Value", "Where it stands now. Changing an FF shifts the predictions through its gains."};
    case Field::Prediction: return {"Prediction", "Where the CV settles if no MV moves."};
    case Field::Low: return {"Low", "Blank is no limit."};
    case Field::High: return {"High", "Blank is no limit."};
    case Field::Cost:
        return {"Cost",
                "Per unit of move. The LP lowers an MV with a positive cost, and raises one with a negative cost."};
    case Field::MinMove: return {"Min move", "The cost applies to a move in either direction."};
    case Field::MaxStep: return {"Max step", "The largest move in one interval."};
    case Field::TypicalMove: return {"Typical move", "Scales the heatmap of the gains."};
    case Field::RankLow: return {"Rank low", "Limits with larger ranks are given up first. 9999 ignores the limit."};
    case Field::RankHigh: return {"Rank high", "Limits with larger ranks are given up first. 9999 ignores the limit."};
    case Field::EceLow:
        return {"ECE low", "Equal concern error: within a rank, give-ups are weighed in these amounts."};
    case Field::EceHigh:
        return {"ECE high", "Equal concern error: within a rank, give-ups are weighed in these amounts."};
    case Field::Ramp: return {"Ramp", "An integrating CV, whose gains, prediction and limits are slopes."};
    case Field::InService: return {"In service"};
    case Field::EngineeringLow: return {"Eng. low", "The engineering limits, into which the operator's are clamped."};
    case Field::EngineeringHigh: return {"Eng. high", "The engineering limits, into which the operator's are clamped."};
    case Field::ExternalTarget: return {"Ext. target", "A value to keep, ranked among the CVs' limits. Blank is none."};
    case Field::TargetRange: return {"ET range", "How far to either side of the external target it may lie."};
    case Field::TargetRank: return {"ET rank", "Larger ranks are given up first. 9999 ignores the external target."};
    case Field::TargetEce: return {"ET ECE", "The equal concern error of the external target."};
    case Field::Blocked: return {"Blocked", "The way in which it can't move, because the loop below it is wound up."};
    case Field::Subcontroller: return {"Subcontroller", "A name. A CV may have several, apart by semicolons."};
    case Field::Transform:
        return {"Transform", "ln, log10, or points such as [[0, 0], [50, 80], [100, 100]].\nGains, costs, ECEs and "
                             "steps are in transformed units."};
    default: break;
    }
    return {"Design intent", "The labels that this MV was meant to have, such as dP-HI or MV-LO."};
}

Heading headingOf(Kind, Result result) {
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
    for (int i = 0; i < study.model().size(kind); ++i) {
        const VariableRef variable{kind, i};
        if (getField(study.model(), variable, field) != unused ||
            getField(study.snapshot().controller, variable, field) != unused ||
            (study.history() != nullptr && study.history()->find({field, variable}) != nullptr))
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
    // Straight after the results, where they can be seen without scrolling.
    auto place = std::ranges::find(columns, VariableColumn(Result::Price));
    for (const Field field : fieldsOf(kind))
        if (std::ranges::count(columns, VariableColumn(field)) == 0 && (everySetting || isInUse(study, kind, field)))
            place = columns.insert(place + 1, field);
    return columns;
}

std::vector<Heading> variableHeadings(Kind kind, const std::vector<VariableColumn>& columns) {
    std::vector<Heading> headings;
    for (const VariableColumn& column : columns)
        headings.push_back(std::visit([kind](auto which) { return headingOf(kind, which); }, column));
    return headings;
}

} // namespace shadowpair::pages
