#include "core/present/explore/case_tables.h"

#include "core/analysis/health.h"
#include "core/present/common/setting_words.h"
#include "core/present/common/words.h"
#include "core/present/review/basis_words.h"

#include <fmt/format.h>

namespace shadowpair {
namespace {

using present::Cell;

/// A whole new model has too many gains for a row each.
constexpr int mostGainRows = 12;
constexpr int targetDigits = 5;

Cell settingCell(const FieldValue& value) {
    if (const auto* number = std::get_if<double>(&value))
        return present::numberCell(*number, 6);
    return fieldText(value).empty() ? "none" : fieldText(value);
}

present::Table tableOfCases(std::string corner, std::span<const CaseSummary> summaries) {
    present::Table table{.headings = {std::move(corner)}, .matrix = true};
    for (const CaseSummary& summary : summaries)
        table.headings.emplace_back(summary.name);
    return table;
}

void addCaseRow(present::Table& table, const Cell& title, std::span<const CaseSummary> summaries,
                const std::function<Cell(const CaseSummary&)>& cellOf) {
    present::Row& row = table.rows.emplace_back(1, title);
    for (const CaseSummary& summary : summaries) {
        Cell cell = summary.problem.empty() ? cellOf(summary) : Cell();
        cell.strong = row.size() > 1 && summary.problem.empty() && cell.line() != row[1].line();
        row.push_back(std::move(cell));
    }
}

Cell caseMoneyCell(const CaseSummary& summary, const std::string& currency) {
    if (summary.change.costsDiffer)
        return present::withTip("other costs", "Without prices, a change of costs is no loss and no saving.");
    const double change = summary.change.best();
    if (!(std::abs(change) > 0))
        return change == 0 ? "0" : "";
    const std::string amount = summary.hours > 0 ? amountWords(std::abs(change) * summary.hours, currency)
                                                 : withUnit(std::abs(change), currency);
    return change < 0 ? "saves " + amount : "loses " + amount;
}

Cell caseGiveUpsCell(const CaseSummary& summary, const Controller& model) {
    std::vector<std::string> limits;
    for (const auto& [limit, percent, amount] : summary.givenUp)
        limits.push_back(fmt::format("{} {}", labelText(limit, model),
                                     summary.hours > 0
                                         ? formatPercent(percent)
                                         : "by " + withUnit(amount, model.variable(limit.variable()).unit, 3)));
    Cell cell = limits.empty() ? "none" : listed(limits, 2);
    cell.tip = joined(limits, "\n");
    cell.mark = limits.empty() ? Mark::None : Mark::GivenUp;
    return cell;
}

Cell caseMvCell(const CaseSummary& summary, int mv, const Controller& model) {
    const auto& [label, percent, target, intent] = summary.mvs[mv];
    Cell cell = labelText(label, model) + (percent < 99.5 ? fmt::format(" {:.0f}%", percent) : "");
    cell.aside = std::isnan(target) ? "" : formatNumber(target, targetDigits);
    cell.mark = markOf(intent);
    return cell;
}

/// Nearly every mean moves a little, which must not hide the differences that matter.
bool differsClearly(const CaseSummary::MvSummary& base, const CaseSummary::MvSummary& other, const Mv& mv) {
    constexpr double leastPoints = 5;
    constexpr double leastShareOfMove = 0.25;
    return base.label != other.label || std::abs(base.percent - other.percent) >= leastPoints ||
           std::abs(base.target - other.target) >= leastShareOfMove * typicalMoveOf(mv);
}

std::string mvRowTitle(const Mv& mv) {
    return mv.unit.empty() ? mv.name : fmt::format("{} ({})", mv.name, mv.unit);
}

} // namespace

CaseSettings settingsOfCases(std::span<const NamedCase> cases) {
    CaseSettings settings;
    std::set<Signal> seen;
    for (const NamedCase& named : cases) {
        settings.others |= !named.settings.amendments.empty();
        for (const SettingChange& change : named.settings.changes)
            if (!change.period.always())
                settings.others = true;
            else if (seen.insert(change.key).second)
                settings.keys.push_back(change.key);
    }
    if (std::ranges::count_if(settings.keys, &Signal::isGain) > mostGainRows) {
        std::erase_if(settings.keys, [](const Signal& key) { return key.isGain(); });
        settings.others = true;
    }
    return settings;
}

present::Table caseSettingsTable(const CaseSettings& settings, std::span<const NamedCase> cases, const Controller& base,
                                 const History* history) {
    present::Table table{.headings = {"Setting", "Base"}, .matrix = true};
    for (const Signal& key : settings.keys)
        table.rows.push_back({signalName(key, base), settingCell(settingOf(base, key))});
    if (settings.others)
        table.rows.push_back({"Other changes", ""});
    for (const NamedCase& named : cases) {
        table.headings.emplace_back(named.name);
        for (present::Row& row : table.rows)
            row.emplace_back();
        Case others{.amendments = named.settings.amendments};
        int gains = 0;
        for (const SettingChange& change : named.settings.changes)
            if (const auto key = std::ranges::find(settings.keys, change.key); !change.period.always())
                others.changes.push_back(change);
            else if (key == settings.keys.end())
                ++gains;
            else
                (table.rows[key - settings.keys.begin()].back() = settingCell(change.value)).strong = true;
        std::vector<std::string> words = whatIfWords(others, base, history);
        if (gains > 0)
            words.insert(words.begin(), counted(gains, "gain"));
        if (settings.others)
            table.rows.back().back() = joined(words, "; ");
    }
    return table;
}

present::Table caseResultsTable(std::span<const CaseSummary> summaries, const Controller& model) {
    present::Table table = tableOfCases("", summaries);
    const auto any = [&](auto has) { return std::ranges::any_of(summaries, has); };
    addCaseRow(table, "Against the base", summaries,
               [&](const CaseSummary& one) { return caseMoneyCell(one, model.currency); });
    table.rows.back()[1] = "";
    for (int column = 0; column < count(summaries); ++column)
        if (const std::string& problem = summaries[column].problem; !problem.empty())
            table.rows.back()[column + 1] = present::withTip("no answer", problem);
        else if (summaries[column].change.best() == 0)
            table.rows.back()[column + 1].strong = false;
    addCaseRow(table, "Given up", summaries, [&](const CaseSummary& one) { return caseGiveUpsCell(one, model); });
    if (any([](const CaseSummary& one) { return !std::isnan(one.onIntent); }))
        addCaseRow(table, "MVs on design intent", summaries,
                   [](const CaseSummary& one) { return std::isnan(one.onIntent) ? "" : formatPercent(one.onIntent); });
    if (any([](const CaseSummary& one) { return one.intentFollows.has_value(); }))
        addCaseRow(table, "Design intent follows from the costs", summaries,
                   [](const CaseSummary& one) { return one.intentFollows ? (*one.intentFollows ? "yes" : "no") : ""; });
    for (int mv = 0; mv < count(model.mvs); ++mv) {
        addCaseRow(table, mvRowTitle(model.mvs[mv]), summaries,
                   [&](const CaseSummary& one) { return caseMvCell(one, mv, model); });
        for (int column = 1; column < count(summaries) && summaries.front().problem.empty(); ++column)
            if (Cell& cell = table.rows.back()[column + 1]; cell.strong)
                cell.strong = differsClearly(summaries.front().mvs[mv], summaries[column].mvs[mv], model.mvs[mv]);
    }
    return table;
}

present::Table caseTargetsTable(std::span<const CaseSummary> summaries, const Controller& model) {
    present::Table table = tableOfCases("MV", summaries);
    for (int mv = 0; mv < count(model.mvs); ++mv)
        addCaseRow(table, mvRowTitle(model.mvs[mv]), summaries,
                   [&](const CaseSummary& one) { return present::numberCell(one.mvs[mv].target, targetDigits); });
    addCaseRow(table, moneyHeading("Cost against the base", model.currency), summaries, [&](const CaseSummary& one) {
        return present::numberCell(one.hours > 0 ? moneyAmount(one.change.best() * one.hours, model.currency)
                                                 : one.change.best());
    });
    if (summaries.front().hours == 0)
        table.rows.back().front() =
            "Cost against the base" + (model.currency.empty() ? "" : " (" + model.currency + ")");
    return table;
}

std::vector<std::string> caseRemarks(std::span<const CaseSummary> summaries) {
    const Valuation valuation = summaries.front().change.valuation;
    std::vector<std::string> remarks{summaries.front().hours > 0
                                         ? "Each MV has its commonest constraint and its mean target, once settled."
                                         : "Each MV has its constraint and its target, once settled.",
                                     valuationWords(valuation)};
    if (summaries.front().hours == 0)
        remarks.back() = valuation == Valuation::Prices ? "Money is in prices." : "Money is at the LP's costs.";
    for (const CaseSummary& summary : summaries)
        if (!summary.problem.empty())
            remarks.push_back(fmt::format("{} has no answer. {}", summary.name, summary.problem));
    return remarks;
}

std::string differenceName(const ModelDifference& difference) {
    using What = ModelDifference::What;
    switch (difference.what) {
    case What::Interval: return "interval_seconds";
    case What::Currency: return "currency";
    case What::Setting: return fmt::format("{}.{}", difference.variable, fieldKey(difference.field));
    case What::Gain: return fmt::format("{}:{}.gain", difference.variable, difference.input);
    default: return difference.variable;
    }
}

std::string differencesVerdict(std::span<const ModelDifference> differences) {
    using What = ModelDifference::What;
    const auto variables =
        std::ranges::count_if(differences, [](const ModelDifference& one) { return one.what <= What::Kind; });
    const auto gains = std::ranges::count(differences, What::Gain, &ModelDifference::what);
    std::vector<std::string> parts;
    for (const auto& [number, noun] :
         {std::pair(variables, "variable"), {std::ssize(differences) - variables - gains, "setting"}, {gains, "gain"}})
        if (number > 0)
            parts.push_back(counted(number, noun));
    return parts.empty() ? "No variable, setting or gain differs."
                         : listed(parts) + (differences.size() == 1 ? " differs." : " differ.");
}

present::Table differencesTable(std::span<const ModelDifference> differences) {
    using What = ModelDifference::What;
    present::Table table{{"What", "Before", "After", "Change"}};
    for (const ModelDifference& difference : differences) {
        present::Row& row = table.rows.emplace_back(
            present::Row{differenceName(difference), settingCell(difference.before), settingCell(difference.after)});
        const auto* before = std::get_if<double>(&difference.before);
        const auto* after = std::get_if<double>(&difference.after);
        if (difference.what <= What::Kind)
            row.emplace_back(difference.what == What::Kind ? "another kind"
                                                           : (difference.what == What::Added ? "added" : "removed"))
                .strong = true;
        else if (before == nullptr || after == nullptr ||
                 (difference.what != What::Gain && difference.field != Field::Cost))
            continue;
        else if (*before * *after > 0)
            row.emplace_back("× " + formatNumber(*after / *before, 3));
        else
            row.emplace_back(*before == 0 ? "was zero" : (*after == 0 ? "now zero" : "other sign")).strong = true;
    }
    return table;
}

} // namespace shadowpair
