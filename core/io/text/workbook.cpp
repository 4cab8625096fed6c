#include "core/io/text/workbook.h"

#include "core/controller/diagnostic.h"
#include "core/controller/text.h"
#include "core/history/clock.h"
#include "core/io/text/workbook/parts.h"
#include "core/io/text/workbook/plain_rows.h"

#include <QDir>
#include <QRegularExpression>
#include <QXmlStreamReader>

#include <charconv>
#include <cmath>
#include <utility>

namespace shadowpair {

using namespace xlsx;

namespace {

/// Some writers put a prefix before every element.
QStringView withoutPrefix(QStringView name) {
    return name.sliced(name.indexOf(u':') + 1);
}

bool opens(const QXmlStreamReader& xml, QStringView element) {
    return xml.isStartElement() && withoutPrefix(xml.qualifiedName()) == element;
}

bool closes(const QXmlStreamReader& xml, QStringView element) {
    return xml.isEndElement() && withoutPrefix(xml.qualifiedName()) == element;
}

/// A workbook may write any character as _xHHHH_.
QString withoutEscapes(QString text) {
    static const QRegularExpression escape("_x[0-9A-Fa-f]{4}_");
    if (!text.contains(u"_x"))
        return text;
    QString plain;
    qsizetype done = 0;
    for (const QRegularExpressionMatch& match : escape.globalMatch(text)) {
        plain += text.sliced(done, match.capturedStart() - done);
        plain += QChar(match.captured().sliced(2, 4).toUShort(nullptr, 16));
        done = match.capturedEnd();
    }
    return plain + text.sliced(done);
}

/// The text of a cell or a shared string, which may come in several runs.
struct CellText {
    QString text;
    bool open = false;
    bool phonetic = false;
    bool formula = false;

    void follow(const QXmlStreamReader& xml) {
        if (xml.isCharacters() && open && !phonetic) {
            text += xml.text();
        } else if (xml.isStartElement() || xml.isEndElement()) {
            const QStringView name = withoutPrefix(xml.qualifiedName());
            open = xml.isStartElement() && (name == u"v" || name == u"t");
            formula = formula || name == u"f";
            phonetic = name == u"rPh" ? xml.isStartElement() : phonetic;
        }
    }

    /// Takes the text, quoted as a cell of one tab-separated line.
    std::string takeQuoted() {
        QString cell = withoutEscapes(std::exchange(text, {}));
        if (cell.contains(u'\r') || cell.contains(u'\n'))
            cell.replace("\r\n", " ").replace(u'\n', u' ').replace(u'\r', u' ');
        if (cell.contains(u'"') || cell.contains(u'\t'))
            cell = u'"' + cell.replace(u'"', "\"\"") + u'"';
        return cell.toStdString();
    }
};

QString attribute(const QXmlStreamReader& xml, QStringView name) {
    for (const QXmlStreamAttribute& given : xml.attributes())
        if (withoutPrefix(given.qualifiedName()) == name)
            return given.value().toString();
    return {};
}

bool isDateFormat(QString code) {
    static const QRegularExpression literals(R"("[^"]*"|\[[^\]]*\]|[\\_*].)");
    static const QRegularExpression dateLetters("[dyhs]|mmm", QRegularExpression::CaseInsensitiveOption);
    return code.remove(literals).contains(dateLetters);
}

/// Parses a reference such as "A1:C2".
std::optional<MergedRange> rangeOfReference(QStringView reference) {
    static const QRegularExpression form(R"(^([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})$)");
    const QRegularExpressionMatch match = form.match(reference.toString());
    const MergedRange range{match.captured(2).toInt() - 1, columnOfReference(match.captured(1).toStdString()),
                            match.captured(4).toInt() - 1, columnOfReference(match.captured(3).toStdString())};
    const bool valid = range.firstRow >= 0 && range.firstRow <= range.lastRow && range.firstColumn <= range.lastColumn;
    return valid ? std::optional(range) : std::nullopt;
}

template <typename Work>
auto withinWorkbookMemory(const std::string& file, Work work) {
    try {
        return work();
    } catch (const std::bad_alloc&) {
        throw InputError({file}, "There is not enough memory for this workbook. Export it as CSV.");
    }
}

/// Lays a sheet's cells out as tab-separated lines, within the limits on its size.
class SheetLines {
public:
    explicit SheetLines(const WorkbookArchive& archive) : m_archive(archive) {}

