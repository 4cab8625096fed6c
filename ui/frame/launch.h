#pragma once

#include <QStringList>

namespace shadowpair {

/// Runs the window as the command line asks, and returns the exit code: 1 for bad input, 2 for bad usage.
int launch(const QStringList& arguments);

} // namespace shadowpair
