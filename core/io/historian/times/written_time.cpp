#include "core/io/historian/times/written_time.h"

#include "core/controller/text.h"
#include "core/io/historian/times/last_time.h"

#include <QRegularExpression>

#include <algorithm>
#include <chrono>
#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace shadowpair::historian {
namespace {

bool replaceSpelling(std::string& text, std::string_view from, std::string_view to) {
    const std::size_t at = text.find(from);
    if (at != std::string::npos)
        text.replace(at, from.size(), to);
    return at != std::string::npos;
}

/// East Asian times put the half of the day before the hour, and a mark after each number.
void respellEastAsian(std::string& text) {
    std::string_view half;
    for (const char* morning : {"오전", "上午", "午前"})
        half = replaceSpelling(text, morning, " ") ? " AM" : half;
    for (const char* afternoon : {"오후", "下午", "午後"})
        half = replaceSpelling(text, afternoon, " ") ? " PM" : half;
    for (const char* mark : {"年", "月", "년 ", "월 ", "년", "월"})
        replaceSpelling(text, mark, "-");
    for (const char* mark : {"日", "일", "秒", "초"})
        replaceSpelling(text, mark, " ");
    for (const char* mark : {"时", "時", "分", "시 ", "분 ", "시", "분"})
        replaceSpelling(text, mark, ":");
    text.erase(text.find_last_not_of(": ") + 1);
    text += half;
}

/// The offset is empty for an abbreviation that several zones share, whose times stay as written.
std::optional<std::string_view> offsetOfAbbreviation(std::string_view word) {
    static const std::map<std::string_view, std::string_view> offsets{
        {"WET", "+00"},  {"CET", "+01"},    {"MEZ", "+01"},  {"WEST", "+01"},   {"WAT", "+01"},   {"CEST", "+02"},
        {"MESZ", "+02"}, {"EET", "+02"},    {"SAST", "+02"}, {"EEST", "+03"},   {"MSK", "+03"},   {"WIB", "+07"},
        {"ICT", "+07"},  {"SGT", "+08"},    {"HKT", "+08"},  {"MYT", "+08"},    {"AWST", "+08"},  {"JST", "+09"},
        {"KST", "+09"},  {"ACST", "+0930"}, {"AEST", "+10"}, {"ACDT", "+1030"}, {"AEDT", "+11"},  {"NZST", "+12"},
        {"NZDT", "+13"}, {"NDT", "-0230"},  {"ADT", "-03"},  {"BRT", "-03"},    {"NST", "-0330"}, {"EDT", "-04"},
        {"EST", "-05"},  {"CDT", "-05"},    {"MDT", "-06"},  {"MST", "-07"},    {"PDT", "-07"},   {"PST", "-08"},
        {"AKDT", "-08"}, {"AKST", "-09"},   {"HST", "-10"},  {"BST", "+01"},    {"CST", ""},      {"IST", ""},
        {"AST", ""},     {"GST", ""}};
    const auto found = offsets.find(word);
    return found == offsets.end() ? std::nullopt : std::optional(found->second);
}

/// Rewrites a time from a rarer spelling: East Asian marks, the year last, or an abbreviated zone.
std::optional<std::string> inUsualSpelling(std::string_view text) {
    const bool ascii = std::ranges::all_of(text, [](char byte) { return static_cast<unsigned char>(byte) < 0x80; });
    if (ascii && text.find(':') == std::string_view::npos)
        return std::nullopt;
    std::string usual(text.substr(text.starts_with('\'') ? 1 : 0));
    if (!ascii)
        respellEastAsian(usual);
    std::vector<std::string> words = splitAtAny(usual, " ");
    const auto clock =
        std::ranges::find_if(words, [](const std::string& word) { return word.find(':') != std::string::npos; });
    if (clock != words.end() && clock != words.begin() && words.back().size() == 4 &&
        words.back().find_first_not_of("0123456789") == std::string::npos)
        std::rotate(clock, words.end() - 1, words.end());
    if (words.size() > 1)
        if (const auto offset = offsetOfAbbreviation(words.back()))
            words.back() = *offset;
    usual = trimmed(joined(words, " "));
    return usual == text ? std::nullopt : std::optional(usual);
}

bool isDigit(char letter) {
    return letter >= '0' && letter <= '9';
}

bool isBeyondAscii(char letter) {
    return static_cast<unsigned char>(letter) >= 0x80;
}

std::optional<Time> midnightOf(int year, int month, int day) {
    if (year < 1900 || year > 2200 || month > 12 || day > 31)
        return std::nullopt;
    const auto date = std::chrono::year(year) / month / day;
    return date.ok() ? std::optional(std::chrono::sys_days(date).time_since_epoch().count() * oneDay) : std::nullopt;
}

/// Returns the month from 1, or 0 for another word. "?" stands for an accented letter, so that one in a damaged
/// encoding does no harm.
int monthNamed(std::string_view word) {
    static const auto beginnings = [] {
        std::vector<std::vector<std::string>> months;
        for (const char* month :
             {"jan j?n ene gen sty", "feb fev f?v lut", "mar m?r mrz mrt maa maer", "apr avr abr kwi",
              "may mai mag mei maj", "jun juin giu cze", "jul juil lug lip", "aug aou ao? ago sie", "sep set wrz",
              "oct okt ott out pa?", "nov lis", "dec d?c dez dic des gru"})
            months.push_back(splitAtAny(month, " "));
        return months;
    }();
    for (int month = 0; month < 12 && word.size() <= 11; ++month)
        for (const std::string& beginning : beginnings[month])
            if (word.starts_with(beginning))
                return month + 1;
    return 0;
}

class TimeScanner {
public:
    explicit TimeScanner(std::string_view text) : m_rest(text) {}

