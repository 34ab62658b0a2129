#pragma once

#include <string>

namespace vort2d::app {

// From here on, a signal that asks the process to end is only noted, for the run to act on between
// steps. A closed pipe or a file size limit makes the write fail, and no longer ends the process.
void catch_signals();

// The number of the latest such signal, or zero.
int caught_signal();

// Such as "SIGTERM".
std::string signal_name(int number);

}  // namespace vort2d::app
