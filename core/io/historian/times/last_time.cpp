#include "core/io/historian/times/last_time.h"

namespace shadowpair::historian {

LastTime& LastTime::ofThisThread() {
    thread_local LastTime last;
    return last;
}

void LastTime::keep(std::string_view text, WrittenTime time, const ClockFields& fields) {
    if (text.size() > m_text.size())
        return;
    m_length = text.copy(m_text.data(), m_text.size());
    m_fixed.fill(static_cast<char>(0xFF));
    m_fieldCount = 0;
    for (const auto& [digits, end, unit] : fields)
        if (digits != nullptr) {
            const auto offset = static_cast<std::size_t>(digits - text.data());
            m_fields[m_fieldCount++] = {offset, end, unit};
            m_fixed[offset] = m_fixed[offset + 1] = 0;
            time = time.later(-unit * valueOf(digits));
        }
    m_withFieldsAtZero = time;
}

} // namespace shadowpair::historian
