#include "core/io/text/encoding.h"

#include <QStringDecoder>

#include <array>
#include <bit>

namespace shadowpair {
namespace {

/// `whole` is false where the bytes may stop in the middle of a character.
bool isUtf8(std::string_view bytes, bool whole) {
    const auto follows = [](char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80; };
    if (!whole) {
        for (int i = 0; i < 3 && !bytes.empty() && follows(bytes.back()); ++i)
            bytes.remove_suffix(1);
        if (!bytes.empty() && static_cast<unsigned char>(bytes.back()) >= 0xC2)
            bytes.remove_suffix(1);
    }
    return QByteArrayView(bytes.data(), std::ssize(bytes)).isValidUtf8();
}

/// Qt knows this code page only where it was built with ICU.
std::string fromWindows1252(std::string_view bytes) {
    constexpr std::u16string_view from128 = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
    QString text = QString::fromLatin1(bytes.data(), std::ssize(bytes));
    for (QChar& letter : text)
        if (letter.unicode() >= 0x80 && letter.unicode() < 0xA0)
            letter = from128[letter.unicode() - 0x80];
    return text.toStdString();
}

/// UTF-8 in which any byte that is not part of a character was read as Windows-1252.
struct MendedText {
    std::string text;
    std::int64_t wholeLetters = 0; ///< beyond ASCII
    std::int64_t strayBytes = 0;
};

MendedText mended(std::string_view bytes) {
    MendedText result;
    while (!bytes.empty()) {
        const int leadingOnes = std::countl_one(static_cast<unsigned char>(bytes.front()));
        const std::string_view letter = bytes.substr(0, static_cast<std::size_t>(std::max(leadingOnes, 1)));
        if (leadingOnes == 0 || isUtf8(letter, true)) {
            result.text += letter;
            result.wholeLetters += leadingOnes > 0 ? 1 : 0;
            bytes.remove_prefix(letter.size());
        } else {
            result.text += fromWindows1252(letter.substr(0, 1));
            ++result.strayBytes;
            bytes.remove_prefix(1);
        }
    }
    return result;
}

} // namespace

std::string_view encodingName(Encoding encoding) {
    constexpr std::array names{"UTF-8", "UTF-16LE", "UTF-16BE", "Windows-1252"};
    return names[static_cast<std::size_t>(encoding)];
}

std::size_t markLength(std::string_view bytes) {
    if (bytes.starts_with("\xEF\xBB\xBF"))
        return 3;
    return bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF") ? 2 : 0;
}

Encoding detectEncoding(std::string_view bytes) {
    if (markLength(bytes) == 3)
        return Encoding::Utf8;
    if (markLength(bytes) == 2)
        return bytes.front() == '\xFF' ? Encoding::Utf16Little : Encoding::Utf16Big;
    // Digits and separators have a zero byte in UTF-16, always on the same side.
    const std::string_view start = bytes.substr(0, 4096);
    std::array<std::size_t, 2> zeros{};
    for (std::size_t i = 0; i < start.size(); ++i)
        zeros[i % 2] += start[i] == 0 ? 1 : 0;
    for (const std::size_t side : {0U, 1U})
        if (zeros[side] * 10 > start.size() && zeros[side] > 4 * zeros[1 - side])
            return side == 1 ? Encoding::Utf16Little : Encoding::Utf16Big;
    return isUtf8(bytes, false) ? Encoding::Utf8 : Encoding::Windows1252;
}

std::string narrowToUtf8(std::string_view bytes) {
    if (isUtf8(bytes, true))
        return std::string(bytes);
    // Windows-1252 can pass for UTF-8 here and there, as in "É…", so the majority decides.
    MendedText mixed = mended(bytes);
    return mixed.wholeLetters >= mixed.strayBytes ? std::move(mixed.text) : fromWindows1252(bytes);
}

std::string toUtf8(std::string_view bytes) {
    const Encoding encoding = detectEncoding(bytes);
    const std::size_t mark = markLength(bytes);
    bytes.remove_prefix(mark);
    if (encoding != Encoding::Utf16Little && encoding != Encoding::Utf16Big)
        return mark > 0 ? mended(bytes).text : narrowToUtf8(bytes);
    QStringDecoder decoder(encoding == Encoding::Utf16Little ? QStringDecoder::Utf16LE : QStringDecoder::Utf16BE);
    return QString(decoder(QByteArrayView(bytes.data(), std::ssize(bytes)))).toStdString();
}

} // namespace shadowpair
