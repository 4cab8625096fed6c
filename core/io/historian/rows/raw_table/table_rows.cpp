#include "core/io/historian/rows/raw_table.h"

#include "core/io/historian/rows/column_changes.h"
#include "core/io/historian/rows/line_scanner.h"
#include "core/io/historian/rows/row_decoder.h"
#include "core/io/historian/times/last_time.h"

#include <fmt/format.h>
#include <utility>

namespace shadowpair::historian {
namespace {

/// Rows in which the same cells change are kept as they come, and handed to their columns a few at a time. Writing to a
/// hundred far places by turns is slow.
class RowBlock {
public:
    /// `valueOfCell` has the place in `columns` for each cell of a row, or -1. Both must outlive the block.
    RowBlock(std::span<ColumnChanges> columns, std::span<const int> valueOfCell)
        : m_columns(columns), m_valueOfCell(valueOfCell) {}

    /// Takes the next row: the cells that may have changed, with a sample for each.
    void add(std::span<const int> cells, std::span<const double> samples) {
        constexpr int mostRows = 32; // of a hundred cells, they stay in the nearest cache
        if (m_rows == mostRows || !std::ranges::equal(cells, m_cells)) {
            handOver();
            m_cells.assign(cells.begin(), cells.end());
        }
        m_samples.insert(m_samples.end(), samples.begin(), samples.end());
        ++m_rows;
    }

    /// Brings the columns up to date.
    void handOver() {
        for (std::size_t i = 0; m_rows > 0 && i < m_cells.size(); ++i)
            if (const int value = m_valueOfCell[m_cells[i]]; value >= 0)
                m_columns[value].set({m_firstRow, m_firstRow + m_rows}, &m_samples[i], m_cells.size());
        m_firstRow += std::exchange(m_rows, 0);
        m_samples.clear();
    }

private:
    std::span<ColumnChanges> m_columns;
    std::span<const int> m_valueOfCell;
    int m_firstRow = 0;
    int m_rows = 0;
    std::vector<int> m_cells;
    std::vector<double> m_samples; ///< row after row
};

struct TableSlice {
    std::vector<std::vector<WrittenTime>> times;
    std::vector<ColumnPart> columns;
};

/// Gathers the rows of one slice.
class TableParser {
public:
    TableParser(const Shape& shape, RowDecoder& decoder, std::span<ColumnChanges> columns)
        : m_shape(shape),
          m_decoder(decoder),
          m_scanner(shape, decoder),
          m_valueOfColumn(shape.width, -1),
          m_samples(shape.width, emptySample),
          m_columns(columns),
          m_block(columns, m_valueOfColumn),
          m_times(shape.times.size()) {
        for (int i = 0; i < count(shape.values); ++i) {
            m_valueOfColumn[shape.values[i].column] = i;
            if (shape.values[i].quality != noColumn) {
                m_valueOfColumn[shape.values[i].quality] = i;
                m_codeColumns.push_back(shape.values[i].quality);
            }
            for (const QualityColumn& quality : shape.values[i].otherQualities) {
                m_valueOfColumn[quality.column] = i;
                if (quality.verdict == Verdict::Code)
                    m_codeColumns.push_back(quality.column);
            }
            m_anyQuality =
                m_anyQuality || shape.values[i].quality != noColumn || !shape.values[i].otherQualities.empty();
            m_columns[i].clear();
        }
        m_timeThenValue = shape.width == 2 && shape.values.size() == 1 && shape.values.front().column == 1 &&
                          decoder.decimalMark() != shape.delimiters.separator && !shape.plausible;
    }

    void add(std::string_view record) {
        if (m_timeThenValue && addTimeAndNumber(record))
            return;
        if (isBlankRecord(record, m_shape.delimiters.separator) || m_decoder.cutOff(record, m_scanner.lastLine()))
            return;
        if (!m_scanner.scan(record) && !m_decoder.keepsWideRow(record)) {
            m_scanner.setComparable(false);
        } else if (m_shape.times.size() == 1) {
            m_scanner.setComparable(addWideRow(record));
        } else {
            addPairedRow(record);
            m_scanner.setComparable(true);
        }
    }

    TableSlice finish() {
        m_block.handOver();
        TableSlice slice;
        slice.columns.reserve(m_columns.size());
        std::vector<int> changes;
        for (int i = 0; i < count(m_columns); ++i)
            slice.columns.push_back(m_columns[i].finish(count(m_times[m_shape.values[i].times]), changes));
        slice.times = std::move(m_times);
        return slice;
    }

private:
    std::string_view timeText(int column) const { return m_scanner.timeText(column); }

    void keepSamples() {
        for (auto sample = m_scanner.samples().begin(); const int column : m_scanner.changed())
            m_samples[column] = *sample++;
        for (const int column : m_codeColumns)
            m_decoder.countQuality(m_samples[column]);
    }

    double sampleOf(const ValueColumn& value) {
        double sample = m_samples[value.column];
        for (const QualityColumn& quality : value.otherQualities)
            sample = m_decoder.qualified(sample, m_samples[quality.column], quality.verdict);
        return value.quality == noColumn ? sample : m_decoder.qualified(sample, m_samples[value.quality]);
    }

