#include "ui/pages/variables/subcontroller_row.h"

#include "ui/common/layouts.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/study/edits.h"

#include <QLabel>
#include <QListWidget>

namespace shadowpair::pages {

SubcontrollerRow::SubcontrollerRow(Study& study)
    : StudyView(study), m_list(named(new QListWidget, "subcontrollers", "Subcontrollers that are on")) {
    m_list->setFlow(QListView::LeftToRight);
    m_list->setWrapping(true);
    m_list->setResizeMode(QListView::Adjust);
    m_list->setSpacing(3);
    m_list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setLayout(across({captionLabel("Subcontrollers on"), {m_list, 1}}));
    connect(m_list, &QListWidget::itemChanged, this, [this, &study](const QListWidgetItem* item) {
        const SettingChange change{Signal::switchOf(item->text().toStdString()), item->checkState() == Qt::Checked};
        study.document().edit("switching " + item->text(),
                              [&](StudyContent& content) { applySetting(study, content, change); });
        invalidate(Study::Cursor); // a refused edit puts the tick back
    });
}

void SubcontrollerRow::refresh(Study::Changes) {
    const std::vector<std::string> names = document().model().subcontrollers();
    const QSignalBlocker notAnEdit(m_list);
    while (m_list->count() > count(names))
        delete m_list->takeItem(m_list->count() - 1);
    while (m_list->count() < count(names))
        m_list->addItem(QString());
    for (int i = 0; i < count(names); ++i) {
        const bool off = timeCursor().snapshot().controller.switchedOff.contains(names[i]);
        const bool supposed = off != timeCursor().snapshotWithoutWhatIf().controller.switchedOff.contains(names[i]);
        m_list->item(i)->setText(qt(names[i]));
        m_list->item(i)->setCheckState(off ? Qt::Unchecked : Qt::Checked);
        m_list->item(i)->setBackground(supposed ? QBrush(theme::tint(theme::whatIf(), 0.35)) : QBrush());
    }
    m_list->setFixedHeight((theme::line() + 8) * (names.size() > 6 ? 2 : 1) + 6);
}

} // namespace shadowpair::pages
