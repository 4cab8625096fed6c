#include "ui/common/qt_text.h"

#include <QApplication>
#include <QEvent>
#include <QRegularExpression>

namespace shadowpair {
namespace {

/// Keeps its size in proportion when the application's font changes.
class StyledLabel : public QLabel {
public:
    StyledLabel(const QString& text, LabelStyle style) : m_style(style) {
        setTextFormat(Qt::PlainText);
        setText(text);
        if (style == LabelStyle::Muted || style == LabelStyle::Heading)
            setForegroundRole(QPalette::PlaceholderText);
        restyle();
    }

protected:
    bool event(QEvent* event) override {
        if (event->type() == QEvent::ApplicationFontChange)
            restyle();
        return QLabel::event(event);
    }

private:
    void restyle() {
        if (m_style == LabelStyle::Body || m_style == LabelStyle::Muted)
            return;
        QFont styled = QApplication::font();
        styled.setBold(true);
        styled.setPointSizeF(styled.pointSizeF() * (m_style == LabelStyle::Title ? 1.3 : 1));
        setFont(styled);
    }

    LabelStyle m_style;
};

} // namespace

QString plainTip(const QString& text) {
    constexpr int longestUnwrapped = 70;
    if (text.isEmpty())
        return {};
    return QString("<p style='white-space:%1'>%2</p>")
        .arg(text.size() > longestUnwrapped ? "pre-wrap" : "pre", text.toHtmlEscaped());
}

QString storyParagraph(const std::string& text, const QString& style) {
    if (text.empty())
        return {};
    return "<p style='margin:0 0 4px 0;" + style + "'>" + qt(text).toHtmlEscaped().replace('\n', "<br>") + "</p>";
}

QString plainCaption(QString text) {
    return text.replace('&', "&&");
}

QString legendKeyHtml(const QColor& colour, const QString& meaning) {
    return "<span style='background:" + colour.name() + "'>&nbsp;&nbsp;&nbsp;&nbsp;</span>&nbsp;" +
           meaning.toHtmlEscaped().replace(' ', "&nbsp;") + "&nbsp; ";
}

QString typeset(const QString& text) {
    static const QRegularExpression symbol(R"((?<![\w.-])(?|(G)_(A)|(W)_(corr))(?!\w))");
    return text.toHtmlEscaped()
        .replace(symbol, R"(\1<sub>\2</sub>)")
        .replace("</sub>⁻¹", "</sub><sup>−1</sup>")
        .replace('\n', "<br>");
}

QLabel* setTypeset(QLabel* label, const QString& text) {
    label->setTextFormat(Qt::RichText);
    label->setText(typeset(text));
    return label;
}

QLabel* plainLabel(const QString& text, LabelStyle style) {
    QLabel* label = captionLabel(text, style);
    label->setWordWrap(true);
    label->setTextInteractionFlags(Qt::TextSelectableByMouse);
    label->setFocusPolicy(Qt::NoFocus);
    return label;
}

QLabel* captionLabel(const QString& text, LabelStyle style) {
    return new StyledLabel(text, style);
}

} // namespace shadowpair