    std::optional<WrittenTime> dateAndTime() {
        const bool clockFirst = m_rest.substr(0, 3).find(':') != std::string_view::npos;
        std::optional<Time> clock = clockFirst ? timeOfDay() : 0;
        skipWeekday();
        const std::optional<Time> midnight = date();
        if (!midnight)
            return std::nullopt;
        if (!clockFirst && !m_rest.empty()) {
            skipAny("Tt_,:.- ");
            clock = timeOfDay();
        }
        if (!clock || !m_rest.empty())
            return std::nullopt;
        return WrittenTime(*midnight, m_form).at({*clock, DateForm::Plain, m_zoneMinutes});
    }

    bool onlyTimeOfDay() {
        return m_rest.substr(0, 3).find(':') != std::string_view::npos && timeOfDay() && m_rest.empty();
    }

    const ClockFields& clockFields() const { return m_clockFields; }

private:
    struct Part {
        int value = 0;
        int digits = 0; ///< 0 for a month's name
        const char* start = nullptr;
    };

    bool skip(char letter) {
        const bool found = m_rest.starts_with(letter);
        m_rest.remove_prefix(found ? 1 : 0);
        return found;
    }

    bool skipWord(std::string_view word) {
        const bool found = m_rest.size() >= word.size() && equalIgnoringCase(m_rest.substr(0, word.size()), word);
        m_rest.remove_prefix(found ? word.size() : 0);
        return found;
    }

    void skipAny(std::string_view letters) {
        while (!m_rest.empty() && !isDigit(m_rest.front()) && letters.find(m_rest.front()) != std::string_view::npos)
            m_rest.remove_prefix(1);
    }

    /// Recent systems put a no-break space before AM and PM.
    void skipBlanks() { skipAny(" \xC2\xA0\xE2\x80\xAF"); }

    bool atDigit() const { return !m_rest.empty() && isDigit(m_rest.front()); }

    Part digits(int most) {
        Part part{.start = m_rest.data()};
        for (; part.digits < most && atDigit(); ++part.digits, m_rest.remove_prefix(1))
            part.value = part.value * 10 + (m_rest.front() - '0');
        return part;
    }

    std::string word() {
        std::string letters;
        for (; !m_rest.empty() && letters.size() < 15; m_rest.remove_prefix(1)) {
            const char letter = isBeyondAscii(m_rest.front()) ? '?' : m_rest.front();
            if (letter != '?' && (letter < 'a' || letter > 'z') && (letter < 'A' || letter > 'Z'))
                break;
            if (letter != '?' || !letters.ends_with('?'))
                letters += letter;
        }
        return lowerCase(letters);
    }

    void skipWeekday() {
        for (const char* day : {"mon", "tue", "wed", "thu", "fri", "sat", "sun"})
            if (!atDigit() && skipWord(day)) {
                word();
                skipAny(", ");
            }
    }

    Part datePart() { return atDigit() ? digits(8) : Part{monthNamed(word()), 0}; }

