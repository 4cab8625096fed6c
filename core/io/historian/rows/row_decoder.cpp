#include "core/io/historian/rows/row_decoder.h"

#include <QString>
#include <fmt/format.h>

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

bool sameButForPadding(const TextRow& a, const TextRow& b) {
    const auto [restOfA, restOfB] = std::ranges::mismatch(a, b);
    const auto blank = [](const std::string& cell) { return cell.empty(); };
    return std::all_of(restOfA, a.end(), blank) && std::all_of(restOfB, b.end(), blank);
}

/// Whether a row with no time has names, and not samples: a different word for each of two or more tags.
bool namesEveryTag(const TextRow& cells, const Shape& shape) {
    std::set<std::string_view> seen;
    for (const ValueColumn& value : shape.values) {
        if (value.name.empty() || value.column >= count(cells))
            continue;
        const std::string& cell = cells[value.column];
        if (cell.empty() || numberWithEitherMark(cell) || isStateText(cell) || !seen.insert(cell).second)
            return false;
    }
    return seen.size() > 1;
}

/// Takes out the signs of a currency format, and turns full-width figures into plain ones.
std::string inPlainFigures(const std::string& text) {
    QString cell = QString::fromStdString(text);
    cell.removeIf([](QChar letter) { return letter.category() == QChar::Symbol_Currency; });
    for (QChar& letter : cell)
        if (letter.decompositionTag() == QChar::Wide)
            letter = letter.decomposition().at(0);
    return cell.trimmed().toStdString();
}

} // namespace

int sliceCount(const Shape& shape) {
    return static_cast<int>((shape.dataEnd - shape.dataStart.offset + sliceLength(shape) - 1) / sliceLength(shape));
}

