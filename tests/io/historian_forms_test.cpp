// One synthetic history, saved in every form, across both clock changes.

#include "core/history/tally.h"
#include "core/io/historian/growing_file.h"
#include "tests/io/historian_support.h"
#include "tests/support/histories.h"

#include <QStringEncoder>
#include <QTimeZone>
#include <xlsxwriter.h>

namespace shadowpair::test {
namespace {

constexpr int formRows = 48;
constexpr Time formStep = 5 * oneMinute;
constexpr const char* formZone = "Europe/Paris";

/// Writes the history in each form, and returns the files.
class FormWriter {
public:
    using Paths = std::vector<std::string>;

    FormWriter(const Columns& columns, Time start) : m_columns(columns), m_start(start) {}

    Paths write(const std::string& form) const {
        const std::map<std::string, std::function<Paths()>> forms{
            {"wide", [&] { return file(wide()); }},
            {"newest first", [&] { return file(newestFirst()); }},
            {"titles and three header rows", [&] { return file(titled()); }},
            {"date and time apart, with quality", [&] { return file(qualified()); }},
            {"German spreadsheet", [&] { return file(german(), ";", "\r\n"); }},
            {"bare returns and named months", [&] { return file(wide("dd-MMM-yy HH:mm:ss"), "\t", "\r"); }},
            {"UTF-16", [&] { return utf16(); }},
            {"paired", [&] { return file(paired()); }},
            {"long by tag", [&] { return file(longRows(true)); }},
            {"long by time", [&] { return file(longRows(false)); }},
            {"a file for each tag", [&] { return singles(); }},
            {"overlapping files", [&] { return overlapping(); }},
            {"clc", [&] { return file(clc()); }},
            {"workbook", [&] { return workbook(); }}};
        return forms.at(form)();
    }

    static std::string text(const TextTable& table, std::string_view separator = ",", std::string_view newline = "\n") {
        std::string all;
        for (const TextRow& row : table)
            all.append(joined(row, separator)).append(newline);
        return all;
    }

    TextTable wide(const char* format = "yyyy-MM-dd HH:mm:ss") const {
        TextTable table{{"Time"}};
        for (int row = 0; row < formRows; ++row)
            table.push_back({time(row, format)});
        for (const auto& [name, samples] : m_columns) {
            table[0].push_back(name);
            for (int row = 0; row < formRows; ++row)
                table[row + 1].push_back(exactNumber(samples[row]));
        }
        return table;
    }

private:
    QDateTime local(int row) const {
        return QDateTime::fromMSecsSinceEpoch(m_start + row * formStep, QTimeZone(formZone));
    }
    std::string time(int row, const char* format) const { return local(row).toString(format).toStdString(); }

    Paths file(const TextTable& table, std::string_view separator = ",", std::string_view newline = "\n") const {
        return {m_folder.write("history é.csv", text(table, separator, newline))};
    }

    TextTable newestFirst() const {
        TextTable table = wide("M/d/yyyy h:mm AP");
        std::reverse(table.begin() + 1, table.end());
        return table;
    }

    TextTable titled() const {
        TextTable table = wide();
        const std::size_t width = table[0].size();
        TextRow units(width, "t/h");
        units[0] = table[1][0];
        TextRow descriptions(width, "\"Flow, as\nmeasured\"");
        descriptions[0] = table[0][0] = "";
        table.insert(table.begin() + 9, TextRow(width));
        table.insert(table.begin(), {{"Weekly export"}, {"Start", table[1][0]}, {}, descriptions, units});
        return table;
    }

    TextTable qualified() const {
        TextTable table;
        for (const TextRow& row : wide("dd/MM/yyyy,HH:mm")) {
            const bool header = table.empty();
            table.push_back({header ? "DATE,TIME" : row[0]});
            for (std::size_t i = 1; i < row.size(); ++i)
                table.back().push_back(row[i] + (header ? ",Quality" : ",Good"));
        }
        return table;
    }

    TextTable german() const {
        TextTable table = wide("dd.MM.yyyy HH:mm");
        for (std::size_t row = 1; row < table.size(); ++row)
            for (std::size_t i = 1; i < table[row].size(); ++i)
                std::ranges::replace(table[row][i], '.', ',');
        table.insert(table.begin(), {{"sep=;"},
                                     {"Pr\xFC"
                                      "fung"}});
        return table;
    }

