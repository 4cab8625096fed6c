#include "core/io/historian/layout/vocabulary.h"

#include "core/controller/text.h"
#include "core/history/signal.h"
#include "core/io/text/table.h"

#include <QRegularExpression>
#include <algorithm>
#include <unordered_map>

namespace shadowpair::historian {

namespace {

std::string headingWord(std::string_view cell) {
    const auto opensRemark = [](char letter) { return letter == '(' || letter == '['; };
    const auto partsWords = [](char letter) {
        return letter == ' ' || letter == '_' || letter == '-' || letter == '/' || letter == ':' || letter == '#';
    };
    cell = cell.substr(0, 40);
    std::string word = lowerCase({cell.begin(), std::ranges::find_if(cell, opensRemark)});
    std::erase_if(word, partsWords);
    return word;
}

} // namespace

ColumnHeading headingOf(std::string_view cell) {
    static const auto headings = [] {
        std::unordered_map<std::string, ColumnHeading> all;
        const auto add = [&](ColumnHeading heading, std::string_view words) {
            for (const std::string& word : splitAtAny(words, " "))
                all[word] = heading;
        };
        add(ColumnHeading::Times,
            "time timestamp date datetime dateandtime ts epoch unixtime localtime utc timeutc timestamputc "
            "tstamp timestring timems utctime iptrendtime zeit zeitstempel datum uhrzeit heure horodatage fecha hora "
            "tijd");
        add(ColumnHeading::TagName,
            "tag tags tagname tagnames name point pointname pipoint item itemname itemid signal variable "
            "varname variablename parameter attribute path tagpath nom nombre");
        add(ColumnHeading::TagNumber, "tagid tagindex pointid id");
        add(ColumnHeading::Value, "value values varvalue floatvalue intvalue stringvalue numericvalue val valuey "
                                  "tagvalue iptrendvalue wert valeur valor valore waarde");
        add(ColumnHeading::Quality,
            "quality dataintegrity qualitycode opcquality qual q iptrendqstatus qualität qualité calidad");
        add(ColumnHeading::StatusCode, "status statuscode statut");
        add(ColumnHeading::Unit,
            "unit units unitsabbreviation uom engunits engineeringunit engineeringunits einheit unité unidad");
        add(ColumnHeading::Description, "description descriptor desc beschreibung descripción");
        return all;
    }();
    const auto found = headings.find(headingWord(cell));
    return found == headings.end() ? ColumnHeading::None : found->second;
}

Naming namingOf(std::string_view heading) {
    const std::string word = headingWord(heading);
    if (isOneOf(word, "parameter,param,attribute,field,property,suffix"))
        return Naming::Field;
    if (isOneOf(word, "measurement,module,element,asset,device,equipment,loop"))
        return Naming::Group;
    if (headingOf(heading) != ColumnHeading::TagName)
        return Naming::None;
    return isOneOf(word, "name,nom,nombre,path") ? Naming::Name : Naming::Tag;
}

std::optional<Verdict> verdictOf(std::string_view heading) {
    const std::string word = headingWord(heading);
    if (isOneOf(word, "good,isgood,valid,isvalid,validity"))
        return Verdict::GoodIfSet;
    if (isOneOf(word, "bad,isbad,questionable,isquestionable,invalid,uncertain"))
        return Verdict::BadIfSet;
    if (isOneOf(word, "confidence,conf,percentgood,pctgood"))
        return Verdict::Confidence;
    const ColumnHeading kind = headingOf(heading);
    return kind == ColumnHeading::Quality || kind == ColumnHeading::StatusCode ? std::optional(Verdict::Code)
                                                                               : std::nullopt;
}

bool isFieldWord(std::string_view cell) {
    return findColumn(Kind::Mv, cell) || findColumn(Kind::Cv, cell) ||
           isOneOf(cell, "pv,sp,op,out,mode,setpoint,output,actual,lo,hi,max");
}

std::optional<int> zoneOfHeading(std::string_view heading) {
    // Words after an offset make it the name of a Windows zone, whose offset changes in summer.
    static const QRegularExpression form(
        R"((?:^|[^a-z]|time|stamp|date)(?:utc|gmt)(?: ?([+-])(\d\d?)(?::?([0-5]\d))?)?[\])]?(?:[ _]?(?:date|time|stamp))*$)");
    const QRegularExpressionMatch match = form.match(QString::fromStdString(lowerCase(heading)));
    const int hours = match.captured(2).toInt();
    if (!match.hasMatch() || hours > 14)
        return std::nullopt;
    return (hours * 60 + match.captured(3).toInt()) * (match.captured(1) == u"-" ? -1 : 1);
}

std::optional<bool> qualityOfWord(std::string_view word) {
    const std::string lower = lowerCase(word);
    if (isOneOf(word, "g,s,ok") || lower.starts_with("good"))
        return true;
    if (isOneOf(word, "b,m,u,suspect,questionable,doubtful") || lower.starts_with("bad") ||
        lower.starts_with("uncertain"))
        return false;
    // Programs wrap the name, as in "StatusCode(BadTimeout)", "OPC_QUALITY_GOOD" and "192 (Good)".
    const auto has = [&](const char* part) { return lower.find(part) != std::string::npos; };
    const bool numbered = lower.find_first_of("0123456789") == 0 && lower.find_first_of(" (") != std::string::npos;
    if (!has("status") && !has("quality") && !has("opc") && !numbered)
        return std::nullopt;
    if (has("bad") || has("uncertain") || has("doubtful") || has("not good"))
        return false;
    return has("good") ? std::optional(true) : std::nullopt;
}

bool isFailureText(std::string_view text) {
    static const auto signs =
        splitAtAny("bad,no data,no good,no result,no sample,timeout,fail,failed,error,pt created,shutdown,"
                   "scan off,not connect,configure,out of serv,intf shut,over range,under range,n/a,[-,"
                   "unit down,invalid,off-line",
                   ",");
    const std::string lower = lowerCase(text);
    return lower == "null" || lower == "nan" ||
           (lower.starts_with('#') && (lower.ends_with('!') || lower.ends_with('?'))) ||
           std::ranges::any_of(
               signs, [&](const std::string& sign) { return lower.starts_with(sign) || lower.ends_with(sign); });
}

bool isStateText(std::string_view text) {
    return parseFlag(text) || parseStatus(text) || isFailureText(text);
}

bool isCutShortNotice(std::string_view text) {
    return equalIgnoringCase(text, "Resize to show all values");
}

std::string plainTagName(std::string_view name) {
    if (name.starts_with("\\\\"))
        if (const std::size_t end = name.find('\\', 2); end < name.size() - 1)
            name.remove_prefix(end + 1);
    if (name.size() > 1 && name.front() == '\'' && std::string_view("=+-@").find(name[1]) != std::string_view::npos)
        name.remove_prefix(1);
    return joined(splitAtAny(name, "\r\n"), " ");
}

KnownNames::KnownNames(const std::vector<std::string>& names) {
    for (const std::string& name : names)
        m_names.insert(lowerCase(name));
}

bool KnownNames::match(std::string_view tag) const {
    return m_names.contains(lowerCase(tag)) || m_names.contains(lowerCase(tag.substr(0, tag.rfind('.'))));
}

} // namespace shadowpair::historian
