#include "core/io/historian/text/byte_source.h"

#include "core/io/text/files.h"

#include <QFile>
#include <QStringDecoder>

#include <algorithm>
#include <mutex>

namespace shadowpair::historian {
namespace {

constexpr std::int64_t sourcePiece = 1 << 18;

} // namespace

struct ByteSource::SharedEncoding {
    std::mutex mutex;
    std::optional<Encoding> decided;
};

ByteSource::ByteSource(const std::string& path) : m_file(path) {
    QFile file;
    openToRead(file, path);
    if (file.isSequential()) // a pipe can be read only once
        m_memory = std::make_shared<const std::string>(file.readAll().toStdString());
    m_size = m_memory ? std::ssize(*m_memory) : file.size();
}

ByteSource::ByteSource(std::string file, std::string bytes)
    : m_file(std::move(file)),
      m_memory(std::make_shared<const std::string>(std::move(bytes))),
      m_size(std::ssize(*m_memory)) {}

void ByteSource::read(std::int64_t offset, std::span<char> into) const {
    if (m_memory) {
        m_memory->copy(into.data(), into.size(), static_cast<std::size_t>(offset));
        return;
    }
    QFile file;
    openToRead(file, m_file);
    if (!file.seek(offset) || file.read(into.data(), std::ssize(into)) != std::ssize(into))
        throw InputError({m_file}, "Can't read the file to its end. It may have changed while it was being read.");
}

std::string ByteSource::bytes(std::int64_t offset, std::int64_t length) const {
    std::string piece(static_cast<std::size_t>(std::min(length, m_size - offset)), 0);
    read(offset, piece);
    return piece;
}

ByteSource ByteSource::first(std::int64_t length) const {
    ByteSource start = *this;
    start.m_size = std::min(m_size, length);
    return start;
}

std::int64_t ByteSource::lineAt(std::int64_t offset, char newline) const {
    std::int64_t line = 1;
    for (std::int64_t at = 0; at < offset; at += sourcePiece)
        line += std::ranges::count(bytes(at, std::min(sourcePiece, offset - at)), newline);
    return line;
}

ByteSource ByteSource::asText(const std::optional<Encoding>& declared, Progress& progress) const {
    if (!declared || !declared->isUtf16()) {
        ByteSource text = *this;
        text.m_encoding = std::make_shared<SharedEncoding>();
        text.m_encoding->decided = declared;
        return text;
    }
    QStringDecoder decoder(declared->name.c_str());
    std::string text;
    text.reserve(static_cast<std::size_t>(m_size / 2 + m_size / 64));
    for (std::int64_t offset = 0; offset < m_size; offset += sourcePiece) {
        progress.check();
        const std::string piece = bytes(offset, sourcePiece);
        text += QString(decoder(QByteArrayView(piece.data(), std::ssize(piece)))).toStdString();
    }
    return {m_file, std::move(text)};
}

/// The sample is the same whichever thread asks first, and so is the guess.
std::string ByteSource::sampleBeyondAscii() const {
    std::int64_t offset = 0;
    while (offset + sourcePiece < m_size && isAscii(bytes(offset, sourcePiece)))
        offset += sourcePiece;
    std::string sample = bytes(offset, 2 * sourcePiece);
    // The last character may be cut off, by the end of the sample or by a logger that is still writing it.
    const std::string_view whole(sample.begin(), std::find_if(sample.rbegin(), sample.rend(), [](char byte) {
                                                     return static_cast<unsigned char>(byte) < '0';
                                                 }).base());
    return isAscii(whole) ? sample : std::string(whole);
}

Encoding ByteSource::encoding() const {
    if (!m_encoding)
        return {.basis = Encoding::Basis::Named};
    const std::scoped_lock lock(m_encoding->mutex);
    if (!m_encoding->decided)
        m_encoding->decided = guessEncoding(sampleBeyondAscii());
    return *m_encoding->decided;
}

std::string ByteSource::encodingWarning() const {
    if (!m_encoding)
        return {};
    const std::scoped_lock lock(m_encoding->mutex);
    return m_encoding->decided ? m_encoding->decided->warning : std::string();
}

} // namespace shadowpair::historian
