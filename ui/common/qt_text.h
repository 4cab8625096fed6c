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

/// A tooltip that shows exactly this text.
QString plainTip(const QString& text);
/// The text of a button or menu entry that shows exactly this.
QString plainCaption(QString text);

/// HTML that shows exactly this text, but for the method's symbols, whose subscripts it sets.
QString typeset(const QString& text);

enum class LabelStyle : std::uint8_t { Body, Muted, Strong, Title, Heading };

/// A label that wraps and shows plain text. Its size and colour follow the theme.
QLabel* plainLabel(const QString& text = {}, LabelStyle style = LabelStyle::Body);
/// A label that shows plain text on one line, to stand beside a control.
QLabel* captionLabel(const QString& text, LabelStyle style = LabelStyle::Body);

/// Gives a label text that may contain the method's symbols, and returns the label.
QLabel* setTypeset(QLabel* label, const QString& text);

} // namespace shadowpair
