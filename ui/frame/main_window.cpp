#include "ui/frame/main_window.h"

#include "ui/common/layouts.h"
#include "ui/common/notice.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/frame/explanation_panel.h"
#include "ui/frame/header_bar.h"
#include "ui/frame/menus.h"
#include "ui/frame/navigation.h"
#include "ui/frame/page_list.h"
#include "ui/frame/progress_bar.h"
#include "ui/frame/recent_files.h"
#include "ui/frame/start_page.h"
#include "ui/frame/time_bar.h"

#include <QDropEvent>
#include <QMimeData>
#include <QPushButton>
#include <QScreen>
#include <QSettings>
#include <QSplitter>
#include <QStackedWidget>

namespace shadowpair {
namespace {

QStringList droppedFiles(const QMimeData& dropped) {
    QStringList paths;
    for (const QUrl& url : dropped.urls())
        if (url.isLocalFile())
            paths << url.toLocalFile();
    return paths;
}

} // namespace

MainWindow::MainWindow(Attendance attendance)
    : m_attendance(attendance), m_opener(m_study, attended() ? this : nullptr) {
    const QSettings settings;
    theme::apply(attended() && settings.value("dark").toBool(), false);
    m_problem = new Notice("problem", Tone::Problem);
    m_problem->addControl(button("dismiss", "Dismiss", [this] { m_problem->say({}); }));
    auto* start = new StartPage(m_opener);
    connect(start, &StartPage::actionWanted, this, &MainWindow::trigger);
    m_sheets = new QStackedWidget;
    m_sheets->addWidget(start);
    m_sheets->addWidget(makeWorkArea());
    setCentralWidget(widgetOf(down({m_problem, {m_sheets, 1}})));
    centralWidget()->layout()->setSpacing(0);
    connect(new ProgressBar({&m_opener.job(), &m_study.analysis()}, centralWidget()), &ProgressBar::cancelWanted, this,
            &MainWindow::cancelWork);
    addMenus(*this);

    connect(&m_study, &Study::changed, this, &MainWindow::followStudy);
    connect(&m_study, &Study::problem, this,
            [this](const QString& message) { m_problem->say(message, Tone::Problem); });
    connect(&m_study.undoStack(), &QUndoStack::indexChanged, this, [this] { m_problem->say({}); });
    connect(&m_opener, &Opener::opened, this, &MainWindow::welcome);
    setAcceptDrops(true);
    resize(attended() ? QSize(1366, 768).boundedTo(screen()->availableSize()) : QSize(1366, 768));
    m_splitter->setSizes({940, 310});
    if (attended()) {
        restoreGeometry(settings.value("geometry").toByteArray());
        m_splitter->restoreState(settings.value("splitter").toByteArray());
    }
    followStudy(Study::Everything);
}

MainWindow::~MainWindow() {
    // The widgets refer to the study, which as a member would go before them.
    m_study.disconnect();
    m_study.undoStack().disconnect();
    delete takeCentralWidget();
}

QWidget* MainWindow::makeWorkArea() {
    m_navigation = new Navigation;
    m_pages = new QStackedWidget;
    for (const PageEntry& entry : allPages()) {
        Page* page = named(entry.make(m_study), entry.name + "Page", entry.title);
        connect(page, &Page::actionWanted, this, &MainWindow::trigger);
        m_pages->addWidget(page);
        m_navigation->addItem(entry.title);
    }
    // Else the widest page, shown or not, would set the window's least size.
    m_pages->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    m_pages->setMinimumSize(480, 240);
    connect(m_navigation, &QListWidget::currentRowChanged, m_pages, &QStackedWidget::setCurrentIndex);
    m_navigation->setCurrentRow(0);
    auto* explanation = new ExplanationPanel(m_study);
    connect(explanation, &ExplanationPanel::actionWanted, this, &MainWindow::trigger);
    m_splitter = new QSplitter;
    m_splitter->addWidget(m_pages);
    m_splitter->addWidget(explanation);
    m_splitter->setStretchFactor(0, 1);
    m_splitter->setCollapsible(0, false);
    m_timeBar = new TimeBar(m_study);
    QBoxLayout* middle = across({m_navigation, {m_splitter, 1}});
    QBoxLayout* all = down({new HeaderBar(m_study), {middle, 1}, m_timeBar});
    middle->setSpacing(0);
    all->setSpacing(0);
    return widgetOf(all);
}

void MainWindow::followStudy(Study::Changes changes) {
    if (!changes.testFlag(Study::Content))
        return;
    m_sheets->setCurrentIndex(m_study.isOpen() ? 1 : 0);
    m_timeBar->setVisible(m_study.data().tags != nullptr);
    setWindowTitle(m_study.model().name.empty() ? "ShadowPair" : qt(m_study.model().name) + " – ShadowPair");
}

void MainWindow::welcome(const Opening& opening) {
    // The pages show a new study's warnings, but not those of a file laid over it.
    m_problem->say(opening.replacesStudy ? QString() : qt(joined(opening.opened.warnings, " ")), Tone::Caution);
    if (attended() && opening.replacesStudy && !opening.paths.isEmpty())
        rememberFiles(opening.paths);
    if (opening.replacesStudy || opening.opened.review)
        showPage(opening.lacksSettings ? "variables" : "pairings");
}

QStringList MainWindow::pageNames() {
    QStringList names;
    for (const PageEntry& entry : allPages())
        names << entry.name;
    return names;
}

void MainWindow::showPage(const QString& name) {
    m_navigation->setCurrentRow(static_cast<int>(pageNames().indexOf(name)));
}

QString MainWindow::shownPage() const {
    return pageNames()[m_pages->currentIndex()];
}

void MainWindow::trigger(const QString& name) {
    if (auto* action = findChild<QAction*>(name, Qt::FindDirectChildrenOnly))
        action->trigger();
}

void MainWindow::cancelWork() {
    m_opener.job().cancel();
    if (m_study.analysis().running())
        m_study.cancelAnalysis();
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
    cancelWork();
    if (attended()) {
        QSettings settings;
        settings.setValue("geometry", saveGeometry());
        settings.setValue("splitter", m_splitter->saveState());
    }
    event->accept();
}

} // namespace shadowpair
