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
    m_shape = std::make_shared<const Shape>(std::move(shape));
    m_header = std::move(header);
    return batch;
}

} // namespace shadowpair
