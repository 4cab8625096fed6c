#include "core/io/historian/text/byte_source.h"

#include "core/io/text/files.h"

#include <QFile>

#include <algorithm>

namespace shadowpair::historian {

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
        m_memory->copy(into.data(), into.size(), static_cast<std::size_t>(m_begin + offset));
        return;
    }
    QFile file;
    openToRead(file, m_file);
    if (!file.seek(m_begin + offset) || file.read(into.data(), std::ssize(into)) != std::ssize(into))
        throw InputError({m_file}, "Can't read the file to its end. It may have changed while it was being read.");
}

std::string ByteSource::bytes(std::int64_t offset, std::int64_t length) const {
    std::string piece(static_cast<std::size_t>(std::min(length, m_size - offset)), 0);
    read(offset, piece);
    return piece;
}

ByteSource ByteSource::part(std::int64_t begin, std::int64_t end) const {
    ByteSource cut = *this;
    cut.m_begin += begin;
    cut.m_size = end - begin;
    return cut;
}

} // namespace shadowpair::historian
