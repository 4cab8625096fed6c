#pragma once

#include <QtEndian>

#include <span>
#include <string_view>
#include <vector>

namespace shadowpair::historian {

/// Cells that are read as numbers all at once, several to an instruction. It knows up to eight digits with any minus
/// and decimal mark, which covers nearly every cell of a history, and rounds them correctly.
class NumberBatch {
public:
    /// The bytes that must be readable before a cell.
    static constexpr int leadIn = 9;

    explicit NumberBatch(int most) : m_lastBytes(most), m_earlierBytes(most), m_heads(most), m_numbers(most) {}

    /// The byte after the cell must be readable too.
    void set(std::size_t index, std::string_view cell) {
        const char* const end = cell.data() + cell.size();
        m_lastBytes[index] = qFromLittleEndian<quint64>(end - 8);
        m_earlierBytes[index] = qFromLittleEndian<quint64>(end - 9);
        m_heads[index] = cell.size() << 8 | static_cast<unsigned char>(*cell.data());
    }

    /// Reads the first `size` cells, and returns whether all are such numbers. The others are NaN.
    bool read(std::size_t size, char mark);
    std::span<double> numbers() { return m_numbers; }
    std::span<const double> numbers() const { return m_numbers; }

private:
    std::vector<quint64> m_lastBytes;
    std::vector<quint64> m_earlierBytes; ///< the bytes that start one place earlier
    std::vector<quint64> m_heads;        ///< the length, and below it the first byte
    std::vector<double> m_numbers;
};

} // namespace shadowpair::historian
