#pragma once

#include "core/analysis/cost_map.h"
#include "ui/pages/page.h"

class QComboBox;

namespace shadowpair {

class CellTable;
class ConePlot;
class Notice;
class RegionPlot;
class TableView;

/// The feasible region of two MVs' moves, beside the map of their costs.
class GeometryPage : public Page {
    Q_OBJECT

public:
    explicit GeometryPage(Study& study);

private:
    std::optional<MissingInput> missingInput() const override;
    void present(Study::Changes changes) override;
    void chooseMvs(Study::Changes changes);
    Others others() const;
    /// Starts on a new map, unless only the two costs have changed since the last.
    void mapCosts();
    void remapInView();
    void describeRegion();
    void describeCosts(const CostPatch* hovered);
    void showCautions();
    void dragLimit(const RegionLine& line, double offset, double resolution);

    std::array<QComboBox*, 2> m_mvBoxes;
    QComboBox* m_others;
    RegionPlot* m_regionPlot;
    ConePlot* m_conePlot;
    QLabel* m_summary;
    Notice* m_cautions;
    CellTable* m_vertices;
    TableView* m_vertexView;
    QStringList m_mvNames;
    std::array<int, 2> m_mvs{};
    bool m_keepsFitting = true; ///< until the user zooms, pans or drags
    Region m_region;
    QString m_regionWords;
    Warnings m_regionWarnings;
    int m_gesture = 0;

    /// What a cost map depends on.
    struct MapInputs {
        Controller controller; ///< with the two costs at 0
        std::array<int, 2> mvs{};
        std::array<double, 4> window{};

        bool operator==(const MapInputs&) const = default;
    };
    MapInputs m_mapped;
    CostWindow m_window;
    Job m_mapping;
};

} // namespace shadowpair
