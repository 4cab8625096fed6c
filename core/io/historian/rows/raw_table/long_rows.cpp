#include "core/io/historian/rows/raw_table.h"

#include "core/io/historian/rows/column_changes.h"
#include "core/io/historian/rows/row_decoder.h"

#include <fmt/format.h>

namespace shadowpair::historian {
namespace {

[[noreturn]] void refuseTagCount(const std::string& file) {
    throw InputError({file}, fmt::format("The file has more than the limit of {}. Export only the controller's tags.",
                                         counted(mostColumns, "tag")));
}

/// One tag's rows in one slice.
struct TagRows {
    RawTag tag;
    std::vector<WrittenTime> times;
};

class LongParser {
public:
    LongParser(const Sheet& sheet, const Shape& shape, RowDecoder& decoder)
        : m_sheet(sheet), m_shape(shape), m_decoder(decoder) {}

    void add(std::string_view record) {
        const char separator = m_shape.delimiters.separator;
        if (isBlankRecord(record, separator) || m_decoder.cutOff(record, {}))
            return;
        splitRecord(record, separator, m_cells);
        if (count(m_cells) > m_shape.width &&
            !isBlankRecord({m_cells[m_shape.width].data(), record.data() + record.size()}, separator) &&
            !m_decoder.keepsWideRow(record))
            return;
        const TimeColumn& times = m_shape.times.front();
        if (cell(times.column) != m_dateText || times.timeOfDay != noColumn) {
            m_dateText = cell(times.column);
            m_time = m_decoder.time(times, m_dateText, cell(times.timeOfDay));
        }
        if (!m_time) {
            m_decoder.leaveOutForTime(record, times, m_dateText, cell(times.timeOfDay));
            return;
        }
        for (const ValueColumn& value : m_shape.values) {
            Entry& entry = m_entries[findEntry(nameOf(value))];
            if (entry.rows.tag.name.empty()) {
                m_decoder.leaveOut("The tag's name is missing.", m_shape.tags.name);
                return;
            }
            const double sample = sampleOf(value);
            if (mayBeSentinel(sample)) [[unlikely]]
                entry.rows.tag.mayHaveSentinels = true;
            entry.builder.add(sample);
            entry.rows.times.push_back(*m_time);
        }
    }

    std::vector<TagRows> finish() {
        std::vector<TagRows> slice;
        for (Entry& entry : m_entries)
            if (!entry.rows.times.empty()) {
                entry.rows.tag.samples = entry.builder.finish();
                entry.rows.times.shrink_to_fit();
                slice.push_back(std::move(entry.rows));
            }
        return slice;
    }

private:
    struct Entry {
        std::string cell;
        int follower = 0; ///< the entry of the row after this tag's last, which is nearly always right again
        SeriesBuilder builder;
        TagRows rows;
    };

    std::string_view cell(int column) const {
        return column != noColumn && column < count(m_cells) ? m_cells[column] : std::string_view();
    }

    std::string_view nameOf(const ValueColumn& value) {
        if (m_shape.tags.field == noColumn && value.name.empty())
            return cell(m_shape.tags.name);
        m_name = bareCell(cell(m_shape.tags.name));
        for (const std::string_view part : {bareCell(cell(m_shape.tags.field)), std::string_view(value.name)})
            if (!m_name.empty() && !part.empty())
                m_name.append(".").append(part);
        return m_name;
    }

    double sampleOf(const ValueColumn& value) {
        double sample = m_decoder.sample(cell(value.column));
        for (const int spare : value.spares)
            if (std::isnan(sample) && !bareCell(cell(spare)).empty() &&
                !equalIgnoringCase(bareCell(cell(spare)), "null"))
                sample = m_decoder.sample(cell(spare));
        if (sameSample(sample, emptySample))
            sample = m_decoder.missingSample();
        const auto qualify = [&](int column, Verdict verdict) {
            const double quality = m_decoder.sample(cell(column));
            if (verdict == Verdict::Code)
                m_decoder.countQuality(quality);
            sample = m_decoder.qualified(sample, quality, verdict);
        };
        for (const QualityColumn& quality : value.otherQualities)
            qualify(quality.column, quality.verdict);
        if (value.quality != noColumn)
            qualify(value.quality, Verdict::Code);
        return sample;
    }

    int findEntry(std::string_view name) {
        if (!m_entries.empty() && m_entries[m_entries[m_last].follower].cell == name)
            return m_last = m_entries[m_last].follower;
        const std::string plain = plainTagName(cellAsText(name));
        const auto [found, isNew] = m_entryByName.try_emplace(plain, count(m_entries));
        if (isNew) {
            if (count(m_entries) >= mostColumns)
                refuseTagCount(m_sheet.source.file());
            m_entries.push_back(
                {.cell = std::string(name),
                 .rows = {{plain, cellAsText(cell(m_shape.tags.description)), cellAsText(cell(m_shape.tags.unit))}}});
        }
        m_entries[m_last].follower = found->second;
        return m_last = found->second;
    }

    const Sheet& m_sheet;
    const Shape& m_shape;
    RowDecoder& m_decoder;
    std::vector<std::string_view> m_cells;
    std::string m_name;
    std::string m_dateText;
    std::optional<WrittenTime> m_time;
    std::vector<Entry> m_entries;
    std::unordered_map<std::string, int> m_entryByName;
    int m_last = 0;
};

} // namespace

RawTable readLongRows(const Sheet& sheet, const Shape& shape, const ReadContext& context) {
    std::vector<std::vector<TagRows>> slices(sliceCount(shape));
    RawTable table;
    table.notes = parseSlices(sheet, shape, context, [&](int, int index, RowDecoder& decoder) {
        LongParser parser(sheet, shape, decoder);
        while (const auto record = decoder.nextRecord())
            parser.add(*record);
        slices[index] = parser.finish();
    });

    std::unordered_map<std::string, int> indexByName;
    std::vector<std::vector<TagRows*>> partsByTag;
    for (std::vector<TagRows>& slice : slices)
        for (TagRows& rows : slice) {
            const int index = indexByName.try_emplace(rows.tag.name, count(partsByTag)).first->second;
            partsByTag.resize(indexByName.size());
            partsByTag[index].push_back(&rows);
        }
    if (count(partsByTag) > mostColumns)
        refuseTagCount(sheet.source.file());
    std::map<WrittenTimes, int> indexOfTimes;
    for (const std::vector<TagRows*>& parts : partsByTag) {
        context.progress.check();
        RawTag tag{parts.front()->tag.name, parts.front()->tag.description, parts.front()->tag.unit};
        for (const TagRows* part : parts) {
            tag.samples.append(part->tag.samples);
            tag.mayHaveSentinels = tag.mayHaveSentinels || part->tag.mayHaveSentinels;
            if (tag.samples.size() > mostIntervals)
                refuseRowCount(sheet.source.file());
        }
        std::vector<WrittenTime> times;
        times.reserve(tag.samples.size());
        for (TagRows* part : parts)
            std::ranges::copy(std::exchange(part->times, {}), std::back_inserter(times));
        const auto [entry, isNew] =
            indexOfTimes.try_emplace(context.times->share(std::move(times)), count(table.times));
        if (isNew)
            table.times.push_back(entry->first);
        tag.times = entry->second;
        table.tags.push_back(std::move(tag));
    }
    return table;
}

} // namespace shadowpair::historian
