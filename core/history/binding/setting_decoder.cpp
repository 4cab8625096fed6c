#include "core/history/binding/setting_decoder.h"

#include <fmt/format.h>

namespace shadowpair::history {
namespace {

class SettingDecoder {
public:
    SettingDecoder(const Signal& signal, const TagMap& map, SampleTexts& texts)
        : m_field(signal.field),
          m_codes(signal.variable.kind == Kind::Mv ? map.mvStatusCodes : map.cvStatusCodes),
          m_flagCodes(map.flagCodes),
          m_texts(texts) {}

    Series decode(const Series& samples) {
        SeriesBuilder builder;
        double carried = noSampleYet;
        samples.forEachRun([&](Period rows, double sample) {
            carried = sameSample(sample, emptySample) ? carried : decode(sample);
            builder.add(carried, rows.length());
        });
        return builder.finish();
    }

private:
    bool isFlag() const { return fieldType(m_field) == FieldType::Flag; }

    /// Returns whether a number means itself, and needs no check.
    bool takesAnyNumber() const {
        return fieldEffect(m_field) == FieldEffect::Limit || m_field == Field::Cost || m_field == Field::Price ||
               m_field == Field::Gain || m_field == Field::GainMultiplier;
    }

    double decode(double sample) {
        if (!std::isnan(sample) &&
            (takesAnyNumber() || (isFlag() && m_flagCodes.empty() && (sample == 0 || sample == 1))))
            return sample;
        const auto [entry, isNew] = m_known.try_emplace(std::bit_cast<std::uint64_t>(sample));
        if (isNew)
            entry->second = decodeText(sample, std::isnan(sample) ? m_texts.textOf(sample) : exactNumber(sample));
        return entry->second;
    }

    double decodeText(double sample, const std::string& text) {
        if (m_field == Field::Status) {
            const auto mapped =
                std::ranges::find_if(m_codes, [&](const auto& code) { return equalIgnoringCase(code.first, text); });
            if (const auto status = mapped != m_codes.end() ? mapped->second : parseStatus(text))
                return static_cast<int>(*status);
            return std::isnan(sample) ? sample
                                      : m_texts.sampleOf(fmt::format("status code {} is not in the tag map", text));
        }
        if (isFlag()) {
            for (const auto& [code, on] : m_flagCodes)
                if (equalIgnoringCase(code, text))
                    return on ? 1 : 0;
            if (sample == -1) // classic OPC's true
                return 1;
            if (const auto flag = parseFlagState(text))
                return *flag ? 1 : 0;
            return std::isnan(sample) ? sample : m_texts.sampleOf("neither 0 nor 1");
        }
        if (m_field == Field::Blocked) {
            if (const auto blocked = parseBlocked(text))
                return static_cast<int>(*blocked);
            return std::isnan(sample) ? sample : m_texts.sampleOf("not NONE, UP, DOWN or BOTH");
        }
        return std::isnan(sample) ? absentOrBad(sample, lowerCase(text)) : checked(sample);
    }

    double checked(double number) {
        try {
            checkRange(m_field, number);
            return number;
        } catch (const InputError&) {
            return m_texts.sampleOf(fmt::format("not a possible {}", fieldWords(m_field)));
        }
    }

    double absentOrBad(double sample, const std::string& word) const {
        // What means "no value" elsewhere, such as -9999, is a limit that is far away.
        constexpr double farthest = 1e60;
        const double number = parseNumber(word).value_or(0);
        const bool low = m_field == Field::Low || m_field == Field::EngineeringLow;
        const bool high = m_field == Field::High || m_field == Field::EngineeringHigh;
        if (std::abs(number) <= farthest &&
            ((low && number <= -9999 && word == exactNumber(number)) || (high && number > 9e37)))
            return number;
        const double absent = absentSample(m_field);
        const bool comesAndGoes = m_field == Field::ExternalTarget || fieldEffect(m_field) == FieldEffect::Cost;
        const std::string sign = absent < 0 ? "-" : "";
        if (std::isinf(absent) &&
            (word == sign + "inf" || word == sign + "infinity" || (comesAndGoes && (word == "none" || word == "off"))))
            return absent;
        return sample;
    }

    Field m_field;
    const std::map<std::string, Status>& m_codes;
    const std::map<std::string, bool>& m_flagCodes;
    SampleTexts& m_texts;
    std::unordered_map<std::uint64_t, double> m_known;
};

} // namespace

Series decodeSetting(const Series& samples, const Signal& signal, const TagMap& map, SampleTexts& texts) {
    return SettingDecoder(signal, map, texts).decode(samples);
}

} // namespace shadowpair::history
