#pragma once

#include "core/report/contents/document.h"

#include <QStringList>
#include <QXmlStreamReader>

namespace shadowpair::test {

/// The texts of a picture, as a reader of the HTML report gets them.
inline QStringList textsOf(const report::Picture& picture) {
    QXmlStreamReader reader(QByteArray::fromStdString(report::htmlOf({"", "", {{"", "", {picture}}}})));
    QStringList texts;
    while (!reader.atEnd())
        if (reader.readNext() == QXmlStreamReader::StartElement && reader.name() == u"text")
            texts << reader.readElementText();
    return texts;
}

} // namespace shadowpair::test