RowNotes parseSlices(const Sheet& sheet, const Shape& shape, const ReadContext& context, const SliceParser& parseOne) {
    const int slices = sliceCount(shape);
    std::atomic<int> firstFailure = slices;
    const auto parseFrom = [&](int worker, int index, std::optional<std::int64_t> knownBegin) {
        const std::int64_t nominal = shape.dataStart.offset + index * sliceLength(shape);
        RecordReader reader(sheet.source, shape.delimiters, knownBegin.value_or(nominal - 1), shape.dataEnd);
        SliceOutcome outcome;
        try {
            if (!knownBegin)
                reader.skipLine();
            outcome.begin = reader.offset();
            RowDecoder decoder(sheet, shape, context, reader, nominal + sliceLength(shape), outcome.notes);
            parseOne(worker, index, decoder);
        } catch (const InputError& error) {
            outcome.error = InputError({sheet.source.file(), reader.line()}, error.cause());
            firstFailure = std::min(firstFailure.load(), index);
        }
        outcome.end = reader.offset();
        outcome.notes.lines = reader.linesRead();
        return outcome;
    };
    std::vector<SliceOutcome> outcomes(slices);
    runInParallel(slices, context.progress, [&](int worker, int index) {
        if (index < firstFailure)
            outcomes[index] =
                parseFrom(worker, index, index == 0 ? std::optional(shape.dataStart.offset) : std::nullopt);
    });

    RowNotes notes;
    notes.lines = shape.dataStart.line - 1;
    std::int64_t offset = shape.dataStart.offset;
    for (int index = 0; index < slices; ++index) {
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

RowDecoder::RowDecoder(const Sheet& sheet, const Shape& shape, const ReadContext& context, RecordReader& reader,
                       std::int64_t end, RowNotes& notes)
    : m_sheet(sheet),
      m_shape(shape),
      m_context(context),
      m_reader(reader),
      m_end(end),
      m_notes(notes),
      // A workbook's own numbers always have a point. The shape's mark is for those that it keeps as text.
      m_numberForm(fast_float::chars_format::general,
                   sheet.inWorkbook || shape.decimalMark == DecimalMark::Point ? '.' : ',') {}

double RowDecoder::sample(std::string_view cell) {
    double value = 0;
    const std::string_view bare = bareCell(cell);
    if (bare.empty())
        return emptySample;
    if (number(bare.data(), bare.data() + bare.size(), value) == bare.data() + bare.size())
        return value;
    const auto [entry, isNew] = m_samples.try_emplace(std::string(bare));
    if (isNew)
        entry->second = sampleOfText(cellAsText(cell));
    return entry->second;
}

double RowDecoder::sampleOfText(const std::string& text) {
    if (text.empty())
        return emptySample;
    if (isCutShortNotice(text)) {
        m_notes.cutShort = true;
        return emptySample;
    }
    if (!m_notes.filler && isOneOf(text, "#n/a,n/a,na,nan,null,none,-,#nv"))
        m_notes.filler = m_context.texts.sampleOf(text);
    const std::string figures = withPlainSign(inPlainFigures(text));
    const auto value = parseNumber(figures, m_shape.decimalMark);
    const auto other =
        parseNumber(figures, m_shape.decimalMark == DecimalMark::Point ? DecimalMark::Comma : DecimalMark::Point);
    // While the mark is a guess, 1,234 is likelier to have decimals than thousands.
    const bool doubted = !m_shape.decimalMarkCertain && m_shape.delimiters.separator != ',' && other != value;
    if (other && (!value || doubted) && m_notes.otherMarkExample.empty())
        m_notes.otherMarkExample = figures;
    return value && std::abs(*value) <= largestValue ? *value : m_context.texts.sampleOf(text);
}

std::optional<double> RowDecoder::reasonOfQuality(double quality, Verdict verdict) {
    if (sameSample(quality, emptySample))
        return std::nullopt;
    const std::string code = std::isnan(quality) ? m_context.texts.textOf(quality) : exactNumber(quality);
    if (verdict != Verdict::Code && !isFailureText(code) && !qualityOfWord(code)) {
        const auto set = std::isnan(quality)              ? parseFlag(code)
                         : verdict == Verdict::Confidence ? quality > 0
                                                          : quality != 0;
        if (set == (verdict == Verdict::BadIfSet))
            return m_context.texts.sampleOf(verdict == Verdict::Confidence ? "confidence " + code
                                                                           : "flagged as not good");
        if (set)
            return std::nullopt;
    }
    const QualityScheme& scheme = m_shape.qualityScheme;
    const bool good = verdict == Verdict::Code ? scheme.isGood(code) : scheme.knownMeaning(code).value_or(true);
    return good ? std::nullopt : std::optional(m_context.texts.sampleOf("quality " + code));
}

double RowDecoder::qualified(double value, double quality, Verdict verdict) {
    const auto [entry, isNew] =
        m_reasons[static_cast<std::size_t>(verdict)].try_emplace(std::bit_cast<std::uint64_t>(quality));
    if (isNew)
        entry->second = reasonOfQuality(quality, verdict);
    return entry->second.value_or(value);
}

std::optional<WrittenTime> RowDecoder::parsedTime(const TimeColumn& columns, std::string_view date,
                                                  std::string_view timeOfDay) const {
    const auto written = columns.timeOfDay == noColumn
                             ? parseWrittenTime(bareCell(date), m_sheet.serialsFrom1904)
                             : parseWrittenTime(bareCell(date), bareCell(timeOfDay), m_sheet.serialsFrom1904);
    return written && columns.zoneMinutes ? written->inZone(*columns.zoneMinutes) : written;
}

std::optional<WrittenTime> RowDecoder::time(const TimeColumn& columns, std::string_view date,
                                            std::string_view timeOfDay) {
    const auto written = parsedTime(columns, date, timeOfDay);
    if (written && m_shape.plausible)
        if (const Time time = written->read(m_shape.plausibleOrder);
            time < m_shape.plausible->first || time >= m_shape.plausible->second)
            return std::nullopt;
    if (written && (written->form() == DateForm::DayFirst || written->form() == DateForm::MonthFirst))
        if (auto& proof = m_notes.dateProofs[written->form() == DateForm::DayFirst ? 0 : 1]; !proof)
            proof = {m_reader.line(), cellAsText(date)};
    return written;
}

bool RowDecoder::cutOff(std::string_view record, std::string_view previous) {
    if (m_reader.terminated())
        return false;
    const char separator = m_shape.delimiters.separator;
    const TextRow cells = recordAsText(record, separator);
    const int expected =
        previous.empty() ? m_shape.width : std::min(m_shape.width, count(recordAsText(previous, separator)));
    const bool openQuote = cells.back().starts_with('"') && !record.ends_with('"');
    if (count(cells) >= expected && !openQuote)
        return false;
    leaveOut("The last line is cut off.");
    return true;
}

void RowDecoder::leaveOut(std::string cause, int column) {
    m_notes.leaveOut({m_sheet.source.file(), m_reader.line(), column + 1}, std::move(cause));
}

bool RowDecoder::keepsWideRow(std::string_view record) {
    refuseSecondHeader(record, m_shape.times.front());
    if (m_sheet.inWorkbook)
        m_notes.lineWithNote = m_notes.lineWithNote.value_or(m_reader.line());
    else
        leaveOut(fmt::format("The row has more than the file's {}.", counted(m_shape.width, "column")));
    return m_sheet.inWorkbook;
}

void RowDecoder::refuseSecondHeader(std::string_view record, const TimeColumn& columns) const {
    // Files that were joined end to end keep their byte-order marks.
    const TextRow cells = recordAsText(withoutMark(record), m_shape.delimiters.separator);
    const int corner = columns.column;
    if (corner >= std::min(count(cells), count(m_shape.names)) || cells[corner] != m_shape.names[corner] ||
        (cells[corner].empty() && !namesEveryTag(cells, m_shape)) ||
        std::ranges::any_of(m_shape.header, [&](const TextRow& row) { return sameButForPadding(row, cells); }))
        return;
    throw InputError({m_sheet.source.file(), m_reader.line()},
                     "A second header, with other columns, starts here. Save each table as a file of its own, "
                     "and open them together.");
}

void RowDecoder::leaveOutForTime(std::string_view record, const TimeColumn& columns, std::string_view date,
                                 std::string_view timeOfDay) {
    std::string text = cellAsText(date);
    // The cheap test comes first, since a paired row comes here for each of its time columns.
    if (columns.column < count(m_shape.names) && bareCell(withoutMark(text)) == m_shape.names[columns.column])
        refuseSecondHeader(record, columns);
    m_notes.cutShort = m_notes.cutShort || isCutShortNotice(text);
    if (columns.timeOfDay != noColumn)
        text = trimmed(text + " " + cellAsText(timeOfDay));
    if (m_shape.plausible && parsedTime(columns, date, timeOfDay))
        leaveOut(fmt::format("{} is a year or more from the other rows' times.", inQuotes(text)), columns.column);
    else
        leaveOut(text.empty() ? "The time is missing." : fmt::format("{} is not a time.", inQuotes(text)),
                 columns.column);
}

} // namespace shadowpair::historian
