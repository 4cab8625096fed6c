#include "core/io/live/web/protocol.h"

#include "core/controller/text.h"
#include "core/history/signal.h"

#include <fmt/format.h>

namespace shadowpair::live {

Json parseReply(std::string_view body) {
    if (trimmed(body).starts_with('<'))
        throw InputError("The server answered with a web page in place of data. Check the address.");
    try {
        return parseJson(body);
    } catch (const InputError&) {
        throw PassingFault("The server's reply is cut short, or is not JSON.");
    }
}

void refuseStatus(int status, const std::string& said) {
    const char* advice = status == 404 ? "Check the address." : (status == 403 ? "The account may not read this." : "");
    throw InputError(std::string(
        trimmed(fmt::format("The server answered with HTTP {}. {}", status, said.empty() ? advice : said))));
}

void readAsExpected(const std::function<void()>& read) {
    try {
        read();
    } catch (const PassingFault&) {
        throw;
    } catch (const InputError& error) {
        throw InputError(fmt::format("The server's reply has an unknown form. {}", error.what()));
    }
}

double goodSample(const Json& value, SampleTexts& texts) {
    constexpr double largestUsable = 1e60;
    if (value.type() == Json::Type::Flag)
        return value.flag() ? 1 : 0;
    const std::optional<double> number = value.type() == Json::Type::Text ? parseNumber(value.text()) : value.number();
    if (number)
        return std::abs(*number) <= largestUsable ? *number : texts.sampleOf(exactNumber(*number));
    const std::string word(trimmed(value.text()));
    return texts.sampleOf(word.empty() ? "no value" : word);
}

double badSample(const std::string& reason, SampleTexts& texts) {
    const bool misleads = parseFlagState(reason) || parseStatus(reason) || parseNumber(reason) || parseBlocked(reason);
    return texts.sampleOf(misleads ? "system state " + reason : reason);
}

} // namespace shadowpair::live
