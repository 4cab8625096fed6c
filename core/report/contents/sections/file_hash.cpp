#include "core/report/contents/sections/file_hash.h"

#include <QFile>
#include <openssl/evp.h>

namespace shadowpair::report {
namespace {

// OpenSSL uses the processor's own instructions, and is ten times as quick as QCryptographicHash.
std::string sha256Of(const std::string& path, Progress& progress) {
    const std::unique_ptr<EVP_MD_CTX, void (*)(EVP_MD_CTX*)> hash(EVP_MD_CTX_new(), EVP_MD_CTX_free);
    if (!hash || EVP_DigestInit_ex(hash.get(), EVP_sha256(), nullptr) != 1)
        throw std::runtime_error("OpenSSL offers no SHA-256.");
    QFile file(QString::fromStdString(path));
    QByteArray block(1 << 18, 0);
    const auto next = [&] { return file.read(block.data(), block.size()); };
    qint64 length = file.open(QIODevice::ReadOnly) ? next() : -1;
    for (; length > 0; length = next()) {
        EVP_DigestUpdate(hash.get(), block.constData(), static_cast<std::size_t>(length));
        progress.advanceTo(static_cast<double>(file.pos()) / static_cast<double>(std::max<qint64>(file.size(), 1)));
    }
    QByteArray digest(EVP_MD_size(EVP_sha256()), 0);
    EVP_DigestFinal_ex(hash.get(), reinterpret_cast<unsigned char*>(digest.data()), nullptr);
    return length == 0 ? digest.toHex().toStdString() : "could not be read";
}

} // namespace

FileHashes::FileHashes(std::vector<std::string> paths, int threads) : m_paths(std::move(paths)) {
    if (threads > 1)
        m_hashes = std::async(std::launch::async, [this] { return hashAll(m_own); });
}

std::vector<std::string> FileHashes::take(Progress& progress) {
    progress.begin("Hashing");
    if (!m_hashes.valid())
        return hashAll(progress);
    while (m_hashes.wait_for(std::chrono::milliseconds(10)) != std::future_status::ready)
        progress.advanceTo(m_own.fraction());
    return m_hashes.get();
}

std::vector<std::string> FileHashes::hashAll(Progress& progress) const {
    std::vector<std::string> hashes;
    for (const std::string& path : m_paths)
        hashes.push_back(sha256Of(path, progress));
    return hashes;
}

} // namespace shadowpair::report
