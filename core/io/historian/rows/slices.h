#pragma once

#include "core/io/historian/rows/row_decoder.h"

namespace shadowpair::historian {

/// Cuts a sheet's data into slices that are parsed in parallel. A slice contains the records that start within it.
class Slices {
public:
    /// Reads the decoder's records into the result of that index, replacing any that was there.
    using Parse = std::function<void(int worker, int index, RowDecoder& decoder)>;

    Slices(const Sheet& sheet, const Shape& shape);

    int size() const { return m_count; }
    /// Returns the notes of all slices, with the file's line numbers.
    RowNotes parse(const ReadContext& context, const Parse& parseOne) const;

private:
    const Sheet& m_sheet;
    const Shape& m_shape;
    std::int64_t m_length;
    int m_count;
};

} // namespace shadowpair::historian
