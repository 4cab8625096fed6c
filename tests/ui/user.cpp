#include "tests/ui/user.h"

#include "core/io/text/files.h"
#include "tests/support/controllers.h"
#include "ui/frame/window/page_list.h"

#include <QAbstractItemModelTester>
#include <QtWidgets>

namespace shadowpair::test {

User::User() {
    for (const QAbstractItemView* view : m_window.findChildren<TableView*>())
        new QAbstractItemModelTester(view->model(), view->model());
    m_window.resize(1366, 768);
    m_window.show();
    QObject::connect(&m_answering, &QTimer::timeout, [this] { answerDialog(); });
    m_answering.start(10);
    settle();
}

void User::settle() {
    for (int quietRounds = 0; quietRounds < 3; quietRounds = Job::anyRunning() == nullptr ? quietRounds + 1 : 0)
        QTest::qWait(1);
}

void User::answerDialog() {
    QWidget* dialog = QApplication::activeModalWidget();
    if (qobject_cast<QFileDialog*>(dialog) == nullptr && qobject_cast<QMessageBox*>(dialog) == nullptr)
        return;
    // On Windows this timer can fire again before the answer, which is queued, has arrived.
    if (dialog->property("answered").toBool())
        return;
    dialog->setProperty("answered", true);
    if (m_answers.isEmpty())
        qFatal("A dialog that no one expected: %s",
               qPrintable(dialog->windowTitle() + " " + dialog->property("text").toString()));
    const QString answer = m_answers.takeFirst();
    if (auto* files = qobject_cast<QFileDialog*>(dialog)) {
        files->findChild<QLineEdit*>("fileNameEdit")->setText(answer);
        QMetaObject::invokeMethod(files, "accept", Qt::QueuedConnection);
        return;
    }
    for (QAbstractButton* choice : dialog->findChildren<QAbstractButton*>())
        if (choice->text().remove('&').contains(answer) ||
            (answer == "Discard" && choice == qobject_cast<QMessageBox*>(dialog)->button(QMessageBox::Discard)))
            QMetaObject::invokeMethod(choice, "click", Qt::QueuedConnection);
}

QWidget* User::visible(const QString& name) const {
    const QList<QWidget*> all = m_window.findChildren<QWidget*>(name);
    const auto shown = std::ranges::find_if(all, &QWidget::isVisible);
    return shown == all.end() ? nullptr : *shown;
}

QString User::read(const QString& name) const {
    const QWidget& widget = find(name);
    if (const auto* notice = qobject_cast<const Notice*>(&widget))
        return notice->message();
    const QVariant plain = widget.property("plainText");
    return (plain.isValid() ? plain : widget.property("text")).toString();
}

QString User::readTable(const QString& name) const {
    std::vector<std::string> lines;
    for (const TextRow& row : find<TableView>(name).wholeTable())
        lines.push_back(joined(row, "|"));
    return qt(joined(lines, "\n"));
}

void User::click(const QString& name) {
    QWidget& widget = find(name);
    // A check box answers only on its mark and words, which are at the left.
    QTest::mouseClick(&widget, Qt::LeftButton, {}, {std::min(8, widget.width() / 2), widget.height() / 2});
    settle();
}

void User::clickCell(const QString& table, int row, int column) {
    auto& view = find<QAbstractItemView>(table);
    view.scrollTo(view.model()->index(row, column));
    QTest::mouseClick(view.viewport(), Qt::LeftButton, {}, view.visualRect(view.model()->index(row, column)).center());
    settle();
}

void User::clickTab(const QString& tabs, int tab) {
    QTabBar* bar = find<QTabWidget>(tabs).tabBar();
    QTest::mouseClick(bar, Qt::LeftButton, {}, bar->tabRect(tab).center());
    settle();
}

void User::clickLink(const QString& words) {
    auto& text = find<QTextBrowser>("explanation");
    QTextCursor at = text.document()->find(words);
    if (at.isNull())
        qFatal("The explanation has no link \"%s\": %s", qPrintable(words), qPrintable(text.toPlainText()));
    at.setPosition(at.selectionStart() + 2);
    text.setTextCursor(at);
    QTest::mouseClick(text.viewport(), Qt::LeftButton, {}, text.cursorRect(at).center());
    settle();
}

void User::drag(QWidget& widget, QPointF from, QPointF to, Qt::KeyboardModifiers keys) {
    QTest::mousePress(&widget, Qt::LeftButton, keys, from.toPoint());
    for (const QPointF at : {(from + to) / 2, to}) {
        QMouseEvent move(QEvent::MouseMove, at, widget.mapToGlobal(at), Qt::NoButton, Qt::LeftButton, keys);
        QApplication::sendEvent(&widget, &move);
        settle();
    }
    QTest::mouseRelease(&widget, Qt::LeftButton, keys, to.toPoint());
    settle();
}

void User::press(const QString& keys) {
    QWidget* top = QApplication::activeModalWidget() != nullptr ? QApplication::activeModalWidget() : &m_window;
    if (!top->isActiveWindow()) {
        top->activateWindow();
        QVERIFY(QTest::qWaitForWindowActive(top));
    }
    QTest::keySequence(top->windowHandle(), QKeySequence(keys));
    settle();
}

void User::tabTo(const QString& name) {
    const auto there = [&] {
        const QWidget* focus = QApplication::focusWidget();
        return focus != nullptr && (focus->objectName() == name || focus->accessibleName() == name);
    };
    for (int presses = 0; presses < 80 && !there(); ++presses)
        press("Tab");
    QVERIFY2(there(), qPrintable(name));
}

void User::keyIn(const QString& text) {
    for (const char key : text.toLatin1()) {
        if (key == '\t' || key == '\n')
            press(key == '\t' ? "Tab" : "Return");
        else
            QTest::keyClick(QApplication::focusWidget(), key);
    }
    settle();
}

void User::type(const QString& name, const QString& text) {
    QWidget& line = find(name);
    line.setFocus();
    QTest::keyClick(&line, Qt::Key_A, Qt::ControlModifier);
    QTest::keyClicks(&line, text);
    if (QApplication::activeModalWidget() == nullptr)
        QTest::keyClick(&line, Qt::Key_Return);
    settle();
}

void User::typeInCell(const QString& table, int row, int column, const QString& text) {
    clickCell(table, row, column);
    auto& view = find<QAbstractItemView>(table);
    QTest::keyClick(&view, Qt::Key_F2);
    QWidget* editor = view.indexWidget(view.currentIndex());
    QVERIFY(editor != nullptr);
    QTest::keyClicks(editor, text);
    QTest::keyClick(editor, Qt::Key_Return);
    settle();
}

void User::choose(const QString& comboBox, const QString& item) {
    auto& box = find<QComboBox>(comboBox);
    const int wanted = box.findText(item, Qt::MatchStartsWith);
    QVERIFY2(wanted >= 0, qPrintable(item));
    for (int presses = 0; box.currentIndex() != wanted && presses < box.count(); ++presses)
        QTest::keyClick(&box, box.currentIndex() < wanted ? Qt::Key_Down : Qt::Key_Up);
    settle();
}

void User::showPage(const QString& name) {
    const auto& pages = find<QListWidget>("navigation");
    for (int row = 0; row < pages.count(); ++row)
        if (pages.item(row)->data(Qt::UserRole) == listedPageOf(name))
            clickCell("navigation", row, 0);
    // A tab or a disabled page is reached by its keys.
    if (m_window.shownPage() != name)
        press(std::ranges::find(allPages(), name, &PageEntry::name)->keys);
}

void User::drop(const QStringList& paths) {
    QList<QUrl> urls;
    for (const QString& dropped : paths)
        urls << QUrl::fromLocalFile(dropped);
    QMimeData files;
    files.setUrls(urls);
    QDragEnterEvent entering({5, 5}, Qt::CopyAction, &files, Qt::LeftButton, {});
    QDropEvent dropping({5, 5}, Qt::CopyAction, &files, Qt::LeftButton, {});
    QApplication::sendEvent(&m_window, &entering);
    QApplication::sendEvent(&m_window, &dropping);
    settle();
}

QString User::write(const QString& name, std::string_view bytes) const {
    QDir().mkpath(QFileInfo(path(name)).path());
    writeAtomically(path(name).toStdString(), bytes);
    return path(name);
}

std::string stripperFile(const std::string& extension) {
    return readBytes(":/examples/stripper." + extension);
}

std::string stripperModelFile() {
    const QStringList inputs{"Feed", "Steam", "Reflux", "Ambient"};
    const QStringList cvs{"Column dP", "Bottoms RVP", "Overhead C5"};
    const std::vector<double> gains{0.22, 0.9, 0.12, 0, 0.35, -3.2, 0.25, 0.1, 0.004, 0.16, -0.09, 0.01};
    QString text = "Synthetic\n0\n4\n3\n1\n12\n60.0\n9896.000000\n";
    for (const QString& name : inputs + cvs)
        text += QString(36, ' ') + name.leftJustified(25) + (cvs.contains(name) ? "     0\n" : "\n");
    auto gain = gains.begin();
    for (const QString& cv : cvs) {
        text += cv.leftJustified(25) + "\n" + QString("0.0\n").repeated(10);
        for (const QString& input : inputs)
            text += input.leftJustified(25) + QString("    %1\n %1\n").arg(*gain++, 0, 'e', 6);
    }
    return text.toStdString();
}

std::string stripperSettings() {
    return "name,kind,low,high,cost,rank_high\nFeed,MV,80,105,-12,\nSteam,MV,8,16,18,\nReflux,MV,20,42,1.5,\n"
           "Column dP,CV,,25,,10\nBottoms RVP,CV,,62,,200\nOverhead C5,CV,,2,,100\n";
}

std::string longStripperExport() {
    const TextTable wide = splitTable(stripperFile("csv"), ',');
    QString text = "Tag;Time;Value;Quality\n";
    for (std::size_t column = 1; column < wide.front().size(); ++column) {
        QString tag =
            "U1:" +
            qt(wide.front()[column]).replace(".value", ".PV").replace(".low", ".LL").replace(".prediction", ".X7");
        tag = tag.endsWith(".high") ? "HS-4711" : tag;
        for (const TextRow& row : std::span(wide).subspan(1))
            text +=
                tag + ";12/03/2026 " + qt(row.front()).right(5) + ";" + qt(row[column]).replace('.', ',') + ";192\n";
    }
    return text.toStdString();
}

std::string labelsOnShow(const Study& study) {
    return labelsText(study.timeCursor().snapshot().explanation.pairing.labels, study.document().model());
}

} // namespace shadowpair::test