    std::optional<Time> date() {
        Part first = datePart();
        if (first.digits == 8)
            return midnightOf(first.value / 10000, first.value / 100 % 100, first.value % 100);
        const char mark = m_rest.empty() ? '\0' : m_rest.front();
        skipAny("-/. ");
        Part second = datePart();
        const bool named = first.digits == 0 || second.digits == 0;
        if (!named && (mark == ' ' || !m_rest.starts_with(mark)))
            return std::nullopt;
        skipAny(named ? "-/., " : "-/. ");
        const Part third = digits(4);
        if (first.digits == 4)
            return third.digits <= 2 ? midnightOf(first.value, second.value, third.value) : std::nullopt;
        if ((third.digits != 2 && third.digits != 4) || first.digits + second.digits == 0 || first.digits > 2 ||
            second.digits > 2)
            return std::nullopt;
        const int century = third.value < 70 ? 2000 : 1900;
        const int year = third.value + (third.digits == 2 ? century : 0);
        if (!named && first.value != second.value) {
            const DateForm either = mark == '.' ? DateForm::EitherDotted : DateForm::Either;
            m_form = second.value > 12 ? DateForm::MonthFirst : either;
            m_form = first.value > 12 ? DateForm::DayFirst : m_form;
        }
        if (first.digits == 0 || m_form == DateForm::MonthFirst)
            std::swap(first, second);
        return midnightOf(year, second.value, first.value);
    }

    Time milliseconds() {
        Part fraction = digits(4);
        while (atDigit())
            m_rest.remove_prefix(1);
        for (; fraction.digits < 4; ++fraction.digits)
            fraction.value *= 10;
        return (fraction.value + 5) / 10;
    }

    std::optional<Time> timeOfDay() {
        const auto nextPart = [&] { return skip(':') || skip('.') || atDigit() ? digits(2) : Part{0, -1}; };
        Part hour = digits(2);
        const Part minute = nextPart();
        const Part second = nextPart();
        const Time fraction = second.digits > 0 && (skip('.') || skip(',') || skip(':')) ? milliseconds() : 0;
        skipBlanks();
        const bool afternoon = skipWord("p");
        const bool twelveHours = afternoon || skipWord("a");
        if (twelveHours) {
            skipAny(". ");
            if (!skipWord("m") || hour.value > 12)
                return std::nullopt;
            skipAny(". ");
            hour.value = hour.value % 12 + (afternoon ? 12 : 0);
        }
        const Time time = hour.value * oneHour + minute.value * oneMinute + second.value * oneSecond;
        if (hour.digits == 0 || minute.digits == 0 || (minute.digits < 0 && !twelveHours) || second.digits == 0 ||
            minute.value > 59 || second.value > 60 || time > oneDay || !zone())
            return std::nullopt;
        const auto fieldOf = [&](const Part& part, unsigned end, Time unit) {
            const bool staysInDay = hour.value < 24 && second.value < 60 && fraction < oneSecond;
            return ClockField{staysInDay && part.digits == 2 ? part.start : nullptr, end, unit};
        };
        m_clockFields = {twelveHours ? ClockField() : fieldOf(hour, 24, oneHour), fieldOf(minute, 60, oneMinute),
                         fieldOf(second, 60, oneSecond)};
        return time + fraction;
    }

    bool zone() {
        if (skip('Z') || skip('z') || skipWord("utc") || skipWord("gmt"))
            m_zoneMinutes = 0;
        const bool west = skip('-');
        if (!west && !skip('+'))
            return true;
        const Part hours = digits(2);
        skip(':');
        const Part minutes = digits(2);
        m_zoneMinutes = (hours.value * 60 + minutes.value) * (west ? -1 : 1);
        return hours.digits > 0 && hours.value <= 14 && minutes.value < 60;
    }

