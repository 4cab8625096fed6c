#pragma once

#include <QStringList>

#include <functional>

namespace shadowpair::bench {

/// What one run took. What a system can't tell is NaN.
struct Cost {
    double seconds = 0;
    double cpuSeconds = 0;
    double peakMegabytes = 0; ///< resident, with mapped pages
};

/// Of work in this process, and so without its memory.
Cost measureWork(const std::function<void()>& work);

/// Of another program; throws if it fails. The system keeps one peak for all of a process's children, so each is
/// started by a new copy of this program, which is given `watchFlag` and the command, and must call `watchProgram`.
Cost measureProgram(const QStringList& command);
inline constexpr const char* watchFlag = "--watch";
void watchProgram(const QStringList& command);

} // namespace shadowpair::bench
