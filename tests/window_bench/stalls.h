#pragma once

// How long the window is ever kept from answering, while a large controller is opened and browsed.

#include <QStringList>

namespace shadowpair::bench {

/// Prints the longest turn of the event loop after each act, on Linux in its thread's processor time. With no files it
/// makes up a synthetic controller of the largest permitted size, and half an hour of its history. Returns the
/// program's exit code.
int timeStalls(QStringList files);

} // namespace shadowpair::bench
