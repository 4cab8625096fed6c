#include "core/io/controller/parts/column_titles.h"

#include "core/io/controller/parts/sheet.h"

#include <algorithm>
#include <array>
#include <iterator>

namespace shadowpair::controller_files {
namespace {

using Role = ColumnMeaning::Role;

/// Each row has other spellings, and then the words that they stand for.
constexpr auto columnSpellings = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"limits,lims,lmt,bound,bounds", "limit"},
    {"lolim,lowlim,lolimit,lowlimit,lowerlimit,llim,lb", "low limit"},
    {"hilim,highlim,hilimit,highlimit,upperlimit,ulim,hlim,ub", "high limit"},
    {"op,oper,operating,operational,operators,operator's", "operator"},
    {"engineer,engineers,engineer's", "eng"},
    {"ranks,ranking", "rank"},
    {"eces,concern,concerns", "ece"},
    {"costs,cst", "cost"},
    {"steps", "step"},
    {"targets", "target"},
    {"mvs", "mv"},
    {"cvs", "cv"},
    {"llindm", "mv low"},
    {"ulindm", "mv high"},
    {"ldeptg", "cv low"},
    {"udeptg", "cv high"},
    {"ssstep", "mv step"},
    {"cvstep", "cv step"},
    {"cvrankl", "low rank"},
    {"cvranku", "high rank"},
    {"ecelpl", "low ece"},
    {"ecelpu", "high ece"},
});

/// These words add nothing to the name of a setting.
constexpr std::string_view fillerWords = "ss,steady,state,lp,equal,error,errors,size,tuning,setting,settings,operator";

/// Any of these words marks a column that the steady-state LP doesn't read.
constexpr std::string_view wordsBesideTheLp =
    "validity,valid,alarm,alarms,trip,span,scale,scaling,instrument,transmitter,plot,trend,display,chart,dynamic,dyn,"
    "suppression,transition,filter,horizon,rotation";

/// These titles are safe only in a variables table: among gains or a history's tags they could be names.
constexpr auto tableOnlyTitles = std::to_array<std::pair<std::string_view, Field>>({
    {"measurement,measured,meas,pv,actual,current,process,present", Field::Measurement},
    {"criterion,criteria,cost criterion,lpcrit", Field::MinMove},
    {"intent,intended,constraint intended,intended pairing,constraint ideal,constraint expected", Field::Ideal},
    {"service,enabled", Field::InService},
});

bool hasTitleWord(const TitleWords& words, std::string_view wanted) {
    return std::ranges::any_of(words, [&](const std::string& word) { return isOneOf(word, wanted); });
}

TitleWords withoutTitleWords(TitleWords words, std::string_view unwanted) {
    std::erase_if(words, [&](const std::string& word) { return isOneOf(word, unwanted); });
    return words;
}

/// Brackets contain a unit, which is left out, or else words that matter. A limit in % may be a share of a range.
std::string withoutBracketedUnits(std::string_view title) {
    std::string kept;
    while (!title.empty()) {
        const std::size_t open = std::min(title.find_first_of("(["), title.size());
        const std::size_t close = std::min(title.find_first_of(")]", open), title.size());
        const std::string_view inner = open < close ? title.substr(open + 1, close - open - 1) : "";
        const bool unit = inner.find('/') == std::string_view::npos
                              ? inner != "%" && (looksLikeUnit(inner) || isOneOf(inner, "eu,units,eng units"))
                              : !hasTitleWord(splitAtAny(inner, "/ "), wordsBesideTheLp);
        kept.append(title.substr(0, open)).append(" ").append(unit ? "" : inner).append(" ");
        title.remove_prefix(std::min(close + 1, title.size()));
    }
    return joined(splitAtAny(kept, "/:*"), " ");
}

/// A word that two tiers share counts once, but "Lo Lo" in one tier stays two words.
TitleWords wordsOfTiers(const TitleTiers& tiers) {
    TitleWords all;
    for (const std::string& tier : tiers) {
        TitleWords spelt = wordsOfTitle(withoutBracketedUnits(tier));
        for (std::string& word : spelt)
            for (const auto& [spellings, meaning] : columnSpellings)
                if (isOneOf(word, spellings))
                    word = meaning;
        TitleWords both;
        std::ranges::set_union(all, wordsOfTitle(joined(spelt, " ")), std::back_inserter(both));
        all = std::move(both);
    }
    return all;
}

