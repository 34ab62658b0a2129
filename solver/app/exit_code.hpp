#pragma once

namespace vort2d::app {

// What the command tells the shell. Scripts depend on these numbers.
enum class ExitCode {
  kSuccess = 0,
  kFailure = 1,   // at run time: input, output or memory
  kBadInput = 2,  // in the deck or the command line; nothing was written
  kBlowUp = 3,
  kStopped = 75,  // EX_TEMPFAIL: a checkpoint was written, and the same command continues from it
};

}  // namespace vort2d::app
