#include "core/io/historian/rows/raw_table.h"
#include "core/io/historian/sentinels.h"

#include <fmt/format.h>

#include <utility>

namespace shadowpair::historian {
namespace {

/// Days whose rows follow one another without a gap of about a year.
struct Era {
    Time firstDay = 0;
    Time lastDay = 0;
    std::int64_t rows = 0;
    std::int64_t openingRows = 0; ///< the rows that stand first or last among their tag's
};

constexpr Time daysBetweenEras = 350;

std::vector<Era> erasOf(const RawTable& table, DateOrder order) {
    std::map<Time, Era> days;
    for (const WrittenTimes& times : table.times)
        for (auto first = times->begin(), end = first; first != times->end(); first = end) {
            const Time midnight = floorTo(first->read(order), oneDay);
            end = std::find_if(first, times->end(), [&](WrittenTime written) {
                const Time time = written.read(order);
                return time < midnight || time >= midnight + oneDay;
            });
            const Time number = midnight / oneDay;
            Era& day = days.try_emplace(number, Era{number, number}).first->second;
            day.rows += end - first;
            day.openingRows += (first == times->begin() ? 1 : 0) + (end == times->end() && times->size() > 1 ? 1 : 0);
        }
    std::vector<Era> eras;
    for (const auto& [number, day] : days) {
        if (eras.empty() || number - eras.back().lastDay >= daysBetweenEras)
            eras.push_back({number});
        eras.back() = {eras.back().firstDay, number, eras.back().rows + day.rows,
                       eras.back().openingRows + day.openingRows};
    }
    return eras;
}

void markSentinels(RawTable& table, SampleTexts& texts) {
    for (RawTag& tag : table.tags)
        if (tag.mayHaveSentinels)
            tag.samples = withSentinelsMarked(tag.samples, texts);
}

/// The first and last times to keep, if a few rows lie a year or more from all the others.
std::optional<std::pair<Time, Time>> periodWithoutStrays(const RawTable& table, DateOrder order) {
    constexpr Time longestUnchanged = 3650;
    const std::vector<Era> eras = erasOf(table, order);
    if (eras.size() < 2)
        return std::nullopt;
    const Era& main = *std::ranges::max_element(eras, {}, &Era::rows);
    Era kept = main;
    for (const Era& era : eras) {
        // Where tags have their own times, a limit's last change may well be years old.
        const bool lastChange = (table.layout == Layout::Long || table.layout == Layout::Paired) &&
                                era.openingRows == era.rows && era.lastDay < main.firstDay &&
                                main.firstDay - era.firstDay < longestUnchanged;
        if (lastChange || main.rows < 3 || era.rows > std::clamp<std::int64_t>(main.rows / 20, 1, 100))
            kept = {std::min(kept.firstDay, era.firstDay), std::max(kept.lastDay, era.lastDay)};
    }
    if (kept.firstDay == eras.front().firstDay && kept.lastDay == eras.back().lastDay)
        return std::nullopt;
    return std::pair(kept.firstDay * oneDay, (kept.lastDay + 1) * oneDay);
}

/// Where tags with their own times were joined into one table, a text such as "#N/A" only fills the other tags' rows.
void emptyFillers(RawTable& table, double filler) {
    const auto sparse =
        std::ranges::count_if(table.tags, [&](const RawTag& tag) { return isSparse(tag.samples, filler); });
    if (2 * sparse < count(table.tags))
        return;
    for (RawTag& tag : table.tags) {
        SeriesBuilder builder;
        tag.samples.forEachRun([&](Period rows, double sample) {
            builder.add(sameSample(sample, filler) ? emptySample : sample, rows.length());
        });
        tag.samples = builder.finish();
    }
}

/// Adds the rows' codes to the shape's and chooses its scheme anew. Returns whether that changes a code's meaning.
bool reviseQualityScheme(Shape& shape, const RowNotes& notes, const ReadContext& context) {
    for (const auto& [bits, samples] : notes.qualityCounts)
        if (const auto code = std::bit_cast<double>(bits); !sameSample(code, emptySample))
            shape.qualityCounts[std::isnan(code) ? context.texts.textOf(code) : exactNumber(code)] += samples;
    const QualityScheme guess = std::exchange(shape.qualityScheme, {shape.qualityCounts, context.options.qualityCodes});
    return std::ranges::any_of(shape.qualityCounts, [&](const auto& entry) {
        return guess.isGood(entry.first) != shape.qualityScheme.isGood(entry.first);
    });
}

void noteQualityCodes(RawTable& table, const Shape& shape) {
    constexpr std::size_t mostListed = 100;
    for (const auto& entry : shape.qualityCounts) {
        const std::string& code = entry.first;
        if (table.qualityCodes.size() == mostListed || qualityOfWord(code) || isFailureText(code))
            continue;
        table.qualityCodes[code] = shape.qualityScheme.isGood(code);
        if (!shape.qualityScheme.knownMeaning(code))
            table.unknownQualityCodes.insert(code);
    }
}

} // namespace

WrittenTimes SharedTimes::share(std::vector<WrittenTime> times) {
    constexpr std::size_t mostCompared = 16;
    const std::scoped_lock lock(m_mutex);
    for (auto entry = m_latest.begin(); entry != m_latest.end(); ++entry)
        if (WrittenTimes known = entry->lock(); known && *known == times) {
            std::rotate(m_latest.begin(), entry, entry + 1);
            return known;
        }
    auto own = std::make_shared<const std::vector<WrittenTime>>(std::move(times));
    m_latest.emplace_front(own);
    m_latest.resize(std::min(m_latest.size(), mostCompared));
    return own;
}

void RowNotes::leaveOut(Location where, std::string cause) {
    constexpr std::size_t mostListed = 100;
    ++leftOutCount;
    if (leftOut.size() < mostListed)
        leftOut.push_back({std::move(where), std::move(cause)});
}

void RowNotes::append(const RowNotes& more) {
    for (const LeftOutRow& row : more.leftOut)
        leaveOut({row.where.file, lines + row.where.line, row.where.column}, row.cause);
    leftOutCount += more.leftOutCount - std::ssize(more.leftOut);
    for (std::size_t order = 0; order < dateProofs.size(); ++order)
        if (const auto& proof = more.dateProofs[order]; proof && !dateProofs[order])
            dateProofs[order] = {lines + proof->line, proof->text};
    for (const auto& [quality, samples] : more.qualityCounts)
        qualityCounts[quality] += samples;
    filler = filler ? filler : more.filler;
    if (otherMarkExample.empty())
        otherMarkExample = more.otherMarkExample;
    cutShort = cutShort || more.cutShort;
    if (more.lineWithNote && !lineWithNote)
        lineWithNote = lines + *more.lineWithNote;
    lines += more.lines;
}

RawTable readRows(const Sheet& sheet, Shape& shape, const ReadContext& context) {
    RawTable table;
    const auto read = [&](const Shape& how) {
        table = {}; // an earlier reading is freed first
        table = how.layout == Layout::Long ? readLongRows(sheet, how, context) : readTableRows(sheet, how, context);
        table.layout = how.layout;
    };
    read(shape);
    if (!shape.decimalMarkCertain && !table.notes.otherMarkExample.empty()) {
        shape.decimalMark = shape.decimalMark == DecimalMark::Point ? DecimalMark::Comma : DecimalMark::Point;
        shape.decimalMarkCertain = true;
        shape.doubtfulNumber = decimalMarkOf(table.notes.otherMarkExample) ? "" : table.notes.otherMarkExample;
        read(shape);
    }
    // Commas or semicolons between the cells say which mark the numbers are likely to have, and tabs do not.
    if (const char separator = shape.delimiters.separator;
        !shape.doubtfulNumber.empty() && separator != ',' && separator != ';' && !sheet.inWorkbook)
        throw ReadingQuestion({sheet.source.file()},
                              fmt::format("Nothing tells whether {} has a decimal mark or a mark of thousands. Choose "
                                          "the decimal mark when importing, or set \"decimal_mark\" in a tag map.",
                                          inQuotes(shape.doubtfulNumber)));
    if (reviseQualityScheme(shape, table.notes, context))
        read(shape);
    const DateOrder order =
        context.options.dateOrder.value_or(table.notes.dateProofs[1] ? DateOrder::MonthFirst : DateOrder::DayFirst);
    if (const auto period = periodWithoutStrays(table, order)) {
        // Rows don't keep their lines, so it takes a second reading to name those of the strays.
        Shape bounded = shape;
        bounded.plausible = period;
        bounded.plausibleOrder = order;
        read(bounded);
    }
    table.file = sheet.source.file();
    table.namedAfterFile = shape.namedAfterFile;
    noteQualityCodes(table, shape);
    if (table.notes.filler && table.layout == Layout::Wide)
        emptyFillers(table, *table.notes.filler);
    markSentinels(table, context.texts);
    if (table.notes.lineWithNote)
        table.warnings.push_back(
            fmt::format("Cells beside the table, as in row {}, have no name over them and are not read.",
                        *table.notes.lineWithNote));
    table.warnings.insert(table.warnings.begin(), shape.warnings.begin(), shape.warnings.end());
    if (!shape.doubtfulNumber.empty())
        table.warnings.push_back(
            fmt::format("Nothing tells decimal marks from marks of thousands, so {} is read as {}. "
                        "If that is wrong, set \"decimal_mark\" in a tag map.",
                        inQuotes(shape.doubtfulNumber),
                        exactNumber(parseNumber(shape.doubtfulNumber, shape.decimalMark).value_or(0))));
    if (!table.notes.otherMarkExample.empty())
        table.warnings.push_back(fmt::format("Numbers are read with a decimal {}, so those like {} are bad samples.",
                                             shape.decimalMark == DecimalMark::Point ? "point" : "comma",
                                             inQuotes(table.notes.otherMarkExample)));
    if (table.notes.cutShort)
        table.warnings.emplace_back(
            "The export was cut short: it says \"Resize to show all values\". Enlarge the range "
            "in the spreadsheet and export again.");
    return table;
}

} // namespace shadowpair::historian
