#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

#include "solver/output/file_system.hpp"

namespace vort2d::output {

// One run's hold on a directory, through the file .vort2d.lock.
//
// On the holder's own host, a lock on that file or the holder's process id tells at once whether it
// lives. Locks may be missing or may not reach other hosts, so the holder also keeps changing the
// file, and a claim that stays silent for five beats is taken over.
class Claim {
 public:
  // Throws DeckError if a live run holds the directory.
  explicit Claim(const path& directory, std::chrono::milliseconds beat = std::chrono::seconds(1));
  Claim(const Claim&) = delete;
  Claim& operator=(const Claim&) = delete;
  ~Claim();

  // Throws if another run has taken over, as it may while this process is suspended.
  void confirm() const;

 private:
  void keep_beating(std::chrono::milliseconds beat);

  path file_;
  Descriptor descriptor_;
  std::string record_;
  std::mutex mutex_;
  std::condition_variable released_;
  bool is_released_ = false;
  std::thread heart_;
};

}  // namespace vort2d::output
