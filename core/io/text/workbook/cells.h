#pragma once

// The XML of a workbook's cells.

#include "core/io/text/workbook.h"

#include <QXmlStreamReader>

namespace shadowpair::xlsx {

/// Some writers put a prefix before every element.
inline QStringView localName(const QXmlStreamReader& xml) {
    const QStringView name = xml.qualifiedName();
    return name.sliced(name.indexOf(u':') + 1);
}

inline bool opens(const QXmlStreamReader& xml, QStringView element) {
    return xml.isStartElement() && localName(xml) == element;
}

inline bool closes(const QXmlStreamReader& xml, QStringView element) {
    return xml.isEndElement() && localName(xml) == element;
}

QString attribute(const QXmlStreamReader& xml, QStringView name);
bool isDateFormat(QString code);

/// The text of a cell or a shared string, which may come in several runs.
struct CellText {
    QString text;
    bool open = false;
    bool phonetic = false;
    bool formula = false;

    void follow(const QXmlStreamReader& xml);
    /// Takes the text, quoted as a cell of one tab-separated line.
    std::string takeQuoted();
};

/// Parses a reference such as "A1:C2".
std::optional<MergedRange> rangeOfReference(QStringView reference);

} // namespace shadowpair::xlsx
