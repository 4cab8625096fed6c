#pragma once

// Turns the bytes of a text file into UTF-8. The user or uchardet names the encoding, and iconv converts it.

#include "core/controller/diagnostic.h"

#include <string_view>

namespace shadowpair {

/// The bytes are not text in the encoding that was named or guessed. Ask the user to name it.
struct EncodingQuestion : InputError {
    using InputError::InputError;
};

/// The usual encodings, for a list to choose from. Any other that iconv knows may be named too.
std::vector<std::string> encodingNames();
/// The usual name for a spelling such as "Shift-JIS". Throws InputError if iconv lacks the encoding.
std::string encodingNamed(std::string_view spelling);

bool isUtf8(std::string_view bytes);
/// Whether the first line has a zero byte, as UTF-16 has. Later lines of plain text may be padded with them.
bool startsWithZeros(std::string_view bytes);
/// The bytes without the UTF-8 byte-order mark that they may start with.
std::string_view withoutMark(std::string_view bytes);

struct DecodedText {
    std::string text; ///< in UTF-8, without a byte-order mark
    std::string encoding = "utf-8";
    Warnings warnings; ///< has one warning if the encoding is a guess that may be wrong
};

/// Valid UTF-8 is kept as it is, whatever is `named`. `file` is only for messages. Throws EncodingQuestion.
DecodedText decodeText(std::string_view bytes, const std::string& file = {}, const std::string& named = {});

} // namespace shadowpair
