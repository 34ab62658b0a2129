#include "solver/app/signals.hpp"

#include <array>
#include <atomic>
#include <csignal>
#include <utility>

namespace vort2d::app {
namespace {

constexpr std::array kStopSignals = {std::pair{SIGTERM, "SIGTERM"}, std::pair{SIGINT, "SIGINT"},
                                     std::pair{SIGUSR1, "SIGUSR1"}, std::pair{SIGUSR2, "SIGUSR2"},
                                     std::pair{SIGHUP, "SIGHUP"},   std::pair{SIGXCPU, "SIGXCPU"}};

// A handler can reach nothing but a global, and may run on any thread.
std::atomic<int> latest_signal{0};
static_assert(std::atomic<int>::is_always_lock_free);

void note_signal(int number) { latest_signal = number; }

void set_handler(int number, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  sigaction(number, &action, nullptr);
}

bool is_ignored(int number) {
  struct sigaction action {};
  sigaction(number, nullptr, &action);
  return action.sa_handler == SIG_IGN;
}

}  // namespace

void catch_signals() {
  for (const auto& [number, name] : kStopSignals) {
    const bool under_nohup = number == SIGHUP && is_ignored(number);
    if (!under_nohup) set_handler(number, note_signal);
  }
  set_handler(SIGPIPE, SIG_IGN);
  set_handler(SIGXFSZ, SIG_IGN);
}

int caught_signal() { return latest_signal; }

std::string signal_name(int number) {
  for (const auto& [known, name] : kStopSignals) {
    if (known == number) return name;
  }
  return "signal " + std::to_string(number);
}

}  // namespace vort2d::app
