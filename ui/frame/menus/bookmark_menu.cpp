#include "ui/frame/menus/bookmark_menu.h"

#include "core/present/words.h"
#include "ui/common/form_dialog.h"
#include "ui/common/qt_text.h"
#include "ui/frame/commands.h"
#include "ui/frame/main_window.h"
#include "ui/pages/causes_page.h"
#include "ui/study/edits.h"

#include <QLineEdit>
#include <QMenuBar>
#include <QPlainTextEdit>

namespace shadowpair::frame {
namespace {

/// With no new one, it only removes.
void replaceBookmark(Study& study, Time time, const std::optional<Bookmark>& bookmark) {
    study.edit("bookmark", [&](StudyContent& content) {
        std::erase_if(content.bookmarks, [&](const Bookmark& other) { return other.time == time; });
        if (bookmark)
            content.bookmarks.insert(std::ranges::upper_bound(content.bookmarks, time, {}, &Bookmark::time), *bookmark);
    });
}

std::string proposedTitle(const Study& study) {
    if (const auto selected = study.selection())
        return study.model().variable(*selected).name;
    if (const auto here = std::ranges::find(study.events(), study.cursor(), &Event::interval);
        here != study.events().end())
        return eventWords(*here, study.model());
    return study.snapshot().explanation.givenUp.empty()
               ? "Bookmark " + std::to_string(study.content().bookmarks.size() + 1)
               : statusWords(study.snapshot());
}

void editBookmark(MainWindow& window) {
    Study& study = window.study();
    const Bookmark* known = bookmarkAtCursor(study);
    const auto selected = study.selection();
    Bookmark bookmark =
        known != nullptr ? *known : Bookmark{study.history()->time(study.cursor()), proposedTitle(study), {}, selected};
    if (const auto start = window.causesPage().chosenStart();
        window.shownPage() == "causes" && start && *start < bookmark.time)
        bookmark.causesFrom = start;
    auto* dialog = new FormDialog(
        "bookmarkDialog", "Bookmark",
        qt(study.history()->timeWords(study.cursor()) +
           (bookmark.variable ? ", about " + study.model().variable(*bookmark.variable).name : "")) +
            ". A report shows each bookmark with its note, matrices and causes" +
            qt(bookmark.causesFrom ? ", here since " + study.history()->clock.words(*bookmark.causesFrom) + "." : "."),
        &window);
    auto* title = dialog->add("title", "&Title", new QLineEdit(qt(bookmark.title)));
    auto* note = dialog->add("note", "&Note", new QPlainTextEdit(qt(bookmark.note)));
    note->setTabChangesFocus(true);
    title->selectAll();
    dialog->run("Keep", [=, &study] {
        Bookmark kept = bookmark;
        kept.title = title->text().toStdString();
        kept.note = note->toPlainText().toStdString();
        replaceBookmark(study, kept.time, kept);
    });
}

} // namespace

void addBookmarkMenu(MainWindow& window) {
    Study& study = window.study();
    QMenu* menu = window.menuBar()->addMenu("&Bookmarks");
    addCommand(window, *menu, {"bookmark", "&Add or edit here…", "Ctrl+B", Needs::History},
               [&] { editBookmark(window); });
    addCommand(window, *menu, {"removeBookmark", "&Remove here", {}, Needs::Bookmark},
               [&] { replaceBookmark(study, bookmarkAtCursor(study)->time, {}); });
    menu->addSeparator();
    QObject::connect(menu, &QMenu::aboutToShow, menu, [menu, &window, &study, fixed = menu->actions().size()] {
        qDeleteAll(menu->actions().mid(fixed));
        for (const Bookmark& bookmark :
             study.history() != nullptr ? study.content().bookmarks : std::vector<Bookmark>())
            menu->addAction(plainCaption(qt(study.history()->clock.words(bookmark.time) + "  " + bookmark.title)),
                            &study,
                            [&window, &study, bookmark] {
                                study.setCursor(intervalOf(bookmark, study).value_or(study.cursor()));
                                study.select(bookmark.variable);
                                window.causesPage().sinceChosen(bookmark.causesFrom);
                            })
                ->setEnabled(intervalOf(bookmark, study).has_value());
    });
}

} // namespace shadowpair::frame
