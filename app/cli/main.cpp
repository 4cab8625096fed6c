#include "app/cli/support/command_line.h"

#include <QCoreApplication>
#include <QStringList>

#include <cstdio>
#include <iostream>

#ifdef _WIN32
#include <io.h>
#include <windows.h>
#else
#include <unistd.h>
#endif

namespace {

/// Makes the console take UTF-8, and tells whether a person is watching standard error.
bool prepareTerminal() {
#ifdef _WIN32
    SetConsoleOutputCP(CP_UTF8);
    return _isatty(_fileno(stderr)) != 0;
#else
    return isatty(STDERR_FILENO) != 0;
#endif
}

} // namespace

int main(int argc, char** argv) {
    const QCoreApplication application(argc, argv);
    // On Windows argv is in the system's code page; Qt reads the Unicode command line.
    std::vector<std::string> arguments;
    for (const QString& argument : QCoreApplication::arguments().mid(1))
        arguments.push_back(argument.toStdString());
    return shadowpair::cli::runCommandLine(arguments, {std::cout, std::cerr, prepareTerminal()});
}
