#pragma once

// Users' text in widgets. Qt takes anything that looks like HTML for HTML, and & for a mnemonic, unless told not to.

#include "core/present/drawing/painted_text.h"

#include <QLabel>

namespace shadowpair {

template <typename Variables>
QStringList namesOf(const Variables& variables) {
    QStringList names;
    for (const auto& variable : variables)
        names << qt(variable.name);
    return names;
}

/// Returns a tooltip that shows exactly this text.
QString plainTip(const QString& text);
/// Returns the caption with which a button or menu entry shows exactly this text.
QString plainCaption(QString text);

/// Returns an HTML paragraph that shows exactly this text, in a CSS style, or nothing if the text is empty.
QString storyParagraph(const std::string& text, const QString& style = {});
/// Returns HTML that shows exactly this text, except that the method's symbols get their subscripts.
QString typeset(const QString& text);

/// Returns one entry of a legend: a swatch and its meaning, which stay on one line.
QString legendKeyHtml(const QColor& colour, const QString& meaning);

enum class LabelStyle : std::uint8_t { Body, Muted, Strong, Title, Heading };

/// Makes a label that wraps and shows plain text. Its size and colour follow the theme.
QLabel* plainLabel(const QString& text = {}, LabelStyle style = LabelStyle::Body);
/// Makes a label that shows plain text on one line, to stand beside a control.
QLabel* captionLabel(const QString& text, LabelStyle style = LabelStyle::Body);

/// Gives a label text that may contain the method's symbols, and returns the label.
QLabel* setTypeset(QLabel* label, const QString& text);

} // namespace shadowpair