    /// Returns false if the row lies past `mostRows`.
    bool startRow(int number, std::int64_t mostRows) {
        constexpr std::int64_t lastRow = 1 << 20;
        constexpr auto mostCells = static_cast<std::int64_t>(mostUnpackedBytes / 16); // as many as fit, were all filled
        const std::int64_t next = std::max<std::int64_t>(m_row + 1, number);
        if (next > mostRows)
            return false;
        if (next > lastRow)
            m_archive.refuseDamaged("a cell lies outside the sheet");
        m_text.append(next - std::max<std::int64_t>(m_row, 1), '\n');
        m_row = next;
        m_column = -1;
        m_spanned += std::exchange(m_tabs, 0);
        if (m_spanned > mostCells)
            m_archive.refuseSize();
        return true;
    }

    void add(int column, std::string_view value) {
        constexpr int lastColumn = 1 << 14;
        m_column = std::max(m_column + 1, column);
        if (m_column >= lastColumn)
            m_archive.refuseDamaged("a cell lies outside the sheet");
        if (!value.empty())
            m_text.append(m_column - std::exchange(m_tabs, m_column), '\t').append(value);
        if (m_text.size() > mostUnpackedBytes)
            m_archive.refuseSize();
    }

    std::string finish() { return m_text.empty() ? std::string() : std::move(m_text += '\n'); }

private:
    const WorkbookArchive& m_archive;
    std::string m_text;
    std::int64_t m_row = 0;
    int m_column = -1;
    int m_tabs = 0;
    std::int64_t m_spanned = 0; ///< the number of cells so far, counting the empty ones between
};

} // namespace

class Workbook::Reader {
public:
    Reader(Workbook& book, const std::string& file, std::string bytes, std::function<void()> heartbeat)
        : m_book(book), m_archive(file, std::move(bytes), std::move(heartbeat)) {
        withinWorkbookMemory(file, [&] { readContents(); });
    }

    std::string text(int sheet, std::int64_t mostRows) {
        m_zerosArePlaceholders = m_metZeroResult = m_metOtherResult = false;
        std::string text = readSheet(sheet, mostRows);
        // A program that saved other results has saved true zeros too.
        m_zerosArePlaceholders = m_neverCalculated && m_metZeroResult && !m_metOtherResult;
        if (m_zerosArePlaceholders)
            text = readSheet(sheet, mostRows);
        return text;
    }

    const std::string& fileName() const { return m_archive.file(); }

private:
    /// Calls `use` with the id, the type and the target of each relationship of a part. The package itself has an
    /// empty name.
    void forEachRelationship(const QString& source,
                             const std::function<void(const QString&, const QString&, const QString&)>& use) {
        const QString folder = source.left(source.lastIndexOf(u'/') + 1);
        m_archive.scan(folder + "_rels/" + source.sliced(folder.size()) + ".rels", [&](QXmlStreamReader& xml) {
            if (opens(xml, u"Relationship")) {
                const QString target = attribute(xml, u"Target");
                use(attribute(xml, u"Id"), attribute(xml, u"Type"),
                    target.startsWith(u'/') ? target.sliced(1) : QDir::cleanPath(folder + target));
            }
            return true;
        });
    }

