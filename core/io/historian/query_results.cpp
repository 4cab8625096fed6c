#include "core/io/historian/query_results.h"

#include "core/io/historian/times/assembly.h"
#include "core/io/text/table.h"

namespace shadowpair {

using namespace historian;

namespace {

/// PHD's confidence is 100 for a good sample. PI's status is 0, or else a negative code; where there are positive
/// ones, the column is some other system's. The user's own meanings come first.
void addHistoriansCodes(std::string_view csv, ReadOptions& options) {
    constexpr int lastPiSystemState = 320;
    const TextTable rows = splitTable(csv.substr(0, 1 << 20), ',');
    const auto columnOf = [&](std::string_view heading) {
        return static_cast<int>(std::ranges::find(rows.front(), heading, lowerCase) - rows.front().begin());
    };
    const auto has = [&](std::string_view heading) { return columnOf(heading) < count(rows.front()); };
    const auto add = [&](int good, int firstBad, int lastBad) {
        options.qualityCodes.try_emplace(std::to_string(good), true);
        for (int code = firstBad; code <= lastBad; ++code)
            options.qualityCodes.try_emplace(std::to_string(code), false);
    };
    const auto positive = [column = rows.empty() ? 0 : columnOf("status")](const TextRow& row) {
        return column < count(row) && parseNumber(row[column]).value_or(0) > 0;
    };
    if (rows.empty() || !has("value"))
        return;
    if (has("confidence") && !has("quality"))
        add(100, -1, 99);
    else if (has("tag") && has("time") && has("status") && !has("quality") && std::ranges::none_of(rows, positive))
        add(0, -lastPiSystemState, -1);
}

/// PI writes a digital state as the negative of its set's number times 65,536 plus its place in the set.
bool isPiStateCode(double number) {
    constexpr double statesPerSet = 65'536;
    constexpr double mostStatesInUse = 256;
    return number <= -statesPerSet && number >= std::numeric_limits<std::int32_t>::min() &&
           number == std::floor(number) && std::fmod(-number, statesPerSet) < mostStatesInUse;
}

/// Where the status is a digital state, the value beside it is no measurement.
void addPiStatesInStatus(std::string_view csv, int statusColumn, ReadOptions& options) {
    while (!csv.empty()) {
        const std::string_view line = csv.substr(0, std::min(csv.find('\n'), csv.size() - 1) + 1);
        csv.remove_prefix(line.size());
        if (line.find(",-") != std::string_view::npos || line.find(",\"-") != std::string_view::npos)
            for (const TextRow& row : splitTable(line, ','))
                if (const double status = parseNumber(cellOf(row, statusColumn)).value_or(0); isPiStateCode(status))
                    options.qualityCodes.try_emplace(exactNumber(status), false);
    }
}

/// A tag whose numbers are all digital states gets them as texts, which a tag map's status codes can still name.
void turnPiStatesIntoTexts(Tag& tag, SampleTexts& texts) {
    bool anyState = false;
    bool anyMeasurement = false;
    tag.samples.forEachRun(
        [&](Period, double sample) { (isPiStateCode(sample) ? anyState : anyMeasurement) |= !std::isnan(sample); });
    if (!anyState || anyMeasurement)
        return;
    SeriesBuilder builder;
    tag.samples.forEachRun([&](Period rows, double sample) {
        builder.add(std::isnan(sample) ? sample : texts.sampleOf(exactNumber(sample)), rows.length());
    });
    tag.samples = builder.finish();
}

QueryColumns columnsOfShape(const Shape& shape) {
    QueryColumns columns;
    for (const int column : {shape.tags.name, shape.tags.field})
        if (column != noColumn)
            columns.naming.push_back(column);
    for (const ValueColumn& value : shape.values)
        columns.values.push_back(value.column);
    return columns;
}

} // namespace

QueryResults::QueryResults(ReadOptions options, std::vector<std::string> knownNames)
    : m_options(std::move(options)), m_knownNames(std::move(knownNames)) {
    m_options.separator = ',';
    m_options.decimalMark = DecimalMark::Point;
    m_options.headerRows = m_options.nameRow = 1;
}

TagSet QueryResults::parse(std::string csv, TagSet batch, Progress& progress) {
    std::string header = csv.substr(0, csv.find('\n'));
    if (!m_shape)
        addHistoriansCodes(csv, m_options);
    for (const TextRow& titles : splitTable(header, ','))
        if (const auto status = std::ranges::find(titles, "status", lowerCase); status != titles.end())
            addPiStatesInStatus(csv, static_cast<int>(status - titles.begin()), m_options);
    const Sheet sheet{ByteSource("The query's result", std::move(csv)), "value"};
    Shape shape = m_shape && header == m_header
                      ? *m_shape
                      : findShape(sheet, readHead(sheet, m_options), m_options, KnownNames(m_knownNames));
    shape.dataEnd = sheet.source.size();
    std::vector<RawTable> tables;
    tables.push_back(readRows(sheet, shape, {m_options, *batch.texts, progress}));
    const auto dateOrder = assembleTables(std::move(tables), m_options, progress, batch);
    m_options.dateOrder = m_options.dateOrder ? m_options.dateOrder : dateOrder;
    if (batch.tags.empty() && !batch.leftOut.empty())
        throw InputError(batch.leftOut.front().where, "No row can be read. " + batch.leftOut.front().cause);
    for (Tag& tag : batch.tags)
        turnPiStatesIntoTexts(tag, *batch.texts);
    m_columns = columnsOfShape(shape);
    m_shape = std::make_shared<const Shape>(std::move(shape));
    m_header = std::move(header);
    return batch;
}

} // namespace shadowpair
