#include "core/io/text/encoding.h"

#include "core/controller/text.h"

#include <QStringDecoder>
#include <fmt/format.h>
#include <iconv.h>
#include <uchardet/uchardet.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <cstring>

namespace shadowpair {
namespace {

struct KnownEncoding {
    const char* name;
    const char* codePage; ///< the number of its Windows code page, by which iconv is asked for it
    const char* aliases;
};

constexpr std::array knownEncodings{KnownEncoding{"utf-8", "", "65001 cp65001"},
                                    KnownEncoding{"utf-16le", "", "utf16"},
                                    KnownEncoding{"utf-16be", "", ""},
                                    KnownEncoding{"windows-1250", "1250", ""},
                                    KnownEncoding{"windows-1251", "1251", ""},
                                    KnownEncoding{"windows-1252", "1252", "latin1 iso88591"},
                                    KnownEncoding{"windows-1253", "1253", ""},
                                    KnownEncoding{"windows-1254", "1254", ""},
                                    KnownEncoding{"windows-1255", "1255", ""},
                                    KnownEncoding{"windows-1256", "1256", ""},
                                    KnownEncoding{"windows-1257", "1257", ""},
                                    KnownEncoding{"windows-874", "874", "tis620"},
                                    KnownEncoding{"gbk", "936", "gb2312"},
                                    KnownEncoding{"gb18030", "", "54936 cp54936"},
                                    KnownEncoding{"big5", "950", ""},
                                    KnownEncoding{"shift_jis", "932", "sjis"},
                                    KnownEncoding{"euc-kr", "949", "uhc"},
                                    KnownEncoding{"koi8-r", "", "20866 cp20866"},
                                    KnownEncoding{"iso-8859-2", "", "latin2 28592 cp28592"},
                                    KnownEncoding{"iso-8859-15", "", "latin9 28605 cp28605"},
                                    KnownEncoding{"cp437", "437", "ibm437"},
                                    KnownEncoding{"cp850", "850", "ibm850"},
                                    KnownEncoding{"cp852", "852", "ibm852"},
                                    KnownEncoding{"cp866", "866", "ibm866"}};

const KnownEncoding* findEncoding(std::string_view spelling) {
    const auto bare = [](std::string_view text) { return lowerCase(joined(splitAtAny(text, "-_ "), "")); };
    const std::string wanted = bare(spelling);
    for (const KnownEncoding& known : knownEncodings) {
        const std::string numbered = *known.codePage == 0 ? "" : fmt::format("{0} cp{0} windows{0}", known.codePage);
        for (const std::string& alias : splitAtAny(fmt::format("{} {} {}", known.name, numbered, known.aliases), " "))
            if (bare(alias) == wanted)
                return &known;
    }
    return nullptr;
}

bool isHighByte(char byte) {
    return static_cast<unsigned char>(byte) >= 0x80;
}

bool isUtf8(std::string_view bytes) {
    return QByteArrayView(bytes.data(), std::ssize(bytes)).isValidUtf8();
}

/// Whether `test` is true of any run of bytes beyond ASCII.
template <typename Test>
bool anyHighRun(std::string_view bytes, Test test) {
    for (auto at = bytes.begin(); (at = std::find_if(at, bytes.end(), isHighByte)) != bytes.end();) {
        const auto end = std::find_if_not(at, bytes.end(), isHighByte);
        if (test(std::string_view(at, end)))
            return true;
        at = end;
    }
    return false;
}

/// Western words seldom have three accented letters in a row, and words in other scripts nearly always have.
bool isInOtherScript(std::string_view run) {
    return run.size() >= 3 && !isUtf8(run);
}

/// Returns an empty name if uchardet can't tell.
std::string nameByUchardet(std::string_view lines) {
    const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
    uchardet_handle_data(detector.get(), lines.data(), lines.size());
    uchardet_data_end(detector.get());
    const std::string name = lowerCase(uchardet_get_charset(detector.get()));
    const KnownEncoding* known = findEncoding(name);
    return known != nullptr ? known->name : name;
}

} // namespace

std::vector<std::string> encodingNames() {
    std::vector<std::string> names(knownEncodings.size());
    std::ranges::transform(knownEncodings, names.begin(), &KnownEncoding::name);
    return names;
}

std::string encodingNamed(std::string_view spelling) {
    if (const KnownEncoding* known = findEncoding(spelling))
        return known->name;
    throw InputError(
        fmt::format("{} is not a known encoding. Use one of {}.", inQuotes(spelling), joined(encodingNames(), ", ")));
}

bool isAscii(std::string_view bytes) {
    std::uint64_t all = 0;
    for (std::uint64_t word = 0; bytes.size() >= sizeof word; bytes.remove_prefix(sizeof word)) {
        std::memcpy(&word, bytes.data(), sizeof word);
        all |= word;
    }
    return (all & 0x8080'8080'8080'8080) == 0 && std::ranges::none_of(bytes, isHighByte);
}

std::string_view withoutMark(std::string_view bytes) {
    return bytes.substr(bytes.starts_with("\xEF\xBB\xBF") ? 3 : 0);
}

std::optional<Encoding> declaredEncoding(std::string_view start, const std::string& named, const std::string& file) {
    const Encoding::Basis basis = named.empty() ? Encoding::Basis::Found : Encoding::Basis::Named;
    if (withoutMark(start).size() < start.size())
        return Encoding{"utf-8", basis};
    if (start.starts_with("\xFF\xFE") || start.starts_with("\xFE\xFF"))
        return Encoding{start.front() == '\xFF' ? "utf-16le" : "utf-16be", basis};
    // One name serves all the files of a command, so that of UTF-16 applies only to those with its zero bytes.
    const Encoding chosen{named.empty() ? named : encodingNamed(named), basis};
    if (chosen.isUtf16())
        return start.find('\0') != std::string_view::npos ? std::optional(chosen) : std::nullopt;
    for (char digit = '0'; digit <= '9'; ++digit)
        if (start.substr(0, 1 << 16).find(std::string{'\0', digit, '\0'}) != std::string_view::npos)
            throw EncodingQuestion({file}, "The file seems to be utf-16le or utf-16be, without a byte-order mark.");
    return named.empty() ? std::nullopt : std::optional(chosen);
}

Encoding guessEncoding(std::string_view sample) {
    constexpr std::size_t enough = 1 << 16;
    if (isUtf8(sample))
        return {};
    std::string lines;
    while (!sample.empty() && lines.size() < enough) {
        const std::string_view line = sample.substr(0, std::min(sample.find('\n'), sample.size() - 1) + 1);
        lines += isAscii(line) ? "" : line;
        sample.remove_prefix(line.size());
    }
    const std::string guess = nameByUchardet(lines);
    const auto warningFor = [](const std::string& name) {
        return fmt::format("The file is not UTF-8, and is read as {}. If names look wrong, name its encoding with "
                           "--encoding, or save it as UTF-8.",
                           name);
    };
    if (!guess.empty() && anyHighRun(lines, isInOtherScript))
        return {guess, Encoding::Basis::Found, warningFor(guess)};
    // A few accents and symbols are too little for uchardet, which would read "m²" as "mē".
    Encoding western{"windows-1252", Encoding::Basis::Western};
    if (!guess.empty() && Decoder({guess}).decode(lines) != Decoder(western).decode(lines))
        western.warning = warningFor(western.name);
    return western;
}

Decoder::Decoder(Encoding encoding) : m_encoding(std::move(encoding)) {
    if (m_encoding.name == "utf-8")
        return;
    const KnownEncoding* known = findEncoding(m_encoding.name);
    const std::string name =
        known != nullptr && *known->codePage != 0 ? fmt::format("CP{}", known->codePage) : m_encoding.name;
    if (iconv_t opened = iconv_open("UTF-8", name.c_str()); std::bit_cast<std::intptr_t>(opened) != -1)
        m_iconv.reset(opened, iconv_close);
}

std::optional<std::string_view> Decoder::decode(std::string_view lines) {
    constexpr std::size_t mostRemembered = 4096;
    if (!m_iconv && m_encoding.name == std::string_view("utf-8") && isUtf8(lines))
        return lines;
    // Only the middle needs converting. A character that starts beyond ASCII may go on for three bytes within it.
    const auto first = std::ranges::find_if(lines, isHighByte);
    const auto last = std::find_if(lines.rbegin(), std::make_reverse_iterator(first), isHighByte).base();
    const std::string_view middle(first, std::ranges::next(last, 3, lines.end()));
    if (m_converted.size() > mostRemembered)
        m_converted.clear();
    auto known = m_converted.find(middle);
    if (known == m_converted.end())
        known = m_converted.emplace(middle, convert(std::string(middle))).first;
    const std::optional<std::string>& converted = known->second;
    if (!converted)
        return std::nullopt;
    const auto start = static_cast<std::size_t>(first - lines.begin());
    return m_text.assign(lines.substr(0, start)).append(*converted).append(lines.substr(start + middle.size()));
}

std::optional<std::string> Decoder::convert(std::string bytes) {
    const bool named = m_encoding.basis == Encoding::Basis::Named;
    if (m_encoding.name == "utf-8") {
        QStringDecoder decoder(QStringDecoder::Utf8, QStringDecoder::Flag::ConvertInitialBom);
        const QString text = decoder(QByteArrayView(bytes));
        return named || !decoder.hasError() ? std::optional(text.toStdString()) : std::nullopt;
    }
    // Any bytes pass for Windows-1252, so text in another encoding must be looked for.
    const auto isForeign = [](std::string_view run) { return isUtf8(run) || isInOtherScript(run); };
    if (!m_iconv || (m_encoding.basis == Encoding::Basis::Western && anyHighRun(bytes, isForeign)))
        return std::nullopt;
    std::string text(3 * bytes.size(), 0);
    char* from = bytes.data();
    char* to = text.data();
    std::size_t unread = bytes.size();
    std::size_t space = text.size();
    // EINVAL is a last character that is cut off, as in a line that is still being written.
    while (iconv(m_iconv.get(), &from, &unread, &to, &space) == static_cast<std::size_t>(-1) && errno != EINVAL) {
        if (!named || m_encoding.name != "windows-1252")
            return std::nullopt;
        to = std::ranges::copy(std::string_view("\uFFFD"), to).out;
        space -= 3;
        ++from;
        --unread;
    }
    iconv(m_iconv.get(), nullptr, nullptr, &to, &space); // some keep a letter back, in case an accent follows
    text.resize(text.size() - space);
    return text;
}

void Decoder::refuse(const Location& where) const {
    if (m_encoding.basis == Encoding::Basis::Named)
        throw EncodingQuestion(where, fmt::format("The file is not text in {}.", m_encoding.name));
    throw EncodingQuestion(where, "The file mixes encodings, or is in one that can't be told.");
}

std::string toUtf8(std::string_view bytes, const std::string& file, const std::string& named, Warnings& warnings) {
    const bool plain = isUtf8(bytes) && bytes.find('\0') == std::string_view::npos;
    if (plain)
        return std::string(withoutMark(bytes));
    const std::optional<Encoding> declared = declaredEncoding(bytes, named, file);
    const Encoding encoding = declared ? *declared : guessEncoding(bytes);
    if (encoding.isUtf16()) {
        QStringDecoder decoder(encoding.name.c_str());
        return QString(decoder(QByteArrayView(bytes.data(), std::ssize(bytes)))).toStdString();
    }
    if (!encoding.warning.empty())
        warnings.push_back(describe({file}, encoding.warning));
    Decoder decoder(encoding);
    const std::optional<std::string_view> text = decoder.decode(withoutMark(bytes));
    if (!text)
        decoder.refuse({file});
    return std::string(*text);
}

std::string toUtf8(std::string_view bytes) {
    Warnings ignored;
    try {
        return toUtf8(bytes, {}, {}, ignored);
    } catch (const EncodingQuestion&) {
        throw InputError("The file's encoding can't be told. Save it as UTF-8.");
    }
}

} // namespace shadowpair
