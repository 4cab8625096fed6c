#include "core/io/historian/rows/slices.h"

namespace shadowpair::historian {
namespace {

/// Each slice costs a little for every column, so wide files get longer ones.
std::int64_t sliceLength(const Shape& shape) {
    constexpr std::int64_t bytesForColumn = std::int64_t{500} * 8;
    return std::clamp<std::int64_t>(shape.width * bytesForColumn, 4 << 20, 32 << 20);
}

struct SliceOutcome {
    std::int64_t begin = -1;
    std::int64_t end = 0;
    RowNotes notes;
    std::optional<InputError> error;
};

} // namespace

Slices::Slices(const Sheet& sheet, const Shape& shape)
    : m_sheet(sheet),
      m_shape(shape),
      m_length(sliceLength(shape)),
      m_count(static_cast<int>((shape.dataEnd - shape.dataStart.offset + m_length - 1) / m_length)) {}

RowNotes Slices::parse(const ReadContext& context, const Parse& parseOne) const {
    std::atomic<int> firstFailure = m_count;
    const auto parseFrom = [&](int worker, int index, std::optional<std::int64_t> knownBegin) {
        const std::int64_t nominal = m_shape.dataStart.offset + index * m_length;
        RecordReader reader(m_sheet.source, m_shape.delimiters, knownBegin.value_or(nominal - 1), m_shape.dataEnd);
        SliceOutcome outcome;
        try {
            if (!knownBegin)
                reader.skipLine();
            outcome.begin = reader.offset();
            RowDecoder decoder(m_sheet, m_shape, context, reader, nominal + m_length, outcome.notes);
            parseOne(worker, index, decoder);
        } catch (const InputError& error) {
            outcome.error = InputError({m_sheet.source.file(), reader.line()}, error.cause());
            firstFailure = std::min(firstFailure.load(), index);
        }
        outcome.end = reader.offset();
        outcome.notes.lines = reader.linesRead();
        return outcome;
    };
    std::vector<SliceOutcome> outcomes(m_count);
    runInParallel(m_count, context.progress, [&](int worker, int index) {
        if (index < firstFailure)
            outcomes[index] =
                parseFrom(worker, index, index == 0 ? std::optional(m_shape.dataStart.offset) : std::nullopt);
    });

    RowNotes notes;
    notes.lines = m_shape.dataStart.line - 1;
    std::int64_t offset = m_shape.dataStart.offset;
    for (int index = 0; index < m_count; ++index) {
        SliceOutcome& outcome = outcomes[index];
        if (outcome.begin != offset) // it started at a line break inside a quoted cell
            outcome = parseFrom(0, index, offset);
        if (const auto& error = outcome.error)
            throw InputError({error->where().file, notes.lines + error->where().line}, error->cause());
        notes.append(outcome.notes);
        offset = outcome.end;
    }
    return notes;
}

} // namespace shadowpair::historian