    std::string_view m_rest;
    DateForm m_form = DateForm::Plain;
    std::optional<int> m_zoneMinutes;
    ClockFields m_clockFields;
};

std::optional<WrittenTime> inAnySpelling(std::string_view text) {
    TimeScanner scanner(text);
    if (const auto time = scanner.dateAndTime()) {
        LastTime::ofThisThread().keep(text, *time, scanner.clockFields());
        return time;
    }
    const auto usual = inUsualSpelling(text);
    return usual ? TimeScanner(*usual).dateAndTime() : std::nullopt;
}

/// Times never have grouped digits, so either mark is the decimal one.
std::optional<double> timeNumber(std::string_view text) {
    if (text.empty() || !isDigit(text.front()))
        return std::nullopt;
    return parseNumber(text, text.find(',') == std::string_view::npos ? DecimalMark::Point : DecimalMark::Comma);
}

/// A serial with few decimals misses its second by a little, and would put even rows out of step.
Time serialToTime(double days, std::string_view text) {
    const std::size_t mark = text.find_first_of(".,");
    const double decimals = mark == std::string_view::npos ? 0 : static_cast<double>(text.size() - mark - 1);
    const double slack = 0.5 * std::pow(10.0, -decimals) * oneDay + 0.5;
    const Time exact = std::llround(days * oneDay);
    for (const Time unit : {oneMinute, oneSecond})
        if (const Time round = floorTo(exact + unit / 2, unit); static_cast<double>(std::abs(round - exact)) <= slack)
            return round;
    return exact;
}

std::optional<WrittenTime> numericTime(std::string_view text, bool serialsFrom1904) {
    const double number = timeNumber(text).value_or(0);
    if (number >= leastNumericTime && number < 73050) // 1970 to 2099
        return WrittenTime(serialToTime(number - (serialsFrom1904 ? 24107 : 25569), text), DateForm::Plain);
    for (const double unitsInSecond : {1.0, 1e3, 1e6, 1e9})
        if (number >= 3e8 * unitsInSecond && number < 4.1e9 * unitsInSecond)
            return WrittenTime(std::llround(number / unitsInSecond * oneSecond), DateForm::Plain, 0);
    return std::nullopt;
}

} // namespace

WrittenTime WrittenTime::at(WrittenTime clock) const {
    clock.m_nextDay = clock.m_nextDay != 0 || clock.m_time >= oneDay ? 1 : 0;
    clock.m_time = floorTo(m_time, oneDay) + clock.m_time % oneDay;
    clock.m_form = m_form;
    return clock;
}

Time WrittenTime::swapped() const {
    const Time midnight = floorTo(m_time, oneDay);
    const std::chrono::year_month_day date{std::chrono::sys_days(std::chrono::days(midnight / oneDay))};
    const auto other = midnightOf(static_cast<int>(date.year()), static_cast<int>(static_cast<unsigned>(date.day())),
                                  static_cast<int>(static_cast<unsigned>(date.month())));
    return other.value_or(midnight) + (m_time - midnight);
}

std::optional<WrittenTime> parseWrittenTime(std::string_view text, bool serialsFrom1904) {
    if (text.size() < 5 || text.size() > 60)
        return std::nullopt;
    if (WrittenTime time(0, DateForm::Plain); LastTime::ofThisThread().read(text, time))
        return time;
    // Ten or thirteen digits are an epoch time, even if the first eight would make a date.
    const std::size_t leadingDigits = std::ranges::find_if_not(text, isDigit) - text.begin();
    if (leadingDigits <= 4 || leadingDigits == 8 || leadingDigits == 12 || leadingDigits == 14)
        if (const auto time = inAnySpelling(text))
            return time;
    return leadingDigits > 4 || text.find_first_of("eE") != std::string_view::npos ? numericTime(text, serialsFrom1904)
                                                                                   : std::nullopt;
}

std::optional<WrittenTime> parseWrittenTime(std::string_view date, std::string_view timeOfDay, bool serialsFrom1904) {
    const auto day = parseWrittenTime(date, serialsFrom1904);
    const auto fraction = timeNumber(timeOfDay);
    const auto clock = fraction && *fraction < 1 ? WrittenTime(serialToTime(*fraction, timeOfDay), DateForm::Plain)
                                                 : inAnySpelling(std::string("1970-01-01 ").append(timeOfDay));
    if (!day || !clock)
        return std::nullopt;
    return day->at(*clock);
}

std::string withYearFirst(std::string_view text) {
    static const QRegularExpression form(R"(^(\d\d)([-/.])(\d\d?)\2(\d\d?)(?!\d))");
    return QString::fromUtf8(text.data(), std::ssize(text)).replace(form, R"(20\1-\3-\4)").toStdString();
}

bool isTimeOfDay(std::string_view text) {
    if (TimeScanner(text).onlyTimeOfDay())
        return true;
    const auto usual = inUsualSpelling(text);
    return usual && TimeScanner(*usual).onlyTimeOfDay();
}

} // namespace shadowpair::historian