/// "Min" and "Max" are the low and the high of anything but a step or a move.
TitleWords withExtremesAsSides(TitleWords words) {
    if (!hasTitleWord(words, "step,move,movement")) {
        std::ranges::replace(words, std::string("min"), std::string("low"));
        std::ranges::replace(words, std::string("max"), std::string("high"));
    }
    return words;
}

std::optional<ColumnMeaning> settingOfWords(const TitleWords& words) {
    if (const auto titled = findFieldByTitle(joined(words, " ")); titled && titled->field != Field::Name)
        return ColumnMeaning{Role::Setting, *titled};
    const std::string title = joined(withoutTitleWords(words, "mv,cv"), " ");
    if (isOneOf(title, "rank,ece") && !hasTitleWord(words, "mv"))
        return ColumnMeaning{Role::Setting, {title == "rank" ? Field::RankLow : Field::EceLow}, true};
    for (const auto& [titles, field] : tableOnlyTitles)
        if (isOneOf(title, titles))
            return ColumnMeaning{Role::Setting, {field}};
    return std::nullopt;
}

bool isBesideTheLp(const TitleWords& words) {
    return hasTitleWord(words, wordsBesideTheLp) || (hasTitleWord(words, "type") && hasTitleWord(words, "rank,ece")) ||
           isOneOf(joined(words, " "), "max move,limit move,min step,ramp rate,ramp setpoint,ramp sp");
}

} // namespace

ColumnMeaning meaningOfTitle(const TitleTiers& tiers) {
    const TitleWords words = wordsOfTiers(tiers);
    TitleWords plain = withoutTitleWords(withExtremesAsSides(words), fillerWords);
    if (plain.size() > 1)
        plain = withoutTitleWords(plain, hasTitleWord(words, "operator") ? "value,current,range" : "value");
    if (hasTitleWord(plain, "low,high"))
        plain = withoutTitleWords(plain, "limit,current");
    // The largest move of the steady state is the LP's step, unlike the largest dynamic move.
    if (hasTitleWord(words, "ss,steady,lp") && isOneOf(joined(plain, " "), "step,max move,limit move"))
        plain = {"max", "step"};
    for (const TitleWords& reading : {words, plain})
        if (const auto meaning = settingOfWords(reading))
            return *meaning;
    const bool remark = std::ranges::any_of(tiers, [](const std::string& tier) {
        return isRowNumberTitle(tier) ||
               isOneOf(tier.substr(0, tier.find_first_of(" :_")), "note,notes,comment,comments,remark,remarks");
    });
    return {remark || isBesideTheLp(words) ? Role::Unused : Role::Unknown};
}

ColumnMeaning meaningOfColumn(TitleTiers tiers) {
    ColumnMeaning meaning = meaningOfTitle(tiers);
    while (meaning.role == Role::Unknown && tiers.size() > 1) {
        tiers.erase(tiers.begin());
        if (!sidedTitle(tiers).isBareSide())
            meaning = meaningOfTitle(tiers);
    }
    return meaning;
}

SidedTitle sidedTitle(const TitleTiers& tiers) {
    SidedTitle title;
    for (const std::string& word : withoutTitleWords(withExtremesAsSides(wordsOfTiers(tiers)), "limit,value"))
        (isOneOf(word, "low,high") ? title.sides : title.subject).push_back(word);
    return title;
}

bool isBareExtreme(const TitleTiers& tiers) {
    return isOneOf(joined(withoutTitleWords(wordsOfTiers(tiers), "value"), " "), "min,max");
}

bool namesOtherPair(const std::string& text) {
    const ColumnMeaning meaning = meaningOfTitle({text, "low"});
    if (meaning.role == Role::Unused)
        return withoutTitleWords(withoutTitleWords(wordsOfTiers({text}), wordsBesideTheLp), "limit,range,ece,mv,cv")
            .empty();
    return meaning.role == Role::Setting && !meaning.gives(Field::Low);
}

} // namespace shadowpair::controller_files
