#pragma once

#include "tests/support/checks.h"
#include "ui/common/qt_text.h"
#include "ui/common/table_view.h"
#include "ui/frame/window/main_window.h"

#include <QTemporaryDir>
#include <QTimer>

namespace shadowpair::test {

/// A window, and the mouse and keys of someone at it. Each act waits until the work that it starts is done.
/// Looking for something that is not on screen ends the test.
class User {
public:
    User();

    MainWindow& window() { return m_window; }
    Study& study() { return m_window.study(); }

    /// The visible widget with this object name, or null.
    QWidget* visible(const QString& name) const;
    template <typename Widget = QWidget>
    Widget& find(const QString& name) const {
        auto* found = dynamic_cast<Widget*>(visible(name));
        if (found == nullptr)
            qFatal("Nothing of that kind named %s is on screen. %s", qPrintable(name), qPrintable(m_window.problem()));
        return *found;
    }
    /// The words of a label, notice or text.
    QString read(const QString& name) const;
    /// A row for each line and | between cells.
    QString readTable(const QString& name) const;

    void click(const QString& name);
    void clickCell(const QString& table, int row, int column);
    void clickTab(const QString& tabs, int tab);
    /// Follows the explanation's link with these words.
    void clickLink(const QString& words);
    void drag(QWidget& widget, QPointF from, QPointF to, Qt::KeyboardModifiers keys = {});
    /// Such as "Ctrl+Z", to whatever has the focus.
    void press(const QString& keys);
    /// Presses Tab until the control with this object name or accessible name has the focus.
    void tabTo(const QString& name);
    /// To whatever has the focus, key by key. A tab and a new line are those keys.
    void keyIn(const QString& text);
    /// In place of what is there, then Enter.
    void type(const QString& name, const QString& text);
    void typeInCell(const QString& table, int row, int column, const QString& text);
    /// The item that starts with this text.
    void choose(const QString& comboBox, const QString& item);
    void showPage(const QString& name);

    void drop(const QStringList& paths);
    /// The next dialogs are answered in turn: a file dialog with this path, a message with the button of this caption.
    void willAnswer(const QStringList& answers) { m_answers += answers; }
    bool answeredAll() const { return m_answers.isEmpty(); }

    QString path(const QString& name) const { return m_folder.filePath(name); }
    QString write(const QString& name, std::string_view bytes) const;
    static void settle();

private:
    void answerDialog();

    QTemporaryDir m_folder;
    MainWindow m_window;
    QStringList m_answers;
    QTimer m_answering;
};

/// The built-in stripper's files, as a user's own would be.
std::string stripperFile(const std::string& extension);

/// The stripper's first three CVs as a bare DMCplus model, with one more input that is really a disturbance.
std::string stripperModelFile();
/// A variables table for that model.
std::string stripperSettings();

/// Its history as a site might export it: long, with plant tags, quality codes, and dates that don't tell their order.
std::string longStripperExport();

/// Such as "CV1-HI CV2-LO", at the cursor.
std::string labelsOnShow(const Study& study);

} // namespace shadowpair::test

// NOLINTNEXTLINE(cppcoreguidelines-macro-usage): like QVERIFY, it returns from the test
#define VERIFY_HOLDS(text, part) QVERIFY2(QString(text).contains(part), qPrintable(text))
