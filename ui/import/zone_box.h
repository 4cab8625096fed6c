#pragma once

#include <QComboBox>

namespace shadowpair {

/// Offers every time zone by name, after a first item that stands for none.
class ZoneBox : public QComboBox {
public:
    explicit ZoneBox(const QString& none, const std::string& zone = {});

    /// Returns an empty name for the first item.
    std::string zone() const { return currentIndex() > 0 ? currentText().toStdString() : ""; }
    void setZone(const std::string& zone);
};

} // namespace shadowpair