    Paths utf16() const {
        const QByteArray bytes = QStringEncoder(QStringEncoder::Utf16BE, QStringEncoder::Flag::WriteBom)(
            QString::fromStdString(text(wide(), "\t")));
        return {m_folder.write("history.txt", bytes.toStdString())};
    }

    TextTable paired() const {
        TextTable table;
        for (const TextRow& row : wide()) {
            const std::string when = table.empty() ? "" : row[0];
            table.emplace_back();
            for (std::size_t i = 1; i < row.size(); ++i)
                table.back().insert(table.back().end(), {when, row[i], ""});
        }
        return table;
    }

    TextTable longRows(bool byTag) const {
        const TextTable source = wide();
        const int tags = count(m_columns);
        TextTable table{{"value", "TAG NAME", "Timestamp"}};
        for (int i = 0; i < tags * formRows; ++i) {
            const TextRow& row = source[1 + (byTag ? i % formRows : i / tags)];
            const int column = 1 + (byTag ? i / formRows : i % tags);
            table.push_back({row[column], R"(\\PISRV\)" + source[0][column], row[0]});
        }
        return table;
    }

    Paths singles() const {
        Paths paths;
        for (const auto& [name, samples] : m_columns) {
            std::string lines;
            for (int row = 0; row < formRows; ++row)
                lines += time(row, "d-MM-yy H:mm") + "," + exactNumber(samples[row]) + "\n";
            paths.push_back(m_folder.write(name + ".csv", lines));
        }
        return paths;
    }

    Paths overlapping() const {
        TextTable early = wide();
        TextTable late = early;
        early.resize(44);
        late.erase(late.begin() + 1, late.begin() + 40);
        return {m_folder.write("late.csv", text(late)), m_folder.write("early.csv", text(early))};
    }

    TextTable clc() const {
        TextTable table{{"UNIT"},
                        {"Synthetic"},
                        {std::to_string(m_columns.size())},
                        {"1"},
                        {time(0, "M/d/yyyy HH:mm")},
                        {"300"},
                        {std::to_string(formRows)},
                        {"====="}};
        for (const auto& column : m_columns)
            table.push_back({column.first + "~~~plant~~~description~~~unit"});
        for (const auto& column : m_columns) {
            table.push_back({"========"});
            for (int row = 0; row < formRows; ++row)
                table.push_back({time(row, "M/d/yyyy HH:mm"), exactNumber(column.second[row]), "G "});
        }
        return table;
    }

    Paths workbook() const {
        const std::string path = m_folder.path("history.xlsx");
        lxw_workbook* book = workbook_new(path.c_str());
        worksheet_write_string(workbook_add_worksheet(book, "Notes"), 0, 0, "Synthetic", nullptr);
        lxw_worksheet* sheet = workbook_add_worksheet(book, "Data");
        lxw_format* date = workbook_add_format(book);
        format_set_num_format(date, "dd-mmm-yy hh:mm");
        for (int row = 0; row < formRows; ++row) {
            const Time written = m_start + row * formStep + local(row).offsetFromUtc() * oneSecond;
            worksheet_write_number(sheet, row + 1, 0, 25569 + static_cast<double>(written) / oneDay, date);
        }
        lxw_col_t column = 0;
        for (const auto& [name, samples] : m_columns) {
            worksheet_write_string(sheet, 0, ++column, name.c_str(), nullptr);
            for (int row = 0; row < formRows; ++row)
                worksheet_write_formula_num(sheet, row + 1, column, "=PISampDat()", nullptr, samples[row]);
        }
        workbook_close(book);
        return {path};
    }

    const Columns& m_columns;
    Time m_start;
    HistorianFolder m_folder;
};

Time utcTime(const char* iso) {
    return QDateTime::fromString(iso, Qt::ISODate).toMSecsSinceEpoch();
}

} // namespace

class HistorianFormsTest : public QObject {
    Q_OBJECT

    Controller m_model = paperController();
    Columns m_columns;

