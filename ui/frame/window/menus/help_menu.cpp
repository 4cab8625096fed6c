#include "ui/frame/window/menus.h"

#include "ui/common/icons.h"
#include "ui/common/layouts.h"
#include "ui/common/theme.h"
#include "ui/frame/window/page_list.h"
#include "ui/lessons/glossary.h"

#include <QAbstractTextDocumentLayout>
#include <QAction>
#include <QApplication>
#include <QDesktopServices>
#include <QDialog>
#include <QDir>
#include <QMessageBox>
#include <QRegularExpression>
#include <QScrollBar>
#include <QTextBlock>
#include <QTextBrowser>
#include <QTextTable>

namespace shadowpair::frame {
namespace {

constexpr auto manualFolder = ":/docs/";

/// Returns what a link to this heading has after its #.
QString anchorOf(const QString& heading) {
    static const QRegularExpression punctuation(R"([^\w -])", QRegularExpression::UseUnicodePropertiesOption);
    return heading.toLower().remove(punctuation).replace(' ', '-');
}

QString chapterText(const QString& file) {
    QFile chapter(manualFolder + file);
    return chapter.open(QIODevice::ReadOnly) ? QString::fromUtf8(chapter.readAll()) : QString();
}

/// Returns the chapters in the order of reading. One that is not listed here comes last.
QStringList chapterFiles() {
    QStringList files{"tutorial.md",
                      "review.md",
                      "explore.md",
                      "teach.md",
                      "connect.md",
                      "workbench.md",
                      "incidents.md",
                      "constraints.md",
                      "controller-files.md",
                      "history-files.md",
                      "live.md",
                      "studies-and-reports.md",
                      "scripts-and-lessons.md",
                      "commands.md",
                      "json.md",
                      "method.md",
                      "sites.md",
                      "limits.md",
                      "figures.md",
                      "installing.md"};
    files += QDir(manualFolder).entryList({"*.md"});
    files.removeDuplicates();
    return files;
}

/// Qt sets Markdown with no space above headings or within cells, and its pictures at full size.
void restyleMarkdown(QTextDocument& document, int width) {
    QTextCursor together(&document); // One edit block is laid out only once.
    together.beginEditBlock();
    for (QTextBlock block = document.begin(); block.isValid(); block = block.next()) {
        if (QTextBlockFormat format = block.blockFormat(); format.headingLevel() > 0) {
            format.setTopMargin(theme::line());
            format.setBottomMargin(theme::line() / 3.0);
            QTextCursor(block).setBlockFormat(format);
        }
        if (QTextBlockFormat format = block.blockFormat(); format.nonBreakableLines()) {
            format.setNonBreakableLines(false);
            QTextCursor(block).setBlockFormat(format);
        }
        for (const QTextLayout::FormatRange& range : block.textFormats())
            if (range.format.isImageFormat()) {
                const QString name = range.format.toImageFormat().name();
                document.addResource(QTextDocument::ImageResource, name,
                                     QImage(manualFolder + name).scaledToWidth(width, Qt::SmoothTransformation));
            }
    }
    for (QTextFrame* frame : document.rootFrame()->childFrames())
        if (auto* table = qobject_cast<QTextTable*>(frame)) {
            QTextTableFormat format = table->format();
            format.setCellPadding(4);
            format.setCellSpacing(0);
            format.setBorderCollapse(true);
            format.setBorderBrush(theme::rule());
            table->setFormat(format);
        }
    together.endEditBlock();
    document.markContentsDirty(0, document.characterCount());
}

class Manual : public QDialog {
public:
    explicit Manual(QWidget* parent) : QDialog(parent) {
        setWindowTitle("ShadowPair manual");
        for (const QString& file : chapterFiles()) {
            auto* item = new QListWidgetItem(chapterText(file).section('\n', 0, 0).remove('#').trimmed(), m_chapters);
            item->setData(Qt::UserRole, file);
        }
        m_chapters->setSpacing(3);
        m_chapters->setFixedWidth(m_chapters->sizeHintForColumn(0) + 2 * theme::line());
        m_text->setOpenLinks(false);
        m_text->document()->setDocumentMargin(theme::line());
        connect(m_chapters, &QListWidget::currentItemChanged, this,
                [this](const QListWidgetItem* item) { load(item->data(Qt::UserRole).toString()); });
        connect(m_text, &QTextBrowser::anchorClicked, this, [this](const QUrl& link) {
            if (!link.isRelative()) {
                QDesktopServices::openUrl(link);
                return;
            }
            m_visited.emplace_back(m_chapters->currentRow(), m_text->verticalScrollBar()->value());
            m_back->setEnabled(true);
            showSection(link.toString());
        });
        m_back->setIcon(iconNamed("back"));
        m_back->setShortcut(QKeySequence("Alt+Left"));
        m_back->setEnabled(false);
        auto* search = named(new QLineEdit, "manualSearch", "Find in this chapter");
        search->setPlaceholderText("Find in this chapter");
        connect(addAction({}, QKeySequence::Find), &QAction::triggered, search, [search] { search->setFocus(); });
        connect(search, &QLineEdit::returnPressed, this, [this, search] {
            if (m_text->find(search->text()))
                return;
            m_text->moveCursor(QTextCursor::Start);
            m_text->find(search->text());
        });
        setLayout(across({m_chapters, {down({across({m_back, {}, search}), {m_text, 1}}), 1}}));
        resize(std::min(theme::line() * 68, parent->width()), parent->height() * 9 / 10);
    }