    void readContents() {
        QString mainPart = "xl/workbook.xml";
        if (m_archive.has("_rels/.rels"))
            forEachRelationship({}, [&](const QString&, const QString& type, const QString& part) {
                if (type.endsWith(u"/officeDocument"))
                    mainPart = part;
            });
        std::map<QString, QString> sheetParts;
        forEachRelationship(mainPart, [&](const QString& id, const QString& type, const QString& part) {
            if (type.endsWith(u"/worksheet"))
                sheetParts[id] = part;
            else if (type.endsWith(u"/sharedStrings") && m_strings.empty() && m_archive.has(part))
                readStrings(part);
            else if (type.endsWith(u"/styles") && m_dateStyles.empty() && m_archive.has(part))
                readStyles(part);
        });
        m_archive.scan(mainPart, [&](QXmlStreamReader& xml) {
            if (opens(xml, u"workbookPr") && !m_book.m_from1904)
                m_book.m_from1904 = parseFlag(attribute(xml, u"date1904").toStdString()).value_or(false);
            if (opens(xml, u"calcPr"))
                m_neverCalculated = parseFlag(attribute(xml, u"fullCalcOnLoad").toStdString()).value_or(false);
            if (opens(xml, u"sheet"))
                if (auto part = sheetParts.extract(attribute(xml, u"id"))) {
                    m_book.m_names.push_back(attribute(xml, u"name").toStdString());
                    m_parts.push_back(part.mapped());
                    m_book.m_hidden.push_back(attribute(xml, u"state").endsWith(u"hidden", Qt::CaseInsensitive));
                }
            return true;
        });
        if (m_book.m_names.empty())
            m_archive.refuseDamaged("it has no sheets");
    }

    void readStrings(const QString& part) {
        constexpr std::size_t mostStrings = 10'000'000; // a few megabytes can unpack to enough to fill the memory
        CellText cell;
        m_archive.scan(part, [&](QXmlStreamReader& xml) {
            cell.follow(xml);
            if (closes(xml, u"si"))
                m_strings.push_back(cell.takeQuoted());
            if (m_strings.size() > mostStrings)
                throw InputError({m_archive.file()}, "The workbook has more than the limit of 10 million different "
                                                     "texts. Export the data as CSV.");
            return true;
        });
    }

    void readStyles(const QString& part) {
        std::map<int, bool> customFormats;
        bool inCellStyles = false;
        bool pastCellStyles = false;
        m_archive.scan(part, [&](QXmlStreamReader& xml) {
            inCellStyles = (inCellStyles || opens(xml, u"cellXfs")) && !closes(xml, u"cellXfs");
            pastCellStyles = pastCellStyles || closes(xml, u"cellXfs");
            const int id = xml.isStartElement() ? attribute(xml, u"numFmtId").toInt() : 0;
            if (!pastCellStyles && opens(xml, u"numFmt"))
                customFormats[id] = isDateFormat(attribute(xml, u"formatCode"));
            const bool builtInDate =
                (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);
            if (inCellStyles && opens(xml, u"xf"))
                m_dateStyles.push_back(customFormats.contains(id) ? customFormats[id] : builtInDate);
            return true;
        });
    }

