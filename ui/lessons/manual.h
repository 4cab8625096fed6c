#pragma once

#include <QDialog>

class QListWidget;
class QPushButton;
class QTextBrowser;

namespace shadowpair {

/// The manual, which is built in, so that it needs no network and no browser.
class Manual : public QDialog {
    Q_OBJECT

public:
    explicit Manual(QWidget* parent);

    /// Shows a section, such as "workbench.md#model-fit", and brings the window to the front.
    void showSection(const QString& link);
    /// What a link to this heading has after its #.
    static QString anchorOf(const QString& heading);

private:
    void load(const QString& file);
    void goBack();

    QListWidget* m_chapters;
    QTextBrowser* m_text;
    QPushButton* m_back;
    QString m_file;
    std::vector<std::pair<int, int>> m_left; ///< the chapter and scroll position of each link that was followed
};

} // namespace shadowpair
