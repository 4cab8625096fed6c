#include "core/io/historian/store.h"

#include "core/controller/matrix.h"
#include "core/io/historian/namesakes.h"
#include "core/io/historian/packed_tags.h"
#include "core/io/historian/packing/column.h"
#include "core/io/historian/tag_periods.h"

#include <QFile>
#include <QScopeGuard>
#include <QtEndian>
#include <fmt/format.h>
#include <sqlite3.h>
#include <zlib.h>

#include <mutex>

namespace shadowpair {
namespace {

constexpr int storeApplicationId = 0x53685061; // "ShPa"
constexpr int newestStoreVersion = 2;
/// A part is kept to about this many samples, so that a late row rewrites little, and yet its list of tags
/// takes little of the time to open it.
constexpr std::int64_t samplesInPart = 6'000'000;

/// An open store. What has not been committed when it closes is rolled back.
class StoreFile {
public:
    StoreFile(const std::string& path, int flags) : m_path(path) {
        constexpr int patienceMs = 10'000;
        sqlite3* opened = nullptr;
        // SQLite would take a name that starts with "file:" for a URI.
        const int result =
            sqlite3_open_v2((path.starts_with("file:") ? "./" + path : path).c_str(), &opened, flags, nullptr);
        m_database.reset(opened);
        check(result);
        sqlite3_busy_timeout(opened, patienceMs);
        run("PRAGMA trusted_schema = OFF");
    }

    using Row = std::function<void(sqlite3_stmt*)>;

    /// Runs one statement, with a text and a blob for its parameters if it has them, and calls `take` for each row of
    /// the result.
    void run(const std::string& sql, const Row& take = {}, std::string_view text = {},
             std::string_view blob = {}) const {
        sqlite3_stmt* prepared = nullptr;
        check(sqlite3_prepare_v2(m_database.get(), sql.c_str(), -1, &prepared, nullptr));
        const std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement(prepared, sqlite3_finalize);
        if (!text.empty())
            check(sqlite3_bind_text64(prepared, 1, text.data(), text.size(), nullptr, SQLITE_UTF8));
        if (!blob.empty())
            check(sqlite3_bind_blob64(prepared, 2, blob.data(), blob.size(), nullptr));
        while (check(sqlite3_step(prepared)) == SQLITE_ROW)
            if (take)
                take(prepared);
    }

    /// Returns 0 for a null.
    std::int64_t number(const std::string& sql) const {
        std::int64_t result = 0;
        run(sql, [&](sqlite3_stmt* row) { result = sqlite3_column_int64(row, 0); });
        return result;
    }

    /// Reads one cell of a part into `bytes`.
    void readCell(const char* column, std::int64_t part, std::string& bytes) const {
        sqlite3_blob* opened = nullptr;
        check(sqlite3_blob_open(m_database.get(), "main", "parts", column, part, 0, &opened));
        const std::unique_ptr<sqlite3_blob, int (*)(sqlite3_blob*)> cell(opened, sqlite3_blob_close);
        bytes.resize(sqlite3_blob_bytes(opened));
        check(sqlite3_blob_read(opened, bytes.data(), count(bytes), 0));
    }

    bool hasColumns() const { return number("PRAGMA user_version") > 1; }
    std::int64_t lastPart() const { return number("SELECT max(id) FROM parts"); }
    bool isBlank() const { return number("SELECT count(*) FROM sqlite_master") == 0; }

    void checkFormat() const {
        if (number("PRAGMA application_id") != storeApplicationId)
            throw InputError({m_path}, "This SQLite file is no store of ShadowPair's. Export its history as CSV, or "
                                       "read it with Live > Read from a database.");
        if (number("PRAGMA user_version") > newestStoreVersion)
            throw InputError({m_path}, "The store was written by a newer ShadowPair.");
    }

private:
    int check(int result) const {
        if (result != SQLITE_OK && result != SQLITE_ROW && result != SQLITE_DONE)
            throw InputError({m_path}, fmt::format("Can't use the store: {}.", sqlite3_errstr(result)));
        return result;
    }

