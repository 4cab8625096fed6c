#pragma once

#include "core/io/historian/rows/raw_table.h"

#include <fast_float/fast_float.h>

namespace shadowpair::historian {

/// Turns the cells of one slice of a file into samples and times, and notes what is wrong with its rows.
class RowDecoder {
public:
    /// The slice has the reader's records that start before `end`.
    RowDecoder(const Sheet& sheet, const Shape& shape, const ReadContext& context, RecordReader& reader,
               std::int64_t end, RowNotes& notes);

    std::optional<std::string_view> nextRecord() {
        m_context.progress.check();
        return m_reader.offset() < m_end ? m_reader.next() : std::nullopt;
    }

    /// The end of the plain number that starts at `first`, or null.
    const char* number(const char* first, const char* last, double& value) const {
        const auto [end, error] = fast_float::from_chars_advanced(first, last, value, m_numberForm);
        return error == std::errc() && std::abs(value) <= largestValue ? end : nullptr;
    }
    char decimalMark() const { return m_numberForm.decimal_point; }
    double sample(std::string_view cell);
    /// A sample, or the reason why its quality makes it bad. `quality` is the sample of the quality cell.
    double qualified(double value, double quality, Verdict verdict = Verdict::Code);
    /// Counts a row's quality code, since its meaning may depend on how common it is.
    void countQuality(double quality) {
        if (m_qualityCount == nullptr || !sameSample(quality, m_countedQuality)) {
            m_countedQuality = quality;
            m_qualityCount = &m_notes.qualityCounts[std::bit_cast<std::uint64_t>(quality)];
        }
        ++*m_qualityCount;
    }
    /// Where a row is one sample, an empty cell can't mean that nothing has changed.
    double missingSample() { return m_context.texts.sampleOf("no value"); }

    /// `timeOfDay` is ignored unless it has a column.
    std::optional<WrittenTime> time(const TimeColumn& columns, std::string_view date, std::string_view timeOfDay);

    /// Whether the record is the file's last and lacks cells. If so, it is left out.
    bool cutOff(std::string_view record, std::string_view previous);
    void leaveOut(std::string cause, int column = noColumn);
    /// Whether a row with too many cells is kept. In text they show damage, and in a workbook they are notes.
    bool keepsWideRow(std::string_view record);
    /// Throws InputError if the record is the header of other columns, whose rows would be read under the wrong names.
    void refuseSecondHeader(std::string_view record, const TimeColumn& columns) const;
    /// Throws as `refuseSecondHeader` does.
    void leaveOutForTime(std::string_view record, const TimeColumn& columns, std::string_view date,
                         std::string_view timeOfDay);

private:
    static constexpr double largestValue = 1e60; ///< historians write huge numbers for "no value"

    double sampleOfText(const std::string& text);
    std::optional<double> reasonOfQuality(double quality, Verdict verdict);
    std::optional<WrittenTime> parsedTime(const TimeColumn& columns, std::string_view date,
                                          std::string_view timeOfDay) const;

    const Sheet& m_sheet;
    const Shape& m_shape;
    const ReadContext& m_context;
    RecordReader& m_reader;
    std::int64_t m_end;
    RowNotes& m_notes;
    fast_float::parse_options m_numberForm;
    std::unordered_map<std::string, double> m_samples;
    std::array<std::unordered_map<std::uint64_t, std::optional<double>>, 4> m_reasons; ///< by Verdict
    double m_countedQuality = 0;
    std::int64_t* m_qualityCount = nullptr;
};

/// Reads the decoder's records into the result that has this index, and replaces any that was there.
using SliceParser = std::function<void(int worker, int index, RowDecoder& decoder)>;

/// A sheet's data is cut into this many slices. A slice contains the records that start within it.
int sliceCount(const Shape& shape);
/// Parses the slices in parallel, and returns their notes, with the file's line numbers.
RowNotes parseSlices(const Sheet& sheet, const Shape& shape, const ReadContext& context, const SliceParser& parseOne);

} // namespace shadowpair::historian
