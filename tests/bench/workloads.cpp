#include "tests/bench/workloads.h"

#include "core/history/clock.h"
#include "core/io/controller/controller_file.h"
#include "core/io/historian/historian_file.h"
#include "core/io/historian/store.h"
#include "core/io/text/files.h"

#include <QDir>
#include <fmt/format.h>

#include <cstring>
#include <xlsxwriter.h>

namespace shadowpair::bench {
namespace {

/// A plant's minutes as text.
class MinuteTexts {
public:
    explicit MinuteTexts(SyntheticPlant& plant)
        : m_plant(plant), m_samples(plant.columnNames().size(), unknown), m_cells(m_samples.size()) {}

    /// Calls `use(column, text, changed)` for each column of the next minute.
    template <typename Use>
    void next(Use use) {
        const std::vector<double>& samples = m_plant.nextMinute();
        for (int column = 0; column < count(samples); ++column) {
            const bool changed = std::exchange(m_samples[column], samples[column]) != samples[column];
            if (changed)
                m_cells[column] = fmt::format("{:.6g}", samples[column]);
            use(column, m_cells[column], changed);
        }
    }

private:
    SyntheticPlant& m_plant;
    std::vector<double> m_samples;
    std::vector<std::string> m_cells;
};

std::string timeOfRow(int row) {
    constexpr Time startOf2026 = 20'454 * oneDay;
    return Clock{.utc = true}.iso(startOf2026 + row * oneMinute);
}

void writeText(QIODevice& file, std::string_view text) {
    file.write(text.data(), std::ssize(text));
}

Workload writeOnce(const std::string& stem, const Controller& controller,
                   const std::function<void(QIODevice&)>& write) {
    const std::string history = stem + ".csv";
    writeController(controller, stem + ".json");
    if (sizeOfFile(history) == 0) {
        fmt::print(stderr, "Writing {}\n", history);
        writeAtomically(history, write);
    }
    return {stem + ".json", {history}};
}

/// Fills the folder unless an earlier run has, and lists its files.
Workload fillFolderOnce(const std::string& folder, const Workload& plain, const std::function<void()>& fill) {
    const std::string mark = folder + "/complete";
    if (sizeOfFile(mark) == 0) {
        fmt::print(stderr, "Writing {}\n", folder);
        QDir(QString::fromStdString(folder)).removeRecursively();
        QDir().mkpath(QString::fromStdString(folder));
        fill();
        writeAtomically(mark, "All files are written.\n");
    }
    Workload workload{plain.model};
    for (const QFileInfo& file : QDir(QString::fromStdString(folder)).entryInfoList({"*.csv"}))
        workload.histories.push_back(file.filePath().toStdString());
    return workload;
}

void appendToFile(const std::string& path, std::string_view text) {
    QFile file(QString::fromStdString(path));
    if (!file.open(QIODevice::Append) || file.write(text.data(), std::ssize(text)) != std::ssize(text))
        throw InputError({path}, "Can't write the file.");
}

} // namespace

Workload modelAlone(const std::string& stem, PlantShape shape) {
    writeController(SyntheticPlant(shape).controller(), stem + ".json");
    return {stem + ".json"};
}

Workload wideWorkload(const std::string& stem, PlantShape shape, int rows) {
    SyntheticPlant plant(shape);
    return writeOnce(stem, plant.controller(), [&](QIODevice& file) {
        writeText(file, "time," + joined(plant.columnNames(), ",") + "\n");
        MinuteTexts minutes(plant);
        for (int row = 0; row < rows; ++row) {
            std::string line = timeOfRow(row);
            minutes.next([&](int, const std::string& cell, bool) { (line += ',') += cell; });
            writeText(file, line += '\n');
        }
    });
}

Workload longWorkload(const std::string& stem, PlantShape shape, std::int64_t bytes) {
    SyntheticPlant plant(shape);
    return writeOnce(stem, plant.controller(), [&](QIODevice& file) {
        writeText(file, "tag,time,value\n");
        const std::vector<std::string> names = plant.columnNames();
        MinuteTexts minutes(plant);
        for (int row = 0; bytes > 0; ++row) {
            const std::string time = timeOfRow(row);
            const bool hourly = row % 60 == 0; // a historian also stores a steady tag now and then
            std::string lines;
            minutes.next([&](int column, const std::string& cell, bool changed) {
                if (changed || hourly)
                    fmt::format_to(std::back_inserter(lines), "{},{},{}\n", names[column], time, cell);
            });
            writeText(file, lines);
            bytes -= std::ssize(lines);
        }
    });
}

Workload withZeroCosts(const std::string& stem, const Workload& plain) {
    Controller controller = readController({plain.model}).controller;
    for (int mv = 0; mv < count(controller.mvs); mv += 4)
        controller.mvs[mv].cost = 0;
    writeController(controller, stem + ".json");
    return {stem + ".json", plain.histories};
}

Workload withChangingCost(const std::string& stem, const Workload& plain) {
    const Mv mv = readController({plain.model}).controller.mvs.at(0);
    std::string text;
    int row = 0;
    forEachLine(plain.histories.front(), [&](std::string_view line) {
        text += line.substr(0, line.find(','));
        text += row == 0 ? fmt::format(",{}.cost\n", mv.name)
                         : fmt::format(",{}\n", mv.cost * (1 + 0.3 * std::sin(row / 500.0)));
        ++row;
    });
    writeAtomically(stem + ".csv", text);
    return {plain.model, {plain.histories.front(), stem + ".csv"}};
}

Workload firstRows(const std::string& stem, const Workload& plain, std::int64_t rows) {
    writeAtomically(stem + ".csv", [&](QIODevice& file) {
        forEachLine(plain.histories.front(), [&](std::string_view line) {
            if (rows-- >= 0)
                writeText(file, std::string(line) + '\n');
        });
    });
    return {plain.model, {stem + ".csv"}};
}

Workload inPeriodFiles(const std::string& stem, const Workload& plain, std::int64_t rows, int files) {
    return fillFolderOnce(stem, plain, [&] {
        std::string header;
        std::string text;
        std::int64_t row = 0;
        forEachLine(plain.histories.front(), [&](std::string_view line) {
            if (header.empty()) {
                header = std::string(line) + '\n';
                return;
            }
            text.append(line) += '\n';
            const std::int64_t file = row * files / rows;
            if (++row * files / rows != file)
                appendToFile(fmt::format("{}/{:05}.csv", stem, file), header + std::exchange(text, {}));
        });
    });
}

Workload inTagFiles(const std::string& stem, const Workload& plain, Samples kept) {
    return fillFolderOnce(stem, plain, [&] {
        struct TagFile {
            std::string text;
            std::string lastCell;
        };
        std::vector<TagFile> files;
        const auto flush = [&] {
            for (int column = 0; column < count(files); ++column)
                appendToFile(fmt::format("{}/{:05}.csv", stem, column), std::exchange(files[column].text, {}));
        };
        int row = -1;
        forEachLine(plain.histories.front(), [&](std::string_view line) {
            const std::string_view time = line.substr(0, line.find(',') + 1);
            line.remove_prefix(time.size());
            for (int column = 0; !line.empty(); ++column) {
                const std::string_view cell = line.substr(0, line.find(','));
                line.remove_prefix(std::min(cell.size() + 1, line.size()));
                TagFile& file = row < 0 ? files.emplace_back() : files.at(column);
                if (kept == Samples::All || cell != file.lastCell || row % 60 == 0)
                    file.text.append(time).append(cell) += '\n';
                file.lastCell = cell;
            }
            if (++row % 10'000 == 0)
                flush();
        });
        flush();
    });
}

Workload asStore(const std::string& stem, const Workload& plain) {
    const std::string path = fmt::format("{}.{}", stem, storeExtension);
    QFile::remove(QString::fromStdString(path));
    Progress progress;
    Store(path).keep(readTags(plain.histories, {}, progress), 0, progress);
    return {plain.model, {path}};
}

Workload firstRowsAsWorkbook(const std::string& stem, const Workload& plain, int rows) {
    const std::string path = stem + ".xlsx";
    if (sizeOfFile(path) > 0)
        return {plain.model, {path}};
    fmt::print(stderr, "Writing {}\n", path);
    lxw_workbook* book = workbook_new(path.c_str());
    lxw_worksheet* sheet = workbook_add_worksheet(book, nullptr);
    lxw_format* dated = workbook_add_format(book);
    format_set_num_format(dated, "yyyy-mm-dd hh:mm");
    int row = 0;
    forEachLine(plain.histories.front(), [&](std::string_view line) {
        constexpr double serialOf2026 = 46'023;
        for (lxw_col_t column = 0; row <= rows && !line.empty(); ++column) {
            const std::string cell(line.substr(0, line.find(',')));
            line.remove_prefix(std::min(cell.size() + 1, line.size()));
            if (row == 0)
                worksheet_write_string(sheet, row, column, cell.c_str(), nullptr);
            else if (column == 0)
                worksheet_write_number(sheet, row, column, serialOf2026 + (row - 1) / 1440.0, dated);
            else
                worksheet_write_number(sheet, row, column, parseNumber(cell).value_or(0), nullptr);
        }
        ++row;
    });
    if (workbook_close(book) != LXW_NO_ERROR)
        throw InputError({path}, "Can't write the workbook.");
    return {plain.model, {path}};
}

void forEachLine(const std::string& path, const std::function<void(std::string_view)>& use) {
    constexpr std::size_t pieceSize = 1 << 18;
    QFile file;
    openToRead(file, path);
    std::string buffer;
    for (std::size_t kept = 0;;) {
        buffer.resize(std::max(buffer.size(), kept + pieceSize));
        const qint64 length = file.read(buffer.data() + kept, pieceSize);
        std::string_view rest(buffer.data(), kept + static_cast<std::size_t>(std::max<qint64>(length, 0)));
        for (std::size_t end = 0; (end = rest.find('\n')) != std::string_view::npos; rest.remove_prefix(end + 1))
            use(rest.substr(0, end));
        if (length <= 0) {
            if (!rest.empty())
                use(rest);
            return;
        }
        kept = rest.size();
        std::memmove(buffer.data(), rest.data(), kept);
    }
}

std::int64_t rowsOf(const Workload& plain) {
    std::int64_t lines = 0;
    forEachLine(plain.histories.front(), [&](std::string_view) { ++lines; });
    return lines - 1;
}

std::int64_t sizeOfFile(const std::string& path) {
    return QFileInfo(QString::fromStdString(path)).size();
}

std::string stemFor(const std::string& name) {
    return SHADOWPAIR_WORKLOAD_DIR "/" + name;
}

} // namespace shadowpair::bench
