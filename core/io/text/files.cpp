#include "core/io/text/files.h"

#include "core/controller/diagnostic.h"
#include "core/controller/text.h"

#include <QDir>
#include <QFileInfo>
#include <QSaveFile>
#include <openssl/evp.h>

#include <utility>

namespace shadowpair {
namespace {

/// Qt knows no cause for a write that was cut short.
QString causeOfFailedWrite(const QFileDevice& file) {
    return file.errorString() == QFile().errorString()
               ? "There is no room for all of it. The disk is full, or the file has reached a limit on its size"
               : file.errorString();
}

/// Qt takes a write that a full disk cuts short for a success, and forgets a failure at the next write.
template <typename File>
class CheckedFile : public File {
public:
    using File::File;

    /// The cause of a failed write, which is empty while every byte has been written.
    const QString& failure() const { return m_failure; }

protected:
    qint64 writeData(const char* data, qint64 length) override {
        if (!m_failure.isEmpty())
            return -1;
        const qint64 written = File::writeData(data, length);
        if (written != length)
            m_failure = causeOfFailedWrite(*this);
        return written;
    }

private:
    QString m_failure;
};

[[noreturn]] void refuseWriting(const std::string& path, QString cause, std::string_view advice = {}) {
    if (cause.endsWith('.'))
        cause.chop(1);
    throw InputError({path}, ("Can't write the file: " + cause.toStdString() + ".").append(advice));
}

void writeToStream(const std::string& path, const std::function<void(QIODevice&)>& write) {
    constexpr int standardOutput = 1;
    constexpr auto mode = QIODevice::WriteOnly | QIODevice::Unbuffered;
    CheckedFile<QFile> file;
    // Opened again by its name, a file that standard output is being added to would be emptied.
    if (!isStandardOutput(path))
        file.setFileName(QString::fromStdString(path));
    if (!(isStandardOutput(path) ? file.open(standardOutput, mode) : file.open(mode)))
        refuseWriting(path, file.errorString());
    write(file);
    if (!file.failure().isEmpty())
        refuseWriting(path, file.failure());
}

} // namespace

void openToRead(QFile& file, const std::string& path) {
    file.setFileName(QString::fromStdString(path));
    if (!file.open(QIODevice::ReadOnly | QIODevice::Unbuffered))
        throw InputError({path}, QFileInfo(file).isDir()
                                     ? "This is a folder. Name the files in it, as with *.csv."
                                     : "Can't open the file: " + file.errorString().toStdString() + ".");
}

std::string readBytes(const std::string& path) {
    QFile file;
    openToRead(file, path);
    const QByteArray bytes = file.readAll();
    if (file.error() != QFile::NoError)
        throw InputError({path}, "Can't read the file: " + file.errorString().toStdString() + ".");
    return bytes.toStdString();
}

std::string readBytes(const std::string& path, FileHashes& hashes) {
    std::string bytes = readBytes(path);
    hashes[path] = sha256Of(bytes);
    return bytes;
}

// OpenSSL uses the processor's own instructions, and is ten times as quick as QCryptographicHash.
std::string sha256Of(const std::function<std::string()>& next) {
    const std::unique_ptr<EVP_MD_CTX, void (*)(EVP_MD_CTX*)> hash(EVP_MD_CTX_new(), EVP_MD_CTX_free);
    if (!hash || EVP_DigestInit_ex(hash.get(), EVP_sha256(), nullptr) != 1)
        throw std::runtime_error("OpenSSL offers no SHA-256.");
    for (std::string piece = next(); !piece.empty(); piece = next())
        EVP_DigestUpdate(hash.get(), piece.data(), piece.size());
    QByteArray digest(EVP_MD_size(EVP_sha256()), 0);
    EVP_DigestFinal_ex(hash.get(), reinterpret_cast<unsigned char*>(digest.data()), nullptr);
    return digest.toHex().toStdString();
}

std::string sha256Of(std::string bytes) {
    return sha256Of([&] { return std::exchange(bytes, {}); });
}

bool isStandardOutput(std::string_view path) {
    return path == "/dev/stdout" || path == "/dev/fd/1" || path == "/proc/self/fd/1";
}

bool isPipeOrDevice(const std::string& path) {
#ifdef Q_OS_WIN
    if (path.starts_with(R"(\\.\)") || equalIgnoringCase(path, "nul") || equalIgnoringCase(path, "con"))
        return true;
#endif
    const QFileInfo file(QString::fromStdString(path));
    return isStandardOutput(path) || (file.exists() && !file.isFile() && !file.isDir());
}

void refuseInputAsOutput(const std::string& output, const std::vector<std::string>& inputs) {
    const QFileInfo target(QString::fromStdString(output));
    if (!target.isFile())
        return;
    for (const std::string& input : inputs) {
        const QFileInfo source(QString::fromStdString(input));
        // A .ccf brings in the model that lies beside it.
        if (target == source ||
            (extensionOf(input) == "ccf" && extensionOf(output) == "mdl" && target.dir() == source.dir()))
            throw InputError(output + " is an input, and would be overwritten. Choose another name.");
    }
}

void writeAtomically(const std::string& path, const std::function<void(QIODevice&)>& write) {
    if (isPipeOrDevice(path)) {
        writeToStream(path, write);
        return;
    }
    CheckedFile<QSaveFile> file(QString::fromStdString(path));
    if (!file.open(QIODevice::WriteOnly))
        refuseWriting(path, file.errorString());
    write(file);
    if (!file.failure().isEmpty())
        refuseWriting(path, file.failure());
    // Qt 6.4's commit() overlooks a failure of its own last flush, and would put a cut-off file in place.
    if (!file.flush())
        refuseWriting(path, causeOfFailedWrite(file));
    // This is where Windows refuses a file that a spreadsheet or a PDF viewer has open.
    if (!file.commit())
        refuseWriting(path, file.errorString(),
                      " Nothing was changed. If another program has it open, close it there, or choose another name.");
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
