#include "core/history/sample.h"

namespace shadowpair {

SampleTexts::SampleTexts() : m_texts{"empty cell", "no sample yet", "last sample too old", "other text"} {}

double SampleTexts::sampleOf(const std::string& text) {
    constexpr std::size_t mostTexts = 10'000;
    constexpr double otherText = textSample(3);
    const std::scoped_lock lock(m_mutex);
    if (const auto known = m_samples.find(text); known != m_samples.end())
        return known->second;
    if (m_texts.size() >= mostTexts)
        return otherText;
    m_texts.push_back(text);
    return m_samples[text] = textSample(static_cast<std::uint32_t>(m_texts.size() - 1));
}

const std::string& SampleTexts::textOf(double sample) const {
    const std::scoped_lock lock(m_mutex);
    return m_texts.at(textIndex(sample));
}

} // namespace shadowpair
