#include "ui/plots/pairing_shade.h"

#include "core/present/drawing/plots.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"

namespace shadowpair {
namespace {

QColor colourWhenOffIntent(int mvs) {
    return mvs == 0 ? laneKeyOf(LaneShade::Normal, theme::palette()).colour
                    : theme::tint(theme::caution(), (theme::isDark() ? 0.7 : 1) * (mvs == 1 ? 0.32 : 0.62));
}

/// Numbers the limits densely, so that those of a small controller don't share a hue.
int numberOfLimit(Label label, int mv, const Controller& model) {
    if (label.paired())
        return 2 * label.cv() + (label.side() == Side::Low ? 0 : 1);
    return 2 * (count(model.cvs) + mv) + (label.state() == MvState::AtLow ? 0 : 1);
}

} // namespace

PairingShade::PairingShade(std::span<const int> mvs, std::span<const Label> labels, const Controller& model) {
    // No two of the four corners that the limits of two CVs make have the same sum.
    constexpr std::array weights{0, 1, 2, 4, 3, 6, 5};
    std::vector<int> limits;
    for (int i = 0; i < count(mvs); ++i) {
        const Intent intent = intentOf(labels[i], mvs[i], model);
        m_hasIntent |= intent != Intent::None;
        m_offIntent += intent == Intent::NotIdeal ? 1 : 0;
        // Neighbouring vertices differ in one limit, which changes the sum. A swap of two pairs changes the parity.
        const int limit = numberOfLimit(labels[i], mvs[i], model);
        m_hue += weights[limit % count(weights)];
        m_deep ^= std::ranges::count_if(limits, [limit](int earlier) { return earlier > limit; }) % 2 == 1;
        limits.push_back(limit);
    }
}

QColor PairingShade::colour() const {
    return m_hasIntent ? colourWhenOffIntent(m_offIntent) : theme::tint(theme::category(m_hue), m_deep ? 0.48 : 0.26);
}

int countIntended(std::span<const int> mvs, const Controller& model) {
    return static_cast<int>(std::ranges::count_if(mvs, [&](int mv) { return !model.mvs[mv].ideal.empty(); }));
}

QString pairingLegendHtml(int intended) {
    if (intended == 0)
        return {};
    return legendKeyHtml(colourWhenOffIntent(0), "on design intent") +
           legendKeyHtml(colourWhenOffIntent(1), "one MV off it") +
           (intended > 1 ? legendKeyHtml(colourWhenOffIntent(2), intended == 2 ? "both" : "several") : QString());
}

} // namespace shadowpair
