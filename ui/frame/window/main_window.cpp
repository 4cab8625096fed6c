#include "ui/frame/window/main_window.h"

#include "ui/common/focus.h"
#include "ui/common/icons.h"
#include "ui/common/theme.h"
#include "ui/frame/window/menus.h"
#include "ui/frame/window/page_list.h"
#include "ui/frame/window/panels.h"
#include "ui/frame/window/study_keeper.h"
#include "ui/lessons/exercise_dialog.h"
#include "ui/lessons/lesson_panel.h"
#include "ui/lessons/lessons_page.h"
#include "ui/live/live_bar.h"
#include "ui/pages/causes_page.h"
#include "ui/simulator/simulator.h"
#include "ui/simulator/simulator_page.h"

#include <QDesktopServices>
#include <QDialog>
#include <QDir>
#include <QDropEvent>
#include <QMimeData>
#include <QScreen>
#include <QSettings>
#include <QStackedWidget>
#include <QTabWidget>

namespace shadowpair {

using namespace frame;

namespace {

enum Sheet : std::uint8_t { StartSheet, WorkSheet, LessonSheet, SiteSheet };

constexpr QSize usualSize(1366, 768);
/// The title bar and borders, whose true size is not known until the window is shown.
constexpr QMargins frameMargins(8, 40, 8, 8);

QList<int> usualSides() {
    return {940, 310};
}

QStringList droppedFiles(const QMimeData& dropped) {
    QStringList paths;
    for (const QUrl& url : dropped.urls())
        if (url.isLocalFile())
            paths << url.toLocalFile();
    return paths;
}

/// Returns the tabs that a page is one of.
QTabWidget& tabsAround(const QWidget& page) {
    return dynamic_cast<QTabWidget&>(*page.parentWidget()->parentWidget());
}

} // namespace

MainWindow::MainWindow(Attendance attendance)
    : m_attendance(attendance), m_opener(m_study, attended() ? this : nullptr) {
    const QSettings settings;
    theme::apply(attended() && settings.value("dark").toBool(), false);
    // This is connected first, so that a lesson has the last word on the page.
    connect(&m_opener, &Opener::opened, this, &MainWindow::showOpened);
    if (attended())
        m_study.document().setNaming(
            parseNaming(settings.value("names").toString().toStdString()).value_or(Naming::Tags));
    m_problem = new Notice("problem", Tone::Problem);
    m_problem->addControl(button("dismiss", "Dismiss", [this] { m_problem->say({}); }));
    m_sheets = new QStackedWidget;
    m_sheets->addWidget(makeStartPage(*this));
    m_sheets->addWidget(makeWorkArea());
    m_sheets->addWidget(widgetOf(down(
        {padded(across({button("backToStart", "← Start", [this] { m_sheets->setCurrentIndex(StartSheet); }), {}}), 4),
         {new LessonsPage(m_study), 1}})));
    m_sheets->addWidget(makeSitePage(*this));
    connect(&m_opener, &Opener::siteOpened, this, [this] { showSite(true); });
    for (const LessonsPage* lessons : m_sheets->findChildren<LessonsPage*>()) {
        connect(lessons, &LessonsPage::lessonWanted, m_lessonPanel, &LessonPanel::start);
        connect(lessons, &LessonsPage::editWanted, this, [this](const QString& path) {
            m_study.document().attempt(
                [&] { editExercise(path, m_study, m_opener, this, [this] { showLessonsAnew(); }); });
        });
    }
    setCentralWidget(
        widgetOf(spaced(down({m_problem, attended() ? makeRecoveryNotice(m_opener) : new QWidget, {m_sheets, 1}}), 0)));
    makeProgressBar(centralWidget());
    m_keeper = std::make_unique<StudyKeeper>(*this);
    connect(&m_exporting, &Job::failed, &m_study, &Study::problem);

    connect(&m_study, &Study::changed, this, &MainWindow::followStudy);
    connect(&m_study, &Study::problem, this, [this](const QString& message) { tell(message, Tone::Problem); });
    connect(&m_study, &Study::caution, this, [this](const QString& message) { tell(message, Tone::Caution); });
    connect(&m_study.document().undoStack(), &QUndoStack::indexChanged, this, [this] { m_problem->say({}); });

    setAcceptDrops(true);
    resize(attended() ? usualSize.boundedTo(screen()->availableSize().shrunkBy(frameMargins)) : usualSize);
    m_splitter->setSizes(usualSides());
    if (attended()) {
        m_needsWholeScreen = !restoreGeometry(settings.value("geometry").toByteArray()) && size() != usualSize;
        m_splitter->restoreState(settings.value("splitter").toByteArray());
    }
    followStudy(Study::Everything);
}

MainWindow::~MainWindow() {
    // The widgets refer to the study, which as a member would go before them.
    m_study.disconnect();
    disconnect(this, &MainWindow::pageChanged, nullptr, nullptr);
    m_study.document().undoStack().disconnect();
    qDeleteAll(findChildren<QDialog*>(Qt::FindDirectChildrenOnly));
    delete takeCentralWidget();
}

void MainWindow::showToFit() {
    if (m_needsWholeScreen)
        showMaximized();
    else
        show();
}

QWidget* MainWindow::makeWorkArea() {
    m_navigation = makeNavigation(m_study);
    m_pages = new QStackedWidget;
    for (const PageEntry& entry : allPages())
        if (entry.make != nullptr)
            m_pages->addWidget(named(entry.make(m_study), entry.name + "Page", entry.title));
        else
            connect(&tabsAround(pageNamed(entry.name)), &QTabWidget::currentChanged, this, &MainWindow::pageChanged);
    m_simulator = new Simulator(m_study, m_opener, m_pages);
    m_pages->findChild<SimulatorPage*>()->operateWith(*m_simulator);
    // Otherwise the widest page, shown or not, would set the window's least size.
    m_pages->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    m_pages->setMinimumSize(480, 240);
    connect(m_navigation, &QListWidget::currentItemChanged, m_pages, [this](const QListWidgetItem* item) {
        if (item != nullptr && item->data(Qt::UserRole).isValid())
            m_pages->setCurrentWidget(&pageNamed(item->data(Qt::UserRole).toString()));
    });
    connect(m_pages, &QStackedWidget::currentChanged, this, &MainWindow::pageChanged);
    showPage("pairings");

    m_splitter = named(new QSplitter, "sides", "Page and explanation");
    m_splitter->addWidget(m_pages);
    m_splitter->addWidget(makeSidePanels());
    m_splitter->setStretchFactor(0, 1);
    m_splitter->setCollapsible(0, false);
    m_timeBar = makeTimeBar(m_study);
    m_liveBar = new LiveBar(m_study, m_opener);
    addMenus(*this);
    QBoxLayout* middle = spaced(across({m_navigation, {m_splitter, 1}}), 0);
    return widgetOf(spaced(down({makeHeaderBar(*this), m_liveBar, {middle, 1}, m_timeBar}), 0));
}

QWidget* MainWindow::makeSidePanels() {
    auto* explanation = makeExplanationPanel(m_study);
    m_lessonPanel = new LessonPanel(m_study, m_opener, *m_simulator, pageNames());
    m_lessonPanel->hide();
    connect(m_lessonPanel, &LessonPanel::pageWanted, this, &MainWindow::showPage);
    connect(m_lessonPanel, &LessonPanel::causesWanted, this, [this](Time since) { causesPage().since(since); });
    connect(m_lessonPanel, &LessonPanel::finished, this, [this](const QString& path) {
        showPage("lessons");
        for (LessonsPage* page : findChildren<LessonsPage*>())
            page->focusLessonAfter(path);
    });
    connect(m_lessonPanel, &LessonPanel::runningChanged, this, [this, explanation](bool running) {
        explanation->setVisible(!running);
        m_lessonPanel->setVisible(running);
        m_splitter->widget(1)->setVisible(running || !theme::isPresenting());
        if (running && m_splitter->sizes().back() == 0)
            m_splitter->setSizes(usualSides());
    });
    return widgetOf(down({explanation, m_lessonPanel}));
}

void MainWindow::followStudy(Study::Changes changes) {
    if (changes.testFlag(Study::Content) && (m_study.document().isOpen() || m_sheets->currentIndex() == WorkSheet))
        m_sheets->setCurrentIndex(m_study.document().isOpen() ? WorkSheet : StartSheet);
    m_timeBar->setVisible(m_study.document().data().tags != nullptr);
}

void MainWindow::showOpened(const Opening& opening) {
    // The pages show a new controller's warnings, but not those of a study or of a file laid over it.
    tell(opening.replacesStudy && opening.studyPath.isEmpty() ? QString() : qt(joined(opening.loaded.warnings, " ")),
         Tone::Caution);
    if (opening.replacesStudy)
        causesPage().sinceChosen(opening.loaded.view ? opening.loaded.view->causesFrom : std::nullopt);
    // Where nothing could be analysed, the Pairings page says why, and what to do.
    const Review* review = opening.evaluation ? &opening.evaluation->review : nullptr;
    if (opening.loaded.view && pageNames().contains(qt(opening.loaded.view->page)))
        showPage(qt(opening.loaded.view->page));
    else if (opening.replacesStudy || review)
        showPage(opening.loaded.onlyGains ? "variables"
                                          : (review && review->actual->whole.analysed > 0 ? "overview" : "pairings"));
}

CausesPage& MainWindow::causesPage() const {
    return *m_pages->findChild<CausesPage*>();
}

QStringList MainWindow::pageNames() {
    QStringList names;
    for (const PageEntry& entry : allPages())
        names << entry.name;
    return names;
}

void MainWindow::showPage(const QString& name) {
    if (!m_study.document().isOpen() && name == "lessons")
        m_sheets->setCurrentIndex(LessonSheet);
    else if (!m_study.document().isOpen() && name == "simulator")
        m_simulator->startExample("fractionator");
    else if (m_sheets->currentIndex() == SiteSheet)
        showSite(false);
    const QString listedName = listedPageOf(name);
    for (const PageEntry& entry : allPages())
        if (entry.make == nullptr && listedPageOf(entry.name) == listedName) {
            QWidget& tab = pageNamed(entry.name);
            if (QTabWidget& tabs = tabsAround(tab); entry.name == name)
                tabs.setCurrentWidget(&tab);
            else if (tabs.currentWidget() == &tab)
                tabs.setCurrentIndex(0);
        }
    for (int row = 0; row < m_navigation->count(); ++row)
        if (!listedName.isEmpty() && m_navigation->item(row)->data(Qt::UserRole) == listedName)
            m_navigation->setCurrentRow(row);
}

void MainWindow::showLessonsAnew() {
    showPage("lessons");
    for (LessonsPage* page : findChildren<LessonsPage*>())
        page->reload();
}

QWidget& MainWindow::pageNamed(const QString& name) const {
    return *m_pages->findChild<QWidget*>(name + "Page");
}

void MainWindow::showSite(bool shown) {
    m_sheets->setCurrentIndex(shown ? SiteSheet : (m_study.document().isOpen() ? WorkSheet : StartSheet));
}

QString MainWindow::shownPage() const {
    QString shown;
    for (const PageEntry& entry : allPages())
        if (const QWidget& page = pageNamed(entry.name);
            entry.make != nullptr ? &page == m_pages->currentWidget()
                                  : listedPageOf(entry.name) == shown && &page == tabsAround(page).currentWidget())
            shown = entry.name;
    return shown;
}

void MainWindow::setPresenting(bool presenting) {
    theme::apply(theme::isDark(), presenting);
    m_navigation->setVisible(!presenting);
    m_splitter->widget(1)->setVisible(!presenting || m_lessonPanel->isRunning());
    setWindowState(windowState().setFlag(Qt::WindowFullScreen, presenting));
}

void MainWindow::focusPane(int direction) {
    focusNextPane({m_navigation, m_pages, m_splitter->widget(1), m_timeBar}, direction);
}

void MainWindow::trigger(const QString& name) {
    if (auto* action = findChild<QAction*>(name, Qt::FindDirectChildrenOnly))
        action->trigger();
}

void MainWindow::tell(const QString& message, Tone tone) {
    m_problem->say(message, tone);
}

void MainWindow::offerToOpen(const QString& path) {
    const QString shown = QDir::toNativeSeparators(path);
    tell("Wrote " + shown + ".", Tone::Information);
    m_problem->offer(button("openWritten", "Open", [this, path, shown] {
        if (!QDesktopServices::openUrl(QUrl::fromLocalFile(path)))
            tell("No program was found to open " + shown + ".", Tone::Caution);
    }));
}

QString MainWindow::problem() const {
    return m_problem->tone() == Tone::Problem ? m_problem->message() : QString();
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    if (!droppedFiles(*event->mimeData()).isEmpty())
        event->acceptProposedAction();
}

void MainWindow::dropEvent(QDropEvent* event) {
    m_opener.open(droppedFiles(*event->mimeData()));
}

void MainWindow::closeEvent(QCloseEvent* event) {
    if (!m_keeper->mayLeave()) {
        event->ignore();
        return;
    }
    Job::cancelAll();
    m_liveBar->stop();
    if (theme::isPresenting())
        setPresenting(false);
    if (attended()) {
        QSettings settings;
        settings.setValue("geometry", saveGeometry());
        settings.setValue("splitter", m_splitter->saveState());
    }
    event->accept();
}

} // namespace shadowpair
