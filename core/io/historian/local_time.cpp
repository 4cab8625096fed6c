#include "core/io/historian/local_time.h"

#include "core/controller/diagnostic.h"
#include "core/controller/matrix.h"
#include "core/controller/text.h"

#include <QRegularExpression>
#include <QTimeZone>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>

namespace shadowpair {
namespace {

constexpr std::array zoneSpellings{
    "UTC Etc/UTC GMT Etc/GMT UCT Etc/UCT Universal Etc/Universal Zulu Etc/Zulu Z Greenwich GMT0",
    "America/New_York US/Eastern EST5EDT",
    "America/Chicago US/Central CST6CDT",
    "America/Denver US/Mountain MST7MDT",
    "America/Los_Angeles US/Pacific PST8PDT",
    "America/Anchorage US/Alaska",
    "America/Phoenix US/Arizona",
    "Pacific/Honolulu US/Hawaii",
    "America/Detroit US/Michigan",
    "America/Toronto Canada/Eastern America/Montreal",
    "America/Winnipeg Canada/Central",
    "America/Edmonton Canada/Mountain",
    "America/Vancouver Canada/Pacific",
    "America/Halifax Canada/Atlantic",
    "America/St_Johns Canada/Newfoundland",
    "America/Regina Canada/Saskatchewan",
    "America/Mexico_City Mexico/General",
    "America/Sao_Paulo Brazil/East",
    "America/Santiago Chile/Continental",
    "America/Argentina/Buenos_Aires America/Buenos_Aires",
    "America/Argentina/Cordoba America/Cordoba",
    "America/Argentina/Mendoza America/Mendoza",
    "America/Indiana/Indianapolis America/Indianapolis US/East-Indiana",
    "America/Kentucky/Louisville America/Louisville",
    "America/Nuuk America/Godthab",
    "Asia/Kolkata Asia/Calcutta",
    "Asia/Kathmandu Asia/Katmandu",
    "Asia/Ho_Chi_Minh Asia/Saigon",
    "Asia/Yangon Asia/Rangoon",
    "Asia/Dhaka Asia/Dacca",
    "Asia/Ulaanbaatar Asia/Ulan_Bator",
    "Asia/Macau Asia/Macao",
    "Asia/Shanghai PRC Asia/Chongqing Asia/Chungking Asia/Harbin",
    "Asia/Tokyo Japan",
    "Asia/Seoul ROK",
    "Asia/Singapore Singapore",
    "Asia/Hong_Kong Hongkong",
    "Asia/Jerusalem Asia/Tel_Aviv Israel",
    "Asia/Tehran Iran",
    "Europe/Kyiv Europe/Kiev",
    "Europe/Istanbul Asia/Istanbul Turkey",
    "Europe/London GB Europe/Belfast",
    "Europe/Brussels CET MET",
    "Europe/Athens EET",
    "Europe/Lisbon WET Portugal",
    "Atlantic/Faroe Atlantic/Faeroe",
    "Africa/Asmara Africa/Asmera",
    "Africa/Cairo Egypt",
    "Australia/Sydney Australia/NSW Australia/ACT Australia/Canberra",
    "Australia/Melbourne Australia/Victoria",
    "Australia/Brisbane Australia/Queensland",
    "Australia/Perth Australia/West",
    "Australia/Adelaide Australia/South",
    "Pacific/Auckland NZ"};

/// The name, and then the zone's other names, old and new. Systems differ in which they know.
std::vector<std::string> spellingsOfZone(std::string_view name) {
    for (const char* group : zoneSpellings)
        if (std::vector<std::string> names = splitAtAny(group, " ");
            std::ranges::any_of(names, [&](const std::string& one) { return equalIgnoringCase(one, name); })) {
            names.emplace(names.begin(), name);
            return names;
        }
    return {std::string(name)};
}

/// Returns the seconds east of UTC of a zone whose clocks never change, such as UTC-6 or EST.
std::optional<int> fixedOffsetOf(const std::string& name) {
    constexpr int secondsInHour = 3600;
    for (const auto& [word, hours] : {std::pair("EST", -5), {"MST", -7}, {"HST", -10}})
        if (equalIgnoringCase(name, word))
            return hours * secondsInHour;
    static const QRegularExpression form(R"(^(etc/gmt|utc|gmt)? ?([+-])(0?\d|1[0-4])(?::?([0-5]\d))?$)");
    const QRegularExpressionMatch match = form.match(QString::fromStdString(lowerCase(name)));
    if (!match.hasMatch())
        return std::nullopt;
    // The names under Etc count westward, so Etc/GMT+6 is UTC-6.
    const bool west = (match.captured(2) == u"-") != (match.captured(1) == u"etc/gmt");
    return (match.captured(3).toInt() * secondsInHour + match.captured(4).toInt() * 60) * (west ? -1 : 1);
}

QTimeZone zoneNamed(const std::string& name) {
    if (const auto offset = fixedOffsetOf(name))
        return QTimeZone(*offset);
    for (const std::string& spelling : spellingsOfZone(name))
        if (const QByteArray id = QByteArray::fromStdString(spelling); QTimeZone::isTimeZoneIdAvailable(id))
            return QTimeZone(id);
    std::vector<std::string> names;
    for (const QByteArray& id : QTimeZone::availableTimeZoneIds()) {
        if (equalIgnoringCase(id.toStdString(), name))
            return QTimeZone(id);
        names.push_back(id.toStdString());
    }
    throw InputError(
        fmt::format("{} is not a known time zone. Use a name such as Europe/Paris, America/Chicago or UTC-6.{}",
                    inQuotes(name), suggestion(name, names)));
}

/// Nearly every country puts its clocks back on a weekend night in its autumn.
bool isUsualChangeNight(Time time) {
    const std::chrono::sys_days day{std::chrono::days(floorTo(time, oneDay) / oneDay)};
    const auto month = static_cast<unsigned>(std::chrono::year_month_day(day).month());
    return std::chrono::weekday(day).iso_encoding() >= 6 && ((month >= 2 && month <= 4) || (month >= 9 && month <= 11));
}

/// Whether the step to `row` would be like those around it, were the clocks put back an hour there.
bool fitsAsClockChange(std::span<const Time> written, int row) {
    const Time step = written[row] - written[row - 1] + oneHour;
    Time shortest = std::numeric_limits<Time>::max();
    Time longest = 0;
    for (int i = std::max(1, row - 3); i <= std::min(row + 3, count(written) - 1); ++i)
        if (const Time other = written[i] - written[i - 1]; i != row && other > 0) {
            shortest = std::min(shortest, other);
            longest = std::max(longest, other);
        }
    if (!isUsualChangeNight(written[row]))
        return step < oneHour && step == shortest && step == longest;
    return step == oneHour ? shortest == oneHour : step <= std::max(oneHour / 4, 2 * longest);
}

} // namespace

std::string systemZoneName(const std::string& name) {
    return zoneNamed(name).id().toStdString();
}

Zone::Zone(const std::string& name) {
    const QTimeZone zone = zoneNamed(name);
    const QDateTime from = QDateTime::fromMSecsSinceEpoch(0, QTimeZone::utc());
    m_lastOffset = zone.offsetFromUtc(from) * oneSecond;
    for (const QTimeZone::OffsetData& transition : zone.transitions(from, from.addYears(130))) {
        const Change change{transition.atUtc.toMSecsSinceEpoch(), m_lastOffset, transition.offsetFromUtc * oneSecond};
        m_changes.push_back(change);
        m_lastOffset = change.offsetAfter;
        if (change.offsetAfter < change.offsetBefore)
            m_folds.push_back({change.utc + change.offsetAfter, change.offsetBefore - change.offsetAfter});
    }
}

Time Zone::toUtc(Time written, bool secondPass) const {
    const auto next = std::ranges::partition_point(m_changes, [&](const Change& change) {
        return written >=
               change.utc + (secondPass ? change.offsetAfter : std::max(change.offsetBefore, change.offsetAfter));
    });
    return written - (next == m_changes.end() ? m_lastOffset : next->offsetBefore);
}

bool Zone::exists(Time written) const {
    const auto next = std::ranges::partition_point(
        m_changes, [&](const Change& change) { return written >= change.utc + change.offsetAfter; });
    return next == m_changes.end() || written < next->utc + next->offsetBefore;
}

std::vector<Time> findRepeatedHours(std::span<const Time> written) {
    std::vector<Time> hours;
    for (int row = 1; row < count(written); ++row) {
        if (written[row] > written[row - 1])
            continue;
        const Time hour = floorTo(written[row], oneHour);
        const Time hourOfDay = (hour - floorTo(hour, oneDay)) / oneHour;
        if ((hourOfDay <= 3 || hourOfDay == 23) && written[row - 1] < hour + oneHour && fitsAsClockChange(written, row))
            hours.push_back(hour);
    }
    return hours;
}

std::vector<Period> findSecondPasses(std::span<const Time> written, std::span<const Fold> folds) {
    std::vector<Period> passes;
    for (int row = 1; row < count(written); ++row) {
        if (written[row] > written[row - 1])
            continue;
        const auto fold = std::ranges::partition_point(
            folds, [&](const Fold& one) { return one.start + one.length <= written[row]; });
        if (fold == folds.end() || !fold->contains(written[row]) || !fold->contains(written[row - 1]))
            continue;
        // The clocks went back at the longest step back. Any others are repeated rows.
        int turn = row;
        int end = row;
        for (; end < count(written) && fold->contains(written[end]); ++end)
            turn = written[end] - written[end - 1] < written[turn] - written[turn - 1] ? end : turn;
        const bool hourly = end == turn + 1 && (turn < 2 || written[turn] - written[turn - 2] >= fold->length);
        if (written[turn] < written[turn - 1] || hourly)
            passes.push_back({turn, end});
        row = end;
    }
    return passes;
}

} // namespace shadowpair