    /// Shows a section, such as "workbench.md#model-fit", and brings the window to the front.
    void showSection(const QString& link) {
        show();
        raise();
        activateWindow();
        if (const auto chapter = chapterFiles().indexOf(link.section('#', 0, 0)); chapter >= 0)
            m_chapters->setCurrentRow(static_cast<int>(chapter));
        m_text->setFocus();
        QTextDocument& document = *m_text->document();
        // This lays out the whole chapter, so that it can be scrolled to its end.
        document.documentLayout()->blockBoundingRect(document.lastBlock());
        m_text->verticalScrollBar()->setValue(0);
        for (QTextBlock block = document.begin(); block.isValid(); block = block.next())
            if (block.blockFormat().headingLevel() > 0 && anchorOf(block.text()) == link.section('#', 1)) {
                m_text->setTextCursor(QTextCursor(block));
                m_text->verticalScrollBar()->setValue(
                    qRound(document.documentLayout()->blockBoundingRect(block).top()) - theme::line() / 2);
                return;
            }
    }

private:
    void load(const QString& file) {
        if (std::exchange(m_file, file) == file)
            return;
        m_text->setMarkdown(chapterText(file));
        restyleMarkdown(*m_text->document(), width() - m_chapters->width() - 5 * theme::line());
    }

    void goBack() {
        const auto [chapter, scrolled] = m_visited.back();
        m_visited.pop_back();
        m_back->setEnabled(!m_visited.empty());
        showSection(chapterFiles()[chapter]);
        m_text->verticalScrollBar()->setValue(scrolled);
    }

    QListWidget* m_chapters = named(new QListWidget, "manualChapters", "Chapters");
    QTextBrowser* m_text = named(new QTextBrowser, "manualText", "Manual");
    QPushButton* m_back = button("manualBack", "Back", [this] { goBack(); });
    QString m_file;
    std::vector<std::pair<int, int>> m_visited; ///< the chapter and scroll position of each link that was followed
};

/// The manual is built in, so that it needs no network and no browser. `chapter` is a file of docs/, and `heading` is
/// one of its headings, or empty for its start.
void showManual(QWidget& window, const QString& chapter, const QString& heading) {
    auto* manual = dynamic_cast<Manual*>(window.findChild<QDialog*>("manualWindow"));
    if (manual == nullptr)
        manual = named(new Manual(&window), "manualWindow");
    manual->showSection(chapter + "#" + anchorOf(heading));
}

} // namespace

void addHelpMenu(MainWindow& window) {
    auto& menu = *new CommandMenu(window, "&Help");
    menu.add({"manual", "&Manual", "F1"}, [&] {
        const auto page = std::ranges::find(allPages(), window.shownPage(), &PageEntry::name);
        if (window.study().document().isOpen())
            showManual(window, "workbench.md", page->title);
        else
            showManual(window, "tutorial.md", {});
    });
    menu.add({"glossary", "&Glossary", "Shift+F1"}, [&] {
        auto* dialog = new QDialog(&window);
        dialog->setWindowTitle("Glossary");
        dialog->setAttribute(Qt::WA_DeleteOnClose);
        dialog->setLayout(down({makeGlossary()}));
        dialog->resize(theme::line() * 34, window.height() * 4 / 5);
        dialog->show();
    });
    menu.add({"about", "&About ShadowPair"}, [&] {
        QMessageBox::about(&window, "About ShadowPair",
                           "ShadowPair " + QApplication::applicationVersion() +
                               "\n\nExplains LP-MPC controllers by the method of Siang and O'Connor, \"Explainable "
                               "LP-MPC: Shadow Price Contributions Reveal MV-CV Pairings\" (arXiv:2512.06194)."
                               "\n\nFree software under the GPL, version 3 or later, with no warranty.");
    });
}

} // namespace shadowpair::frame
