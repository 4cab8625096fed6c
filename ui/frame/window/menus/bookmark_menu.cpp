#include "ui/frame/window/menus.h"

#include "core/present/common/words.h"
#include "ui/common/form_dialog.h"
#include "ui/pages/causes_page.h"
#include "ui/study/edits.h"

namespace shadowpair::frame {
namespace {

/// Removes the bookmark at this time, and puts `bookmark` in its place if that is given.
void replaceBookmark(StudyDocument& document, Time time, const std::optional<Bookmark>& bookmark) {
    document.edit("bookmark", [&](StudyContent& content) {
        std::erase_if(content.bookmarks, [&](const Bookmark& other) { return other.time == time; });
        if (bookmark)
            content.bookmarks.insert(std::ranges::upper_bound(content.bookmarks, time, {}, &Bookmark::time), *bookmark);
    });
}

std::string proposedTitle(const Study& study) {
    const TimeCursor& cursor = study.timeCursor();
    const StudyContent& content = study.document().content();
    const std::vector<Event>& events = study.results().events();
    if (const auto selected = cursor.selection())
        return content.controller.variable(*selected).name;
    if (const auto here = std::ranges::find(events, cursor.interval(), &Event::interval); here != events.end())
        return eventWords(*here, content.controller);
    return cursor.snapshot().explanation.givenUp.empty() ? "Bookmark " + std::to_string(content.bookmarks.size() + 1)
                                                         : statusWords(cursor.snapshot());
}

void goToBookmark(MainWindow& window, const Bookmark& bookmark) {
    TimeCursor& cursor = window.study().timeCursor();
    cursor.moveTo(intervalOf(bookmark, window.study().results()).value_or(cursor.interval()));
    cursor.select(bookmark.variable);
    window.causesPage().sinceChosen(bookmark.causesFrom);
}

void editBookmark(MainWindow& window) {
    Study& study = window.study();
    const TimeCursor& cursor = study.timeCursor();
    const History& history = *study.results().history();
    Bookmark bookmark{history.time(cursor.interval()), proposedTitle(study), {}, cursor.selection()};
    if (const Bookmark* known = bookmarkAtCursor(study))
        bookmark = *known;
    if (const auto start = window.causesPage().chosenStart();
        window.shownPage() == "causes" && start && *start < bookmark.time)
        bookmark.causesFrom = start;
    std::string introduction = history.timeWords(cursor.interval());
    if (bookmark.variable)
        introduction += ", about " + study.document().model().variable(*bookmark.variable).name;
    introduction += ". A report shows each bookmark with its note, matrices and causes";
    if (bookmark.causesFrom)
        introduction += ", here since " + history.clock.words(*bookmark.causesFrom);
    auto* dialog = new FormDialog("bookmarkDialog", "Bookmark", qt(introduction + "."), &window);
    auto* title = dialog->add("title", "&Title", new QLineEdit(qt(bookmark.title)));
    auto* note = dialog->add("note", "&Note", new QPlainTextEdit(qt(bookmark.note)));
    title->selectAll();
    dialog->run("Keep", [=, &study] {
        Bookmark kept = bookmark;
        kept.title = title->text().toStdString();
        kept.note = note->toPlainText().toStdString();
        replaceBookmark(study.document(), kept.time, kept);
    });
}

} // namespace

void addBookmarkMenu(MainWindow& window) {
    Study& study = window.study();
    auto* menu = new CommandMenu(window, "&Bookmarks");
    menu->add({"bookmark", "&Add or edit here…", "Ctrl+B", Needs::History}, [&] { editBookmark(window); });
    menu->add({"removeBookmark", "&Remove here", {}, Needs::Bookmark},
              [&] { replaceBookmark(study.document(), bookmarkAtCursor(study)->time, {}); });
    menu->addSeparator();
    QObject::connect(menu, &QMenu::aboutToShow, menu, [menu, &window, &study, fixed = menu->actions().size()] {
        qDeleteAll(menu->actions().mid(fixed));
        const History* history = study.results().history();
        if (history == nullptr)
            return;
        for (const Bookmark& bookmark : study.document().content().bookmarks)
            menu->addAction(plainCaption(qt(history->clock.words(bookmark.time) + "  " + bookmark.title)), &window,
                            [&window, bookmark] { goToBookmark(window, bookmark); })
                ->setEnabled(intervalOf(bookmark, study.results()).has_value());
    });
}

} // namespace shadowpair::frame
