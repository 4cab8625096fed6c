#include "ui/pages/model/tabs.h"

#include "core/present/explore/health_words.h"
#include "ui/common/sorted_table.h"
#include "ui/pages/matrix_views.h"
#include "ui/pages/variables/variable_cells.h"
#include "ui/plots/heatmap.h"

#include <fmt/format.h>

namespace shadowpair::pages {
namespace {

/// The relative gain array of the active set at the cursor, beside our pairing.
class RelativeGainView : public Page {
public:
    explicit RelativeGainView(Study& study) : Page(study) {
        setBody(down({{across({{m_heatmap, 1}, {m_pairs, 1}}), 1}, m_words}));
    }

private:
    std::optional<MissingInput> missingInput() const override { return missingMatrices(); }

    void present(Study::Changes changes) override {
        if (!changes.testAnyFlags(Study::Content | Study::Cursor))
            return;
        const Snapshot& now = timeCursor().shownSnapshot();
        const Pairing& pairing = now.explanation.pairing;
        HeatmapData gains = heatmapOf(MatrixKind::Inverse, now, Shading::Whole);
        gains.shades = gains.values = relativeGains(now.controller, now.explanation);
        gains.decimals = 2;
        gains.scale = {};
        const present::Table table = relativeGainTable(now);
        std::vector<CellRow> rows;
        for (const MatrixCell pair : gains.outlined) {
            gains.marked.push_back({rowNearestToOne(gains.values, pair.column), pair.column});
            rows.emplace_back(windowRow(table.rows[pair.column]))[1] = labelCell(now, pairing.mvs[pair.row]);
            fadeIfStale(timeCursor(), rows.back());
        }
        m_heatmap->setData(std::move(gains));
        m_pairs->setCells(windowHeadings(table.headings), std::move(rows));
        m_pairs->fitColumns({1});
        setTypeset(m_words,
                   qt(fmt::format("Outlined: our pairs, which follow the costs. Corner mark: the relative gain "
                                  "nearest 1, which follows the gains alone, so the two can differ. At 0, the MV "
                                  "reaches its CV only through the other loops. "
                                  "The scaled condition number of G_A is {}.",
                                  formatNumber(now.explanation.condition, 3))));
    }

    Heatmap* m_heatmap = new Heatmap("relativeGains", "Relative gain array");
    SortedTable* m_pairs = new SortedTable("pairGains", "Relative gains of the pairs");
    QLabel* m_words = plainLabel({}, LabelStyle::Muted);
};

} // namespace

Page* makeRelativeGainView(Study& study) {
    return new RelativeGainView(study);
}

} // namespace shadowpair::pages
