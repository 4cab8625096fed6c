#include "core/io/text/files.h"

#include "core/controller/diagnostic.h"
#include "core/controller/text.h"

#include <QFileInfo>
#include <QSaveFile>

#include <utility>

namespace shadowpair {
namespace {

/// QSaveFile takes a write that a full disk cuts short for a success.
class WholeSaveFile : public QSaveFile {
public:
    using QSaveFile::QSaveFile;

    bool cutShort = false;

protected:
    qint64 writeData(const char* data, qint64 length) override {
        const qint64 written = QSaveFile::writeData(data, length);
        if (written != length && !std::exchange(cutShort, true) && error() == NoError)
            setErrorString("There is no room for all of it");
        return written;
    }
};

} // namespace

void openToRead(QFile& file, const std::string& path) {
    file.setFileName(QString::fromStdString(path));
    if (!file.open(QIODevice::ReadOnly | QIODevice::Unbuffered))
        throw InputError({path}, "Can't open the file: " + file.errorString().toStdString() + ".");
}

std::string readBytes(const std::string& path) {
    QFile file;
    openToRead(file, path);
    const QByteArray bytes = file.readAll();
    if (file.error() != QFile::NoError)
        throw InputError({path}, "Can't read the file: " + file.errorString().toStdString() + ".");
    return bytes.toStdString();
}

void writeAtomically(const std::string& path, const std::function<void(QIODevice&)>& write) {
    WholeSaveFile file(QString::fromStdString(path));
    const auto refuse = [&] {
        throw InputError({path}, "Can't write the file: " + file.errorString().toStdString() + ".");
    };
    if (!file.open(QIODevice::WriteOnly))
        refuse();
    write(file);
    // Qt 6.4's commit() overlooks a failure of its own last flush, and would put a cut-off file in place.
    if (file.cutShort || !file.flush() || !file.commit())
        refuse();
}

void writeAtomically(const std::string& path, std::string_view bytes) {
    writeAtomically(path, [&](QIODevice& file) { file.write(bytes.data(), std::ssize(bytes)); });
}

std::string extensionOf(const std::string& path) {
    return lowerCase(QFileInfo(QString::fromStdString(path)).suffix().toStdString());
}

std::string stemOf(const std::string& path) {
    return QFileInfo(QString::fromStdString(path)).completeBaseName().toStdString();
}

} // namespace shadowpair