    std::string m_path;
    std::unique_ptr<sqlite3, int (*)(sqlite3*)> m_database{nullptr, sqlite3_close};
};

/// Returns the eight bytes that follow a part's columns.
std::string checksumOf(std::string_view columns) {
    std::string bytes(historian::bytesAfterColumns, 0);
    const auto* first = reinterpret_cast<const Bytef*>(columns.data());
    qToLittleEndian<quint64>(adler32_z(1, first, columns.size()), bytes.data());
    return bytes;
}

/// Those of version 1 have no columns.
TagSet tagsOfPart(std::string_view json, std::string_view columns, const std::shared_ptr<SampleTexts>& texts) {
    const std::size_t length = columns.size() - std::min(columns.size(), historian::bytesAfterColumns);
    if (!columns.empty() && checksumOf(columns.substr(0, length)) != columns.substr(length))
        throw InputError("The stored samples are damaged.");
    return tagsFromJson(parseJson(json), texts, columns);
}

void prepareToWrite(const StoreFile& file) {
    if (file.isBlank()) {
        file.run(fmt::format("PRAGMA application_id = {}", storeApplicationId));
        file.run("CREATE TABLE parts (id INTEGER PRIMARY KEY AUTOINCREMENT, first INTEGER, last INTEGER, "
                 "samples INTEGER, tags TEXT)");
    }
    file.checkFormat();
    if (!file.hasColumns()) {
        file.run("ALTER TABLE parts ADD COLUMN columns BLOB");
        file.run("UPDATE parts SET columns = x''");
        file.run(fmt::format("PRAGMA user_version = {}", newestStoreVersion));
    }
}

std::int64_t samplesFrom(Time from, const TagSet& set) {
    std::int64_t samples = 0;
    for (const Tag& tag : set.tags)
        samples += tag.times->end() - std::ranges::lower_bound(*tag.times, from);
    return samples;
}

/// Returns the time from which parts must be written again. A small part is taken along by rows that are as many as its
/// own, so that the parts stay few, and each sample is rewritten only a few times.
Time startOfRewrite(const StoreFile& file, const TagSet& tags, Time from) {
    bool joins = true;
    file.run("SELECT first, last, samples FROM parts ORDER BY first DESC", [&](sqlite3_stmt* part) {
        const std::int64_t samples = sqlite3_column_int64(part, 2);
        joins = joins && (sqlite3_column_int64(part, 1) >= from ||
                          (2 * samples < samplesInPart && samples <= samplesFrom(from, tags)));
        from = joins ? std::min<Time>(from, sqlite3_column_int64(part, 0)) : from;
    });
    return from;
}

} // namespace

bool startsLikeStore(std::string_view bytes) {
    return bytes.starts_with("SQLite format 3");
}

bool isStore(const std::string& path) {
    QFile file(QString::fromStdString(path));
    return file.size() > 0 && file.open(QIODevice::ReadOnly) && startsLikeStore(file.read(16).toStdString());
}

TagSet Store::read(const std::shared_ptr<SampleTexts>& texts, Progress& progress) {
    // Only a writer can roll back the change that a kill cut short. SQLite still opens a file that is write-protected.
    const StoreFile file(m_path, SQLITE_OPEN_READWRITE);
    file.run("BEGIN");
    TagSet all{.texts = texts};
    if (file.isBlank())
        return all;
    file.checkFormat();
    std::vector<std::int64_t> numbers;
    file.run("SELECT id FROM parts ORDER BY first",
             [&](sqlite3_stmt* row) { numbers.push_back(sqlite3_column_int64(row, 0)); });
    const bool hasColumns = file.hasColumns();
    std::vector<TagSet> parts(numbers.size());
    std::vector<std::pair<std::string, std::string>> cells(progress.threads());
    std::mutex reading;
    runInParallel(count(parts), progress, [&](int worker, int part) {
        std::string& json = cells[worker].first;
        std::string& columns = cells[worker].second;
        {
            const std::scoped_lock lock(reading);
            file.readCell("tags", numbers[part], json);
            if (hasColumns)
                file.readCell("columns", numbers[part], columns);
        }
        parts[part] = locatedAt({m_path}, [&] { return tagsOfPart(json, columns, texts); });
    });
    std::vector<Tag> tags;
    std::int64_t newest = 0;
    for (int part = 0; part < count(parts); ++part) {
        std::ranges::move(parts[part].tags, std::back_inserter(tags));
        if (numbers[part] > newest) { // It has the latest notes.
            newest = numbers[part];
            all = std::move(parts[part]);
        }
    }
    all.tags = std::move(tags);
    locatedAt({m_path}, [&] { joinNamesakes(all, progress); });
    m_lastPart = newest;
    return all;
}

void Store::keep(const TagSet& tags, Time changedFrom, Progress& progress) {
    // A first write that fails leaves an empty file, which would keep its name from being used again.
    const auto removeIfEmpty = qScopeGuard([&] {
        if (QFile empty(QString::fromStdString(m_path)); m_lastPart == 0 && empty.size() == 0)
            empty.remove();
    });
    const StoreFile file(m_path, SQLITE_OPEN_READWRITE | (m_lastPart == 0 ? SQLITE_OPEN_CREATE : 0));
    file.run("PRAGMA page_size = 32768"); // Large pages are read faster. Only a new file takes this.
    file.run("BEGIN IMMEDIATE");
    prepareToWrite(file);
    if (file.lastPart() != m_lastPart)
        throw InputError({m_path}, "Another window or command has added to the store.");
    const Time from = m_lastPart == 0 ? startOfTime : startOfRewrite(file, tags, changedFrom);
    file.run(fmt::format("DELETE FROM parts WHERE last >= {}", from));
    const std::vector<Time> times = timesOfRows(tags, from);
    const auto rowsInPart = static_cast<int>(count(times) / (samplesFrom(from, tags) / samplesInPart + 1) + 1);
    for (int row = 0; row < count(times); row += rowsInPart) {
        progress.advanceTo(static_cast<double>(row) / count(times));
        const Time last = times[std::min(row + rowsInPart, count(times)) - 1];
        const TagSet part = rowsBetween(tags, times[row], last + 1);
        std::string columns;
        const std::string json = tagsToJson(part, &columns).written();
        columns += checksumOf(columns);
        file.run(fmt::format("INSERT INTO parts VALUES (NULL, {}, {}, {}, ?, ?)", times[row], last,
                             samplesFrom(startOfTime, part)),
                 {}, json, columns);
    }
    const std::int64_t written = file.lastPart();
    file.run("COMMIT");
    m_lastPart = written;
}

void Store::moveTo(const std::string& path) {
    if (QFile file(QString::fromStdString(m_path)); !file.rename(QString::fromStdString(path)))
        throw InputError({path}, "Can't move the store here: " + file.errorString().toStdString() + ".");
    m_path = path;
}

} // namespace shadowpair
