#pragma once

#include "ui/common/notice.h"
#include "ui/frame/opener.h"

#include <QMainWindow>

class QStackedWidget;

namespace shadowpair {

class CausesPage;
class LessonPanel;
class LiveBar;
class Simulator;
class StudyKeeper;

/// The frame around the pages. Its commands are named actions, which menus.h makes.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    /// An unattended window asks nothing and neither reads nor saves the user's layout.
    enum class Attendance : std::uint8_t { Attended, Unattended };

    explicit MainWindow(Attendance attendance = Attendance::Attended);
    ~MainWindow() override;

    Study& study() { return m_study; }
    Opener& opener() { return m_opener; }
    LiveBar& liveBar() { return *m_liveBar; }
    StudyKeeper& keeper() { return *m_keeper; }
    CausesPage& causesPage() const;
    /// The job that writes a report, or any other file that takes a while.
    Job& exporting() { return m_exporting; }
    /// Shows the window at the size it was left in. The first time, it is maximised if the screen is small.
    void showToFit();
    bool attended() const { return m_attendance == Attendance::Attended; }

    static QStringList pageNames();
    void showPage(const QString& name);
    /// Shows the Lessons page, with any lesson that has just been saved.
    void showLessonsAnew();
    QString shownPage() const;
    /// Shows the site, or else whatever it covers: the open study or the start page.
    void showSite(bool shown);
    /// Fills the screen with the page, in larger type and thicker lines. Only a lesson keeps its place beside it.
    void setPresenting(bool presenting);
    /// Moves the keyboard on (+1) or back (-1) among the list of pages, the page, the explanation and the history.
    void focusPane(int direction);
    /// Triggers the action with this name, if it is enabled.
    void trigger(const QString& name);
    /// Shows a message in the band at the top, until it is dismissed or the study is edited.
    void tell(const QString& message, Tone tone);
    /// Says that a file was written, and offers to open it in the user's own program for it.
    void offerToOpen(const QString& path);
    /// Returns the problem that the band shows, or an empty text.
    QString problem() const;

signals:
    void pageChanged();

protected:
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;
    void closeEvent(QCloseEvent* event) override;

private:
    QWidget* makeWorkArea();
    QWidget* makeSidePanels();
    QWidget& pageNamed(const QString& name) const;
    void followStudy(Study::Changes changes);
    void showOpened(const Opening& opening);

    Attendance m_attendance;
    bool m_needsWholeScreen = false;
    Study m_study;
    Opener m_opener;
    Job m_exporting;
    std::unique_ptr<StudyKeeper> m_keeper;
    LiveBar* m_liveBar;
    Simulator* m_simulator;
    LessonPanel* m_lessonPanel;
    Notice* m_problem;
    QStackedWidget* m_sheets;
    QListWidget* m_navigation;
    QStackedWidget* m_pages;
    QSplitter* m_splitter;
    QWidget* m_timeBar;
};

} // namespace shadowpair
