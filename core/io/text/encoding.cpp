#include "core/io/text/encoding.h"

#include "core/controller/text.h"

#include <QRegularExpression>
#include <fmt/format.h>
#include <iconv.h>
#include <uchardet/uchardet.h>

#include <algorithm>
#include <bit>
#include <cerrno>
#include <map>
#include <memory>

namespace shadowpair {
namespace {

/// Reduces "Windows-1251" and "CP1251" alike to "1251".
std::string bareEncodingName(std::string_view name) {
    static const QRegularExpression filler("^cp|^windows|[-_ ]");
    return QString::fromStdString(lowerCase(name)).remove(filler).toStdString();
}

/// Returns null if iconv lacks the encoding. Files from Windows are in its extended forms of the national standards.
std::shared_ptr<void> converterFrom(const std::string& encoding) {
    static const std::map<std::string, std::string> windowsMeanings{
        {"shiftjis", "CP932"},    {"sjis", "CP932"},        {"euckr", "CP949"},      {"gb2312", "GBK"},
        {"tis620", "CP874"},      {"latin1", "CP1252"},     {"iso88591", "CP1252"},  {"65001", "UTF-8"},
        {"54936", "GB18030"},     {"20866", "KOI8-R"},      {"28592", "ISO-8859-2"}, {"28605", "ISO-8859-15"},
        {"latin2", "ISO-8859-2"}, {"latin9", "ISO-8859-15"}};
    const std::string bare = bareEncodingName(encoding);
    const std::string name = windowsMeanings.contains(bare) ? windowsMeanings.at(bare)
                             : parseNumber(bare)            ? "CP" + bare
                                                            : encoding;
    if (name.empty()) // iconv would take that for the locale's encoding
        return nullptr;
    iconv_t opened = iconv_open("UTF-8", name.c_str());
    return std::bit_cast<std::intptr_t>(opened) == -1 ? nullptr : std::shared_ptr<void>(opened, iconv_close);
}

DecodedText guessEncoding(std::string_view bytes) {
    const auto isHigh = [](char byte) { return static_cast<unsigned char>(byte) >= 0x80; };
    const std::ptrdiff_t first = std::ranges::find_if(bytes, isHigh) - bytes.begin();
    const std::string_view sample = bytes.substr(std::max<std::ptrdiff_t>(first - 100, 0), 1 << 16);
    const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
    uchardet_handle_data(detector.get(), sample.data(), sample.size());
    uchardet_data_end(detector.get());
    const std::string detected = lowerCase(uchardet_get_charset(detector.get()));
    // uchardet has one name for all simplified Chinese. Windows saves it as GBK, which every system can convert.
    const std::string guess = detected == "gb18030" ? "gbk" : detected;
    if (guess.starts_with("utf"))
        return {.encoding = guess};
    // Accents and symbols that stand alone or in pairs are too little for uchardet, which would read "m²" as "mē".
    // Such text is Windows-1252, unless a part of it is UTF-8.
    std::string encoding = "windows-1252";
    bool scant = true;
    for (auto at = bytes.begin(); scant && (at = std::find_if(at, bytes.end(), isHigh)) != bytes.end();) {
        const std::string_view run(at, std::find_if_not(at, bytes.end(), isHigh));
        scant = run.size() < 3 || isUtf8(run);
        encoding = !scant ? guess : isUtf8(run) ? "utf-8" : encoding;
        at += std::ssize(run);
    }
    if (scant && (guess == encoding || !guess.starts_with("windows")))
        return {.encoding = encoding};
    return {.encoding = encoding,
            .warnings = {fmt::format("The file is not UTF-8, and is read as {}. If names look wrong, name its encoding "
                                     "with --encoding, or save it as UTF-8.",
                                     encoding)}};
}

} // namespace

std::vector<std::string> encodingNames() {
    return splitAtAny("utf-8 utf-16le utf-16be windows-1250 windows-1251 windows-1252 windows-1253 windows-1254 "
                      "windows-1255 windows-1256 windows-1257 windows-874 gbk gb18030 big5 shift_jis euc-kr koi8-r "
                      "iso-8859-2 iso-8859-15 cp437 cp850 cp852 cp866",
                      " ");
}

std::string encodingNamed(std::string_view spelling) {
    const std::vector<std::string> names = encodingNames();
    const auto usual = std::ranges::find(names, bareEncodingName(spelling), bareEncodingName);
    std::string name = usual != names.end() ? *usual : lowerCase(spelling);
    if (!converterFrom(name))
        throw InputError(
            fmt::format("{} is not a known encoding. Usual ones are {}.", inQuotes(spelling), joined(names, ", ")));
    return name;
}

bool isUtf8(std::string_view bytes) {
    return QByteArrayView(bytes.data(), std::ssize(bytes)).isValidUtf8();
}

bool startsWithZeros(std::string_view bytes) {
    return bytes.substr(0, bytes.find_first_of("\r\n", 2)).find('\0') != std::string_view::npos;
}

std::string_view withoutMark(std::string_view bytes) {
    return bytes.substr(bytes.starts_with("\xEF\xBB\xBF") ? 3 : 0);
}

DecodedText decodeText(std::string_view bytes, const std::string& file, const std::string& named) {
    if (isUtf8(bytes) && !startsWithZeros(bytes))
        return {std::string(withoutMark(bytes))};
    const bool marked = bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF");
    DecodedText decoded = named.empty() || marked ? guessEncoding(bytes) : DecodedText{{}, encodingNamed(named)};
    const std::shared_ptr<void> converter = converterFrom(decoded.encoding);
    std::string& text = decoded.text;
    std::string piece(1 << 16, 0);
    char* from = const_cast<char*>(bytes.data()); // NOLINT(*-const-cast): iconv only reads through it
    std::size_t unread = bytes.size();
    int error = converter ? E2BIG : EILSEQ;
    text.reserve(bytes.size() + bytes.size() / 16);
    while (error == E2BIG) {
        char* to = piece.data();
        std::size_t space = piece.size();
        error = iconv(converter.get(), &from, &unread, &to, &space) == static_cast<std::size_t>(-1) ? errno : 0;
        if (error == 0) // some encodings keep a letter back, in case an accent follows
            iconv(converter.get(), nullptr, nullptr, &to, &space);
        text.append(piece.data(), to);
    }
    // A last character that is cut off, as in a line that is still being written, is no error.
    if (error == EILSEQ || startsWithZeros(text) || !isUtf8(text))
        throw EncodingQuestion({file, error == EILSEQ ? std::ranges::count(text, '\n') + 1 : 0},
                               fmt::format("This is not text in {}. Name the file's encoding with --encoding, or save "
                                           "it as UTF-8.",
                                           named.empty() ? "an encoding that can be told" : decoded.encoding));
    text.erase(0, text.size() - withoutMark(text).size());
    return decoded;
}

} // namespace shadowpair
