#pragma once

#include "app/cli/support/command_line.h"
#include "core/history/progress.h"

#include <future>

namespace shadowpair::cli {

/// While it lives, shows the stage and percentage on one line of a terminal. It leaves the line empty.
class ProgressLine {
public:
    ProgressLine(const Console& console, int threads);
    ~ProgressLine();

    Progress& progress() { return m_progress; }

private:
    Progress m_progress;
    std::promise<void> m_finished;
    std::future<void> m_painter;
};

} // namespace shadowpair::cli
