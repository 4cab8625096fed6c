#include "core/io/text/workbook/parts.h"

#include "core/controller/diagnostic.h"
#include "core/io/text/archive_reader.h"

#include <utility>

namespace shadowpair::xlsx {
namespace {

/// One part of an archive, unpacked a little ahead of its use.
class PartReader {
public:
    PartReader(const WorkbookArchive& owner, std::string_view archive, const QString& name,
               const std::function<void()>& heartbeat)
        : m_owner(owner), m_name(name.toStdString()), m_heartbeat(heartbeat), m_entry(archive) {
        do {
            if (!m_entry.next())
                owner.refuseDamaged("it lacks " + m_name);
        } while (name.compare(QString::fromStdString(m_entry.name()), Qt::CaseInsensitive) != 0);
        m_unread = m_entry.statedSize();
    }

    /// Returns enough bytes for a wide row, unless the part ends sooner.
    std::string_view ahead() {
        constexpr std::size_t enough = 1 << 17;
        if (!m_ended && m_bytes.size() - m_used < enough) {
            if (m_heartbeat)
                m_heartbeat();
            m_bytes.erase(0, std::exchange(m_used, 0));
            const std::size_t kept = m_bytes.size();
            m_bytes.resize(4 * enough);
            const std::optional<std::size_t> length = m_entry.read(std::span(m_bytes).subspan(kept));
            if (!length)
                m_owner.refuseDamaged(m_name + " is damaged or fails its checksum");
            if (*length > m_unread)
                m_owner.refuseDamaged(m_name + " is larger than it claims");
            m_unread -= *length;
            m_bytes.resize(kept + *length);
            m_ended = *length == 0;
        }
        return std::string_view(m_bytes).substr(m_used);
    }
    void drop(std::size_t length) { m_used += length; }

private:
    const WorkbookArchive& m_owner;
    std::string m_name;
    const std::function<void()>& m_heartbeat;
    ArchiveReader m_entry;
    std::string m_bytes;
    std::size_t m_used = 0;
    std::uint64_t m_unread = 0;
    bool m_ended = false;
};

} // namespace

WorkbookArchive::WorkbookArchive(std::string file, std::string bytes, std::function<void()> heartbeat)
    : m_file(std::move(file)), m_bytes(std::move(bytes)), m_heartbeat(std::move(heartbeat)) {
    ArchiveReader archive(m_bytes);
    for (std::uint64_t unpacked = 0; archive.next(); unpacked += archive.statedSize()) {
        if (archive.statedSize() > mostUnpackedBytes - unpacked)
            refuseSize();
        m_parts.push_back(QString::fromStdString(archive.name()));
    }
    if (archive.damaged())
        refuseDamaged("it is cut off, has a password, or is of another kind");
}

void WorkbookArchive::scan(const QString& part, const std::function<bool(QXmlStreamReader&)>& use,
                           const std::function<std::size_t(std::string_view)>& shortcut) {
    constexpr std::size_t longestToken = 16 << 20;
    PartReader reader(*this, m_bytes, part, m_heartbeat);
    QXmlStreamReader xml;
    xml.setNamespaceProcessing(false);
    std::size_t sinceElement = 0;
    // The reader gets a row at a time. Where there are no comments and the like, an end tag is what it seems, so once
    // the reader has given it as its last token, it keeps nothing back.
    constexpr std::string_view rowEnd = "</row>";
    bool afterRow = false;
    bool wholePiece = false;
    bool sawComment = false;
    for (int depth = 0;;) {
        const QXmlStreamReader::TokenType token = xml.readNext();
        if (token == QXmlStreamReader::DTD ||
            (token == QXmlStreamReader::Invalid && xml.error() != QXmlStreamReader::PrematureEndOfDocumentError))
            refuseDamaged(part.toStdString() + " is not well formed");
        if (token != QXmlStreamReader::Invalid) {
            depth += static_cast<int>(xml.isStartElement()) - static_cast<int>(xml.isEndElement());
            sinceElement = xml.isStartElement() ? 0 : sinceElement;
            if (depth > 100)
                refuseDamaged(part.toStdString() + " is nested too deeply");
            afterRow = xml.isEndElement() && xml.qualifiedName() == u"row";
            if (!use(xml))
                return;
            if (xml.isEndElement() && depth == 0)
                break;
            continue;
        }
        for (std::size_t read = 1; shortcut && afterRow && wholePiece && read > 0; reader.drop(read))
            read = shortcut(reader.ahead());
        std::string_view piece = reader.ahead();
        if (piece.empty())
            refuseDamaged(part.toStdString() + " is cut off");
        const std::size_t end = shortcut ? piece.find(rowEnd) : std::string_view::npos;
        piece = piece.substr(0, end == std::string_view::npos ? end : end + rowEnd.size());
        sawComment =
            sawComment ||
            (shortcut && (piece.find("<!") != std::string_view::npos || piece.find("<?", 4) != std::string_view::npos));
        wholePiece = end != std::string_view::npos && !sawComment;
        afterRow = false;
        sinceElement += piece.size();
        if (sinceElement > longestToken)
            throw InputError({m_file}, "A cell is longer than the limit of 16 MB.");
        xml.addData(QByteArray(piece.data(), std::ssize(piece)));
        reader.drop(piece.size());
    }
    // The checksum is tested only by a read past the end.
    while (!reader.ahead().empty())
        reader.drop(reader.ahead().size());
}

void WorkbookArchive::refuseDamaged(const std::string& detail) const {
    throw InputError({m_file}, "This is not a readable .xlsx workbook: " + detail + ". Save it again as .xlsx or CSV.");
}

void WorkbookArchive::refuseSize() const {
    throw InputError({m_file}, "The workbook unpacks to more than the limit of 4 GB. Export the data as CSV.");
}

} // namespace shadowpair::xlsx
