#include "ui/lessons/playing/curtains.h"

#include "ui/lessons/playing/staging.h"
#include "ui/pages/matrices_page.h"

#include <QApplication>
#include <QPainter>

namespace shadowpair::lessons {
namespace {

/// Paints a widget's share of the plain panel that stands in place of a covered part and all its children.
void paintCurtain(QWidget& widget, const QWidget& part) {
    const QRectF box = part.rect().translated(-widget.mapTo(&part, QPoint()));
    const int line = theme::line();
    QPainter painter(&widget);
    painter.fillRect(box, QApplication::palette().window());
    if (box.height() <= 3 * line || box.width() <= 8 * line)
        return;
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(theme::tint(theme::text(), 0.3), 1, Qt::DashLine));
    painter.drawRoundedRect(box.adjusted(4.5, 4.5, -4.5, -4.5), 6, 6);
    painter.setFont(QApplication::font());
    painter.setPen(theme::mutedText());
    painter.drawText(box.adjusted(line, 0, -line, 0), Qt::AlignCenter | Qt::TextWordWrap,
                     "Hidden until you reveal the answer");
}

/// These work out what would happen under another setting.
QStringList partsThatPredict() {
    return {"casesPage", "sweepsPage"};
}

/// These tell what went wrong, and why.
QStringList partsThatDiagnose() {
    return {"overviewPage", "constraintsPage", "causesPage", "fitPage", "events", "eventCount", "consoleLog"};
}

/// These name the constraints at the cursor, or at any other time.
QStringList partsThatNameConstraints() {
    return {"pairingsPage", "timelinePage",  "variablesPage", "simulatorPage", "vertices",      "regionSummary",
            "conePlot",     "relativeGains", "pairGains",     "intentVerdict", "intentReasons", "status"};
}

/// A question about a what-if that is not yet on show has its answer on few pages.
bool isSupposed(const LessonStep& step) {
    return step.reveal.set != step.stage.set;
}

QStringList partsThatAnswer(const LessonStep& step) {
    QStringList parts = partsThatPredict();
    if (step.hasOwnOptions()) {
        parts += partsThatDiagnose();
        parts.removeAll(qt(step.stage.page) + "Page"); // The author wants that one read.
    } else if (isSupposed(step)) {
        if (step.topic != Topic::Direction)
            parts << "conePlot" << "vertices" << "regionSummary";
    } else {
        parts += partsThatDiagnose();
        if (step.topic != Topic::Cause)
            parts += partsThatNameConstraints();
        if (step.topic == Topic::ActiveLimits || step.topic == Topic::GivenUp)
            parts << "matricesPage";
        if (step.topic == Topic::GivenUp || step.topic == Topic::Blockers || step.topic == Topic::Direction)
            parts << "geometryPage";
    }
    return parts;
}

std::optional<MatrixKind> lastMatrixBefore(const LessonStep& step) {
    if (const std::optional<MatrixKind> shown = matrixOf(step.stage); shown && step.stage.page == "matrices")
        return shown;
    if (step.hasOwnOptions() || isSupposed(step))
        return {};
    if (step.topic == Topic::Contributor)
        return MatrixKind::Inverse;
    return step.topic == Topic::Label ? std::optional(MatrixKind::Penalty) : std::nullopt;
}

} // namespace

QStringList coverableParts() {
    return partsThatPredict() + partsThatDiagnose() + partsThatNameConstraints() +
           QStringList{"matricesPage", "geometryPage"};
}

void Curtains::drawFor(const LessonStep& step, QWidget& window) {
    open();
    m_window = &window;
    window.findChild<MatricesPage*>()->withholdAfter(lastMatrixBefore(step));
    QList<QWidget*> parts;
    for (const QString& name : partsThatAnswer(step))
        parts += window.findChildren<QWidget*>(name);
    for (QWidget* part : parts) {
        part->setProperty(coveredProperty, true);
        part->setEnabled(false);
        part->update();
        m_covered << part;
    }
    qApp->installEventFilter(this);
}

void Curtains::open() {
    qApp->removeEventFilter(this);
    for (QWidget* part : std::exchange(m_covered, {}))
        if (part != nullptr) {
            part->setProperty(coveredProperty, {});
            part->setEnabled(true);
            part->update();
        }
    if (const QWidget* window = std::exchange(m_window, nullptr))
        window->findChild<MatricesPage*>()->withholdAfter({});
}

bool Curtains::eventFilter(QObject* watched, QEvent* event) {
    if (event->type() != QEvent::Paint && event->type() != QEvent::ToolTip)
        return false;
    auto* widget = qobject_cast<QWidget*>(watched);
    const QWidget* outermost = nullptr;
    for (const QWidget* holder = widget; holder != nullptr && !holder->isWindow(); holder = holder->parentWidget())
        outermost = holder->property(coveredProperty).toBool() ? holder : outermost;
    if (outermost != nullptr && event->type() == QEvent::Paint)
        paintCurtain(*widget, *outermost);
    return outermost != nullptr;
}

} // namespace shadowpair::lessons
