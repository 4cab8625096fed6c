#pragma once

#include "ui/plots/time_view.h"

namespace shadowpair {

/// A lane of give-ups, then a lane for each MV, amber where it is abnormal. Under a what-if, each lane has a twin.
class Lanes : public TimeView {
    Q_OBJECT

public:
    explicit Lanes(Study& study);

    int laneHeight() const;
    /// Returns the y of an MV's first lane.
    int topOf(int mv) const;
    Figure figure() override;

protected:
    void refresh(Study::Changes changes) override;
    void paintData(const Canvas& canvas) override;
    void paintOver(const Canvas& canvas) override;
    QString tipAt(QPoint point, int interval) const override;
    void mousePressEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    struct Lane {
        std::optional<int> mv; ///< none for the give-ups
        const Run* run = nullptr;
        bool whatIf = false;
    };

    std::vector<Lane> lanes() const;
    std::optional<Lane> laneAt(int y) const;
};

/// Says what the lanes' colours mean, leaving out those that can't occur in a history with this tally.
QString laneLegendHtml(const Controller& model, const Tally& whole);

} // namespace shadowpair