    /// Returns nothing for a number that is more likely a value in a cell with a stray format.
    std::optional<std::string> dateText(double serial) const {
        const double days = serial - (m_book.m_from1904 ? 24107 : 25569);
        const bool timeOfDay = serial >= 0 && serial < 1;
        if (!timeOfDay && (days < 0 || days > 100'000))
            return std::nullopt;
        std::string text = Clock().iso(std::llround(days * oneDay));
        text[10] = ' ';
        return timeOfDay ? text.substr(11) : text;
    }

    /// The text is valid until the next call.
    std::string_view cellText(const SheetCell& cell) {
        if (cell.formula && !cell.text.empty())
            (cell.text == "0" ? m_metZeroResult : m_metOtherResult) = true;
        if (cell.formula && (cell.text.empty() ? cell.type != "str" : m_zerosArePlaceholders && cell.text == "0"))
            return uncalculatedFormula;
        if (cell.text.empty())
            return {};
        if (cell.type == "s") {
            const std::string_view digits = trimmed(cell.text);
            std::size_t index = m_strings.size();
            std::from_chars(digits.data(), digits.data() + digits.size(), index);
            if (index >= m_strings.size())
                m_archive.refuseDamaged("a cell refers to text that is missing");
            return m_strings[index];
        }
        if (cell.type == "b")
            return parseFlag(cell.text).value_or(true) ? "TRUE" : "FALSE";
        if ((cell.type.empty() || cell.type == "n") && cell.style < m_dateStyles.size() && m_dateStyles[cell.style])
            if (const auto serial = parseNumber(cell.text))
                return m_date = dateText(*serial).value_or(std::string(cell.text));
        return cell.text;
    }

    std::string readSheet(int sheet, std::int64_t mostRows) {
        SheetLines lines(m_archive);
        CellText cell;
        QXmlStreamAttributes attributes;
        std::vector<MergedRange> merged;
        bool whole = true;
        bool pastCells = false;
        const auto readToken = [&](QXmlStreamReader& xml) {
            if (pastCells) {
                if (opens(xml, u"mergeCell"))
                    if (const auto range = rangeOfReference(attribute(xml, u"ref")))
                        merged.push_back(*range);
                return true;
            }
            cell.follow(xml);
            if (opens(xml, u"c")) {
                attributes = xml.attributes();
                cell.text.resize(0);
                cell.formula = false;
            } else if (closes(xml, u"c")) {
                const auto given = [&](const char* name) { return attributes.value(QLatin1String(name)); };
                const int column = columnOfReference(given("r").left(4).toString().toStdString());
                lines.add(column, cellText({column, given("t").toString().toStdString(), given("s").toUInt(),
                                            cell.takeQuoted(), cell.formula}));
            } else if (opens(xml, u"row")) {
                whole = lines.startRow(attribute(xml, u"r").toInt(), mostRows);
            }
            pastCells = closes(xml, u"sheetData");
            return whole;
        };
        PlainRow row;
        m_archive.scan(m_parts.at(sheet), readToken, [&](std::string_view xml) -> std::size_t {
            const std::size_t length = pastCells ? 0 : readPlainRow(xml, row);
            if (length == 0 || !lines.startRow(row.number, mostRows))
                return 0;
            for (const SheetCell& plain : row.cells)
                lines.add(plain.column, cellText(plain));
            return length;
        });
        if (whole)
            m_book.m_merged[sheet] = std::move(merged);
        return lines.finish();
    }

    Workbook& m_book;
    WorkbookArchive m_archive;
    std::vector<QString> m_parts;
    std::vector<std::string> m_strings;
    std::string m_date;
    std::vector<bool> m_dateStyles;
    bool m_metZeroResult = false; ///< whether a formula in the sheet being read has the result 0
    bool m_metOtherResult = false;
    bool m_zerosArePlaceholders = false;
    bool m_neverCalculated = false; ///< a spreadsheet clears this mark when it saves
};

bool startsLikeWorkbook(std::string_view bytes) {
    return bytes.starts_with("PK\x03\x04");
}

bool startsLikeOldWorkbook(std::string_view bytes) {
    return bytes.starts_with("\xD0\xCF\x11\xE0");
}

Workbook::Workbook(const std::string& file, std::string bytes, std::function<void()> heartbeat)
    : m_reader(std::make_unique<Reader>(*this, file, std::move(bytes), std::move(heartbeat))) {}

Workbook::~Workbook() = default;

std::vector<MergedRange> Workbook::mergedRanges(int sheet) {
    if (!m_merged.contains(sheet))
        sheetText(sheet);
    return m_merged[sheet];
}

std::string Workbook::sheetText(int sheet, std::int64_t mostRows) {
    return withinWorkbookMemory(m_reader->fileName(), [&] { return m_reader->text(sheet, mostRows); });
}

TextTable Workbook::sheetTable(int sheet) {
    return withinWorkbookMemory(m_reader->fileName(), [&] { return splitTable(sheetText(sheet), '\t'); });
}

} // namespace shadowpair
