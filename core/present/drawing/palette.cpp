#include "core/present/drawing/palette.h"

#include <array>

namespace shadowpair {

const Palette& Palette::light() {
    static const Palette palette{.paper = 0xffffff,
                                 .text = 0x1b1f24,
                                 .mutedText = 0x59636e,
                                 .rule = 0xd5dae0,
                                 .accent = 0x0072b2,
                                 .good = 0x009e73,
                                 .caution = 0xf0b400,
                                 .alarm = 0xd02f1e,
                                 .whatIf = 0x8a4fc4};
    return palette;
}

const Palette& Palette::dark() {
    static const Palette palette{.paper = 0x1b1e23,
                                 .text = 0xe6e9ed,
                                 .mutedText = 0xb6bec8,
                                 .rule = 0x414750,
                                 .accent = 0x56b4e9,
                                 .good = 0x1fbf91,
                                 .caution = 0xf0c83c,
                                 .alarm = 0xff6b57,
                                 .whatIf = 0xc39bf0};
    return palette;
}

QColor Palette::tint(const QColor& colour, double share) const {
    const auto mix = [&](int from, int to) { return qRound(from + (to - from) * share); };
    return {mix(paper.red(), colour.red()), mix(paper.green(), colour.green()), mix(paper.blue(), colour.blue())};
}

QColor categoryColour(int index) {
    constexpr std::array<QRgb, 7> hues{0x56b4e9, 0xe69f00, 0x009e73, 0xcc79a7, 0x0072b2, 0xd55e00, 0xd9c82b};
    return {hues[static_cast<std::size_t>(index) % hues.size()]};
}

QColor textColourOn(const QColor& background) {
    const int brightness = 299 * background.red() + 587 * background.green() + 114 * background.blue();
    return brightness > 128'000 ? QColor(0x101317) : QColor(Qt::white);
}

QColor translucent(QColor colour, int alpha) {
    colour.setAlpha(alpha);
    return colour;
}

} // namespace shadowpair
