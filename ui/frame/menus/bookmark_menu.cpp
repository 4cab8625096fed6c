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
    study.document().edit("bookmark", [&](StudyContent& content) {
        std::erase_if(content.bookmarks, [&](const Bookmark& other) { return other.time == time; });
        if (bookmark)
            content.bookmarks.insert(std::ranges::upper_bound(content.bookmarks, time, {}, &Bookmark::time), *bookmark);
    });
}

std::string proposedTitle(const Study& study) {
    if (const auto selected = study.timeCursor().selection())
        return study.document().model().variable(*selected).name;
    if (const auto here = std::ranges::find(study.results().events(), study.timeCursor().interval(), &Event::interval);
        here != study.results().events().end())
        return eventWords(*here, study.document().model());
    return study.timeCursor().snapshot().explanation.givenUp.empty()
               ? "Bookmark " + std::to_string(study.document().content().bookmarks.size() + 1)
               : statusWords(study.timeCursor().snapshot());
}

void editBookmark(MainWindow& window) {
    Study& study = window.study();
    const Bookmark* known = bookmarkAtCursor(study);
    const auto selected = study.timeCursor().selection();
    Bookmark bookmark =
        known != nullptr
            ? *known
            : Bookmark{
                  study.results().history()->time(study.timeCursor().interval()), proposedTitle(study), {}, selected};
    if (const auto start = window.causesPage().chosenStart();
        window.shownPage() == "causes" && start && *start < bookmark.time)
        bookmark.causesFrom = start;
    auto* dialog = new FormDialog(
        "bookmarkDialog", "Bookmark",
        qt(study.results().history()->timeWords(study.timeCursor().interval()) +
           (bookmark.variable ? ", about " + study.document().model().variable(*bookmark.variable).name : "")) +
            ". A report shows each bookmark with its note, matrices and causes" +
            qt(bookmark.causesFrom
                   ? ", here since " + study.results().history()->clock.words(*bookmark.causesFrom) + "."
                   : "."),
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
             study.results().history() != nullptr ? study.document().content().bookmarks : std::vector<Bookmark>())
            menu->addAction(
                    plainCaption(qt(study.results().history()->clock.words(bookmark.time) + "  " + bookmark.title)),
                    &study,
                    [&window, &study, bookmark] {
                        study.timeCursor().moveTo(intervalOf(bookmark, study).value_or(study.timeCursor().interval()));
                        study.timeCursor().select(bookmark.variable);
                        window.causesPage().sinceChosen(bookmark.causesFrom);
                    })
                ->setEnabled(intervalOf(bookmark, study).has_value());
    });
}

} // namespace shadowpair::frame
