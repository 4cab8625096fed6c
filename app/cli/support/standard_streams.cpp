#include "app/cli/support/standard_streams.h"

#include <QStringDecoder>

#include <array>
#include <cstdio>
#include <iostream>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <windows.h>
#else
#include <termios.h>
#include <unistd.h>
#endif

namespace shadowpair::cli {

#ifdef _WIN32

/// Writes UTF-16. Setting the console's code page instead would outlast the program.
class StandardStreams::Console : public std::streambuf {
public:
    /// Returns null if the file is not a console.
    static std::unique_ptr<Console> takeOver(std::ostream& stream, std::FILE* file, DWORD device) {
        _setmode(_fileno(file), _O_BINARY);
        const HANDLE handle = GetStdHandle(device);
        DWORD mode = 0;
        return GetConsoleMode(handle, &mode) != 0 ? std::make_unique<Console>(stream, handle) : nullptr;
    }

    Console(std::ostream& stream, HANDLE handle) : m_stream(stream), m_former(stream.rdbuf(this)), m_handle(handle) {}
    ~Console() override { m_stream.rdbuf(m_former); }

protected:
    std::streamsize xsputn(const char* bytes, std::streamsize count) override {
        const QString text = m_decoder(QByteArrayView(bytes, count));
        DWORD written = 0;
        for (qsizetype done = 0; done < text.size(); done += written)
            if (WriteConsoleW(m_handle, text.utf16() + done, DWORD(text.size() - done), &written, nullptr) == 0)
                return 0;
        return count;
    }

    int_type overflow(int_type next) override {
        const char byte = traits_type::to_char_type(next);
        return next == traits_type::eof() || xsputn(&byte, 1) == 1 ? traits_type::not_eof(next) : traits_type::eof();
    }

private:
    std::ostream& m_stream;
    std::streambuf* m_former;
    HANDLE m_handle;
    QStringDecoder m_decoder{QStringDecoder::Utf8}; // it keeps a letter that is split between two writes
};

StandardStreams::StandardStreams()
    : m_out(Console::takeOver(std::cout, stdout, STD_OUTPUT_HANDLE)),
      m_error(Console::takeOver(std::cerr, stderr, STD_ERROR_HANDLE)),
      m_watched(m_error != nullptr) {}

std::optional<std::string> askForSecret(const std::string& prompt) {
    const HANDLE input = GetStdHandle(STD_INPUT_HANDLE);
    DWORD mode = 0;
    if (GetConsoleMode(input, &mode) == 0 || SetConsoleMode(input, ENABLE_LINE_INPUT | ENABLE_PROCESSED_INPUT) == 0)
        return {};
    std::cerr << prompt << std::flush;
    std::array<wchar_t, 1024> typed{};
    DWORD length = 0;
    ReadConsoleW(input, typed.data(), DWORD(typed.size()), &length, nullptr);
    SetConsoleMode(input, mode);
    std::cerr << '\n';
    return QString::fromWCharArray(typed.data(), length).remove('\r').remove('\n').toStdString();
}

#else

class StandardStreams::Console {};

StandardStreams::StandardStreams() : m_watched(isatty(STDERR_FILENO) != 0) {}

std::optional<std::string> askForSecret(const std::string& prompt) {
    termios usual{};
    if (tcgetattr(STDIN_FILENO, &usual) != 0)
        return {};
    termios silent = usual;
    silent.c_lflag &= ~static_cast<tcflag_t>(ECHO);
    tcsetattr(STDIN_FILENO, TCSAFLUSH, &silent);
    std::cerr << prompt << std::flush;
    std::string typed;
    std::getline(std::cin, typed);
    tcsetattr(STDIN_FILENO, TCSANOW, &usual);
    std::cerr << '\n';
    return typed;
}

#endif

StandardStreams::~StandardStreams() = default;

} // namespace shadowpair::cli