    std::string tableOf(const TagSet& tags, double intervalSeconds) const {
        const Analysis analysis =
            analyseWhole(scenarioOf(m_model, tags, Source::Replay, {.intervalSeconds = intervalSeconds}));
        std::string table;
        for (int row = 0; row < formRows; ++row)
            table += labelsText(analysis.outcomeAt(row).labels, m_model) + "\n";
        return table;
    }

private slots:
    void initTestCase() {
        Dice dice(7);
        m_columns = wanderingColumns(m_model, dice, formRows);
        std::erase_if(m_columns, [](const auto& column) {
            return column.first.find(':') != std::string::npos ||
                   !std::ranges::all_of(column.second, [](double x) { return std::isfinite(x); });
        });
        for (auto& column : m_columns)
            for (double& sample : column.second)
                sample = std::round(sample * 1e4) / 1e4 + 0.0;
    }

    void everyFormGivesTheSameHistory_data() {
        QTest::addColumn<QString>("form");
        QTest::addColumn<bool>("autumn");
        QTest::addColumn<bool>("zoned");
        for (const char* form :
             {"wide", "newest first", "titles and three header rows", "date and time apart, with quality",
              "German spreadsheet", "bare returns and named months", "UTF-16", "paired", "long by tag", "long by time",
              "a file for each tag", "overlapping files", "clc", "workbook"})
            for (const bool autumn : {false, true})
                for (const bool zoned : {false, true})
                    QTest::addRow("%s, %s%s", form, autumn ? "autumn" : "spring", zoned ? ", zone" : "")
                        << form << autumn << zoned;
    }

    void everyFormGivesTheSameHistory() {
        QFETCH(QString, form);
        QFETCH(bool, autumn);
        QFETCH(bool, zoned);
        const Time start = utcTime(autumn ? "2025-10-25T23:00:00Z" : "2025-03-29T23:00:00Z");
        const FormWriter writer(m_columns, start);
        // A year of two digits could come first.
        const auto order = form == "a file for each tag" ? std::optional(DateOrder::DayFirst) : std::nullopt;
        const TagSet set =
            tagsFromFiles(writer.write(form.toStdString()), {.dateOrder = order, .timeZone = zoned ? formZone : ""});

        QCOMPARE(samplesText(set), samplesText(tagsOf(m_columns)));
        QCOMPARE(set.leftOutCount, 0);
        QCOMPARE(set.repeatedTimes, form == "overlapping files" ? 4 : 0);
        QCOMPARE(set.clock.utc, zoned);
        // Without a zone the clock stays as it was written at the start, but for the hour that spring skips.
        const Time offset = zoned ? 0 : (autumn ? 2 : 1) * oneHour;
        const bool skips = !zoned && !autumn;
        for (const Tag& tag : set.tags)
            for (int row = 0; row < formRows; ++row)
                QCOMPARE((*tag.times)[row], start + offset + row * formStep + (skips && row >= 24 ? oneHour : 0));
        QCOMPARE(tableOf(set, 300), tableOf(tagsOf(m_columns), 60));
    }

    void aGrowingFileReadsAsTheWholeFileDoes() {
        const FormWriter writer(m_columns, utcTime("2025-10-25T23:00:00Z"));
        const std::string text = FormWriter::text(writer.wide("dd/MM/yyyy HH:mm"));
        for (const char* zone : {"", formZone}) {
            const HistorianFolder folder;
            const TagSet whole = tagsFrom(text, {.timeZone = zone});
            GrowingFile file(folder.path("log.csv"), {.timeZone = zone});
            Progress progress;
            std::vector<Time> times;
            std::vector<double> samples;
            for (std::size_t length = text.size() / 8; length < text.size() + 97; length += 97) {
                folder.write("log.csv", text.substr(0, length));
                if (const TagSet more = file.readNewRows(progress); !more.tags.empty()) {
                    std::ranges::copy(*more.tags.back().times, std::back_inserter(times));
                    std::ranges::copy(more.tags.back().samples.samples(), std::back_inserter(samples));
                }
            }
            QCOMPARE(times, *whole.tags.back().times);
            QCOMPARE(samples, whole.tags.back().samples.samples());
            folder.write("log.csv", text.substr(0, 500));
            QVERIFY(historianRefusal([&] { file.readNewRows(progress); }).contains("replaced or cut"));
        }
    }
};

SHADOWPAIR_SUITE(HistorianFormsTest);

} // namespace shadowpair::test

#include "historian_forms_test.moc"
