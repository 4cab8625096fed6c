#pragma once

// A workbook is a zip archive of XML parts.

#include <QStringList>
#include <QXmlStreamReader>

#include <functional>
#include <string>

namespace shadowpair::xlsx {

inline constexpr std::uint64_t mostUnpackedBytes = 4ULL << 30U;

class WorkbookArchive {
public:
    /// `file` is only for messages.
    WorkbookArchive(std::string file, std::string bytes, std::function<void()> heartbeat);

    bool has(const QString& part) const { return m_parts.contains(part, Qt::CaseInsensitive); }
    /// Calls `use` for each token of a part, until it returns false. A part read to its end has passed its checksum.
    /// Just after each row of a sheet, `shortcut` may read the next ones itself, and returns their length.
    void scan(const QString& part, const std::function<bool(QXmlStreamReader&)>& use,
              const std::function<std::size_t(std::string_view)>& shortcut = {});

    [[noreturn]] void refuseDamaged(const std::string& detail) const;
    [[noreturn]] void refuseSize() const;
    const std::string& file() const { return m_file; }

private:
    std::string m_file;
    std::string m_bytes;
    std::function<void()> m_heartbeat;
    QStringList m_parts;
};

} // namespace shadowpair::xlsx
