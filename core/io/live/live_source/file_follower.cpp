#include "core/io/live/live_source.h"

#include "core/io/historian/growing_file.h"
#include "core/io/historian/historian_file.h"
#include "core/io/text/located.h"

#include <QDateTime>
#include <QDir>

namespace shadowpair {
namespace {

QFileInfoList historiesAt(const std::string& path) {
    const QFileInfo place(QString::fromStdString(path));
    if (!place.exists())
        throw InputError({path}, "There is no such file or folder.");
    if (!place.isDir())
        return {place};
    QFileInfoList files =
        QDir(place.filePath()).entryInfoList({"*.csv", "*.tsv", "*.txt", "*.clc", "*.xlsx"}, QDir::Files, QDir::Name);
    files.removeIf([](const QFileInfo& file) { return file.fileName().startsWith("~$"); }); // Excel's locks
    std::ranges::stable_sort(files, {}, [](const QFileInfo& file) { return file.lastModified().toMSecsSinceEpoch(); });
    return files;
}

/// Reads what is new in a file, or in the histories of a folder.
class FileFollower : public LiveSource {
public:
    explicit FileFollower(std::string path) : m_path(std::move(path)) {
        if (QFileInfo(QString::fromStdString(m_path)).isFile())
            m_read = {m_path};
    }

    void start(const ReadOptions& options, const Controller& controller) override {
        m_options = options;
        m_knownNames = controller.names();
        m_files.clear();
        m_lastShape.reset();
    }

    /// Throws the first InputError that it met, but only after reading all the other files.
    void readInto(GrowingTags& tags, Progress& progress) override {
        const QFileInfoList present = historiesAt(m_path);
        const bool orderWasKnown = m_options.dateOrder.has_value();
        std::exception_ptr trouble;
        const auto readAll = [&] {
            trouble = nullptr;
            m_read.clear();
            for (const QFileInfo& info : present)
                try {
                    readFile(info, &info == &present.back(), tags, progress);
                    m_read.push_back(info.filePath().toStdString());
                } catch (const InputError&) {
                    trouble = trouble ? trouble : std::current_exception();
                }
        };
        readAll();
        if (trouble && !orderWasKnown && m_options.dateOrder) // a later file has answered an earlier one's question
            readAll();
        if (trouble)
            std::rethrow_exception(trouble);
    }

    std::vector<std::string> files() const override { return m_read; }
    std::string name() const override { return QFileInfo(QString::fromStdString(m_path)).fileName().toStdString(); }

    Time pollInterval() const override { return oneSecond; }

private:
    struct Stamp {
        std::int64_t size = -1;
        Time modified = 0;
        bool finished = false;

        bool operator==(const Stamp&) const = default;
    };
    struct Followed {
        Stamp stamp; ///< when it was last read
        std::optional<GrowingFile> growing;
    };

    void readFile(const QFileInfo& info, bool newest, GrowingTags& tags, Progress& progress) {
        progress.check();
        const std::string path = info.filePath().toStdString();
        const Time modified = info.lastModified().toMSecsSinceEpoch();
        const Stamp stamp{info.size(), modified, !newest && QDateTime::currentMSecsSinceEpoch() - modified > oneHour};
        Followed& file = m_files[path];
        // A folder's listing may lag behind a file that is open for writing, so the newest is always looked at.
        if (stamp == file.stamp && !(file.growing && (newest || file.growing->isChecking())))
            return;
        if (file.growing && stamp != file.stamp)
            file.growing->suspectEdit();
        if (file.growing && !file.growing->continuesIn(path))
            finishRotated(info, tags, progress);
        if (!file.growing || file.growing->findsEdit())
            file.growing.emplace(path, m_options, m_knownNames, m_lastShape);
        try {
            readGrowing(file.growing, stamp.finished, tags, progress);
        } catch (const NotFollowable&) {
            readWhole(path, tags, progress);
        }
        file.stamp = stamp;
    }

    /// After an InputError the file is read again from its start, with whatever has been learned by then.
    void readGrowing(std::optional<GrowingFile>& file, bool finished, GrowingTags& tags, Progress& progress) {
        if (!file)
            return;
        try {
            locatedAt({m_path}, [&] { tags.add(file->readNewRows(progress, tags.emptyBatch(), finished)); });
            m_lastShape = file->shape() ? file->shape() : m_lastShape;
            m_options.dateOrder = m_options.dateOrder ? m_options.dateOrder : file->dateOrder();
        } catch (const InputError&) {
            file.reset();
            throw;
        }
    }

    /// Rows that were written just before a rotation are now in a file beside this one, under a like name.
    void finishRotated(const QFileInfo& info, GrowingTags& tags, Progress& progress) {
        std::optional<GrowingFile>& file = m_files[info.filePath().toStdString()].growing;
        for (const QFileInfo& other : info.dir().entryInfoList(QDir::Files | QDir::Readable, QDir::Time))
            if (const std::string path = other.filePath().toStdString();
                file && other.fileName().startsWith(info.baseName()) && file->continuesIn(path)) {
                file->moveTo(path);
                readGrowing(file, false, tags, progress);
                break;
            }
        file.reset();
    }

    void readWhole(const std::string& path, GrowingTags& tags, Progress& progress) const {
        locatedAt({path}, [&] { tags.add(readTagsInto(tags.emptyBatch(), path, m_options, progress, m_knownNames)); });
    }

    std::string m_path;
    ReadOptions m_options; ///< with the order of day and month, once a file has shown it
    std::vector<std::string> m_knownNames;
    std::map<std::string, Followed> m_files;
    std::shared_ptr<const historian::Shape> m_lastShape; ///< A logger may begin a file again without its header.
    std::vector<std::string> m_read;                     ///< the files that are there now and have been read
};

} // namespace

std::unique_ptr<LiveSource> followFiles(std::string path) {
    return std::make_unique<FileFollower>(std::move(path));
}

} // namespace shadowpair