    /// A file of one tag has too few cells in a line to repay the scanner's work. Returns false for a row that is not
    /// just a time on the day of the last, and a plain number.
    bool addTimeAndNumber(std::string_view record) {
        const std::size_t length = timeText(0).size();
        WrittenTime time(0, DateForm::Plain);
        if (m_times.front().empty() || length + 1 >= record.size() || record[length] != m_shape.delimiters.separator ||
            !m_lastTime.read(record.substr(0, length), time))
            return false;
        const char* const end = record.data() + record.size();
        double number = 0;
        if (m_decoder.number(&record[length + 1], end, number) != end)
            return false;
        const std::optional<int>& zone = m_shape.times.front().zoneMinutes;
        m_columns.front().set(count(m_times.front()), number);
        m_times.front().push_back(zone ? time.inZone(*zone) : time);
        m_scanner.setComparable(false);
        return true;
    }

    bool addWideRow(std::string_view record) {
        const TimeColumn& columns = m_shape.times.front();
        const auto time = m_decoder.time(columns, timeText(columns.column), timeText(columns.timeOfDay));
        if (!time) {
            m_decoder.leaveOutForTime(record, columns, timeText(columns.column), timeText(columns.timeOfDay));
            return false;
        }
        const int row = count(m_times.front());
        const std::span<const int> changed = m_scanner.changed();
        if (m_anyQuality || m_timeThenValue) {
            keepSamples();
            for (const int column : changed)
                if (const int value = m_valueOfColumn[column]; value >= 0)
                    m_columns[value].set(row, sampleOf(m_shape.values[value]));
        } else {
            m_block.add(changed, m_scanner.samples());
        }
        m_times.front().push_back(*time);
        return true;
    }

    void addPairedRow(std::string_view record) {
        keepSamples();
        for (int first = 0, end = 0; first < count(m_columns); first = end) {
            const int times = m_shape.values[first].times;
            const TimeColumn& columns = m_shape.times[times];
            const auto time = m_decoder.time(columns, timeText(columns.column), timeText(columns.timeOfDay));
            bool blank = bareCell(timeText(columns.column)).empty();
            for (; end < count(m_columns) && m_shape.values[end].times == times; ++end) {
                blank = blank && sameSample(m_samples[m_shape.values[end].column], emptySample);
                if (time)
                    m_columns[end].set(count(m_times[times]), sampleOf(m_shape.values[end]));
            }
            if (time)
                m_times[times].push_back(*time);
            else if (!blank)
                m_decoder.leaveOutForTime(record, columns, timeText(columns.column), timeText(columns.timeOfDay));
        }
    }

    const Shape& m_shape;
    RowDecoder& m_decoder;
    LineScanner m_scanner;
    std::vector<int> m_valueOfColumn; ///< the value column that each bears on, or -1
    std::vector<double> m_samples;    ///< for each column, only where a value needs more than its own cell
    std::span<ColumnChanges> m_columns;
    RowBlock m_block;
    bool m_anyQuality = false;
    bool m_timeThenValue = false;
    const LastTime& m_lastTime = LastTime::ofThisThread();
    std::vector<int> m_codeColumns;
    std::vector<std::vector<WrittenTime>> m_times;
};

void addColumnTags(RawTable& table, const Shape& shape, const std::vector<TableSlice>& slices,
                   const SampleTexts& texts) {
    std::vector<std::string> unnamed;
    for (int i = 0; i < count(shape.values); ++i) {
        const ValueColumn& value = shape.values[i];
        RawTag tag{value.name, value.description, value.unit, value.times};
        for (const TableSlice& slice : slices) {
            slice.columns[i].appendTo(tag.samples);
            tag.mayHaveSentinels = tag.mayHaveSentinels || slice.columns[i].mayHaveSentinels;
        }
        if (tag.name.empty()) {
            if (summarise({.samples = tag.samples}, texts).empty == tag.samples.size())
                continue;
            tag.name = fmt::format("column {}", value.column + 1);
            unnamed.push_back(inQuotes(tag.name));
        }
        table.tags.push_back(std::move(tag));
    }
    if (!unnamed.empty())
        table.warnings.push_back(fmt::format("Columns without a name are read as {}.", listed(unnamed)));
}

} // namespace

RawTable readTableRows(const Sheet& sheet, const Shape& shape, const ReadContext& context) {
    std::vector<TableSlice> slices(sliceCount(shape));
    std::vector<std::vector<ColumnChanges>> scratch(context.progress.threads());
    std::atomic<std::int64_t> rows = 0;
    RawTable table;
    table.notes = parseSlices(sheet, shape, context, [&](int worker, int index, RowDecoder& decoder) {
        scratch[worker].resize(shape.values.size());
        TableParser parser(shape, decoder, scratch[worker]);
        while (const auto record = decoder.nextRecord())
            parser.add(*record);
        rows -= slices[index].times.empty() ? 0 : std::ssize(slices[index].times.front());
        slices[index] = parser.finish();
        rows += std::ssize(slices[index].times.front());
        if (rows > mostIntervals)
            refuseRowCount(sheet.source.file());
    });
    for (std::size_t column = 0; column < shape.times.size(); ++column) {
        std::vector<WrittenTime> times;
        times.reserve(column == 0 ? static_cast<std::size_t>(rows) : 0);
        for (TableSlice& slice : slices) {
            const std::vector<WrittenTime> part = std::move(slice.times[column]);
            times.insert(times.end(), part.begin(), part.end());
        }
        table.times.push_back(context.times->share(std::move(times)));
    }
    addColumnTags(table, shape, slices, context.texts);
    return table;
}

} // namespace shadowpair::historian
