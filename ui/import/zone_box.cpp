#include "ui/import/zone_box.h"

#include "ui/common/layouts.h"

#include <QTimeZone>

namespace shadowpair {

ZoneBox::ZoneBox(const QString& none, const std::string& zone) {
    named(this, "timeZone", "Time zone");
    setSizeAdjustPolicy(AdjustToMinimumContentsLengthWithIcon);
    setMinimumContentsLength(16);
    setMaxVisibleItems(20);
    addItem(none);
    for (const QByteArray& name : QTimeZone::availableTimeZoneIds())
        addItem(QString::fromUtf8(name));
    setZone(zone);
}

void ZoneBox::setZone(const std::string& zone) {
    const QString name = QString::fromStdString(zone);
    if (!name.isEmpty() && findText(name) < 0)
        addItem(name);
    setCurrentIndex(std::max(0, findText(name)));
}

} // namespace shadowpair
