// fingerprintOf and findMovedFiles: whether a study's history files are still those that it was saved with.

#include "core/io/study/study_file.h"
#include "core/io/text/files.h"

#include <QCryptographicHash>
#include <QFileInfo>
#include <fmt/format.h>

namespace shadowpair {

std::string fingerprintOf(const std::string& path) {
    constexpr qint64 blocks = 128;
    constexpr qint64 blockSize = 65'536;
    QFile file;
    openToRead(file, path);
    const qint64 size = file.size();
    QCryptographicHash hash(QCryptographicHash::Sha256);
    for (qint64 block = 0; block < blocks; ++block) {
        if (size > blocks * blockSize)
            file.seek((size - blockSize) * block / (blocks - 1));
        hash.addData(file.read(blockSize));
    }
    if (file.error() != QFile::NoError)
        throw InputError({path}, "Can't read the file: " + file.errorString().toStdString() + ".");
    return fmt::format("{}:{}", size, hash.result().toHex().toStdString());
}

std::vector<int> findMovedFiles(const StudyFile& study, Warnings& warnings) {
    std::vector<int> moved;
    for (int i = 0; i < count(study.files); ++i) {
        const HistoryFile& file = study.files[i];
        if (!QFileInfo(QString::fromStdString(file.path)).isFile())
            moved.push_back(i);
        else if (!file.fingerprint.empty() && fingerprintOf(file.path) != file.fingerprint)
            warnings.push_back(
                describe({file.path},
                         "The file has changed since the study was saved, so the answers may differ from its notes."));
    }
    return moved;
}

} // namespace shadowpair
