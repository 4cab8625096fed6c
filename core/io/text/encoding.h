#pragma once

// From the bytes of a text file to UTF-8. A byte-order mark or the user names the encoding, or else uchardet does.

#include "core/controller/diagnostic.h"

#include <map>
#include <memory>
#include <optional>
#include <string_view>

namespace shadowpair {

/// The bytes are not text in the encoding that was named, or nothing tells which they are in. Ask, and name it.
class EncodingQuestion : public InputError {
public:
    EncodingQuestion(Location where, const std::string& trouble)
        : InputError(std::move(where), trouble + " Name its encoding with --encoding, or save it as UTF-8.") {}
};

/// The encodings that a user can name, for a list to choose from.
std::vector<std::string> encodingNames();
/// The usual name for a spelling such as "CP1251" or "GB2312". Throws InputError if it is not known.
std::string encodingNamed(std::string_view spelling);

struct Encoding {
    enum class Basis : std::uint8_t {
        Named,   ///< by the user
        Found,   ///< from a byte-order mark, from valid UTF-8, or by uchardet
        Western, ///< Windows-1252 is assumed, since there are only scattered accents and symbols
    };

    std::string name = "utf-8";
    Basis basis = Basis::Found;
    std::string warning; ///< for the user, if the choice may be wrong

    bool isUtf16() const { return name.starts_with("utf-16"); }
};

bool isAscii(std::string_view bytes);
/// The bytes without the UTF-8 byte-order mark that they may start with.
std::string_view withoutMark(std::string_view bytes);

/// The encoding that a byte-order mark or else `named` gives to a file with this start, if either does. Throws
/// EncodingQuestion for UTF-16 that has neither.
std::optional<Encoding> declaredEncoding(std::string_view start, const std::string& named, const std::string& file);
/// The encoding of a sample that ends with a whole character.
Encoding guessEncoding(std::string_view sample);

/// Converts one file's text to UTF-8, on one thread.
class Decoder {
public:
    explicit Decoder(Encoding encoding);

    /// Converts whole lines of an encoding other than UTF-16. Returns nothing if they are not text in it. If the user
    /// named UTF-8 or Windows-1252, as a file that mixes the two needs, a byte that doesn't fit becomes U+FFFD.
    /// The text is valid until the next call, while `lines` is.
    std::optional<std::string_view> decode(std::string_view lines);
    /// Throws the EncodingQuestion for a line that `decode` refused.
    [[noreturn]] void refuse(const Location& where) const;

private:
    std::optional<std::string> convert(std::string bytes);

    Encoding m_encoding;
    std::shared_ptr<void> m_iconv; ///< null if the system lacks the encoding
    /// A long history repeats a few units and states in every line, and iconv is slow to call.
    std::map<std::string, std::optional<std::string>, std::less<>> m_converted;
    std::string m_text;
};

/// Converts a whole file, and drops its byte-order mark. `named` is not needed for UTF-8, and so is ignored for it.
std::string toUtf8(std::string_view bytes, const std::string& file, const std::string& named, Warnings& warnings);
/// Converts one of our own files, for which no encoding can be named.
std::string toUtf8(std::string_view bytes);

} // namespace shadowpair
