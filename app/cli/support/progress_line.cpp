#include "app/cli/support/progress_line.h"

#include <fmt/format.h>

#include <ostream>

namespace shadowpair::cli {

ProgressLine::ProgressLine(const Console& console, int threads) : m_progress(threads) {
    if (!console.showsProgress)
        return;
    m_painter = std::async(std::launch::async, [this, &err = console.err, finished = m_finished.get_future()] {
        const auto show = [&](const std::string& words) { err << fmt::format("\r{:<40}\r", words) << std::flush; };
        while (finished.wait_for(std::chrono::milliseconds(200)) == std::future_status::timeout)
            show(fmt::format("{} {:.0f}%", m_progress.stage(), 100 * m_progress.fraction()));
        show("");
    });
}

ProgressLine::~ProgressLine() {
    m_finished.set_value();
}

} // namespace shadowpair::cli
