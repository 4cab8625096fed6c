#pragma once

#include "core/io/study/training_plants.h"
#include "ui/plots/figure.h"
#include "ui/study/study_view.h"

namespace shadowpair::console {

/// A plant's flowsheet, with each variable's state at the cursor. A click, or ↑ and ↓, select a variable.
class FlowsheetView : public StudyView, public Exportable {
    Q_OBJECT

public:
    explicit FlowsheetView(Study& study);

    /// The flowsheet must have the study's variables, or be empty.
    void setFlowsheet(Flowsheet sheet);
    QRectF boxOf(VariableRef variable) const;
    Figure figure() override;

protected:
    void refresh(Study::Changes) override { update(); }
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    /// Returns the part of the widget that the sheet fills, above the legend.
    QRectF sheetBox() const;
    QPointF pixelOf(Flowsheet::Spot spot) const;
    /// Row 0 is the panel's title.
    QRectF rowBox(const Flowsheet::Panel& panel, int row) const;
    std::optional<VariableRef> variableAt(QPointF point) const;
    void paintPipe(QPainter& painter, const Flowsheet::Pipe& pipe) const;
    void paintEquipment(QPainter& painter, const Flowsheet::Equipment& item) const;
    void paintPanel(QPainter& painter, const Flowsheet::Panel& panel) const;
    void paintReading(QPainter& painter, const Flowsheet::Reading& reading, const QRectF& box) const;
    void paintSelection(QPainter& painter) const;
    void paintLegend(QPainter& painter) const;

    Flowsheet m_sheet;
    std::vector<VariableRef> m_variables; ///< panel by panel
};

} // namespace shadowpair::console
