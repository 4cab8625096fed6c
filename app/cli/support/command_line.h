#pragma once

#include <iosfwd>
#include <string>
#include <vector>

namespace shadowpair::cli {

struct Console {
    std::ostream& out;
    std::ostream& err;
    bool showsProgress = false;
    bool printsJson = false; ///< A command whose JSON can be large leaves it out unless this is set.
};

/// The arguments are UTF-8, without the program's name. Returns 0 for an answer, 1 for bad input, 2 for bad usage.
int runCommandLine(const std::vector<std::string>& arguments, const Console& console);

} // namespace shadowpair::cli
