#pragma once

#include <cstdint>
#include <memory>
#include <vector>

namespace shadowpair::optimizer {

/// Hints by a hash. Each hash has one slot, which a later one may take, so looking costs one trip to memory.
template <typename Hint>
class HintTable {
public:
    void reset(std::size_t capacity) {
        m_slots.clear();
        m_capacity = capacity;
    }

    /// Null if it is not there.
    std::shared_ptr<Hint> find(std::uint64_t hash) const {
        return !m_slots.empty() && m_slots[slotOf(hash)].hash == hash ? m_slots[slotOf(hash)].hint : nullptr;
    }

    void set(std::uint64_t hash, std::shared_ptr<Hint> hint) {
        m_slots.resize(m_capacity);
        m_slots[slotOf(hash)] = {hash, std::move(hint)};
    }

private:
    struct Slot {
        std::uint64_t hash = 0;
        std::shared_ptr<Hint> hint;
    };

    std::size_t slotOf(std::uint64_t hash) const {
        constexpr std::uint64_t goldenRatio = 0x9E37'79B9'7F4A'7C15; // spreads every bit into the upper half
        return (hash * goldenRatio >> 32) * m_capacity >> 32;
    }

    std::vector<Slot> m_slots; ///< empty until the first hint, since most solvers see one interval
    std::size_t m_capacity = 0;
};

} // namespace shadowpair::optimizer
