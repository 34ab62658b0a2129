// A stand-in for a simulation, whose every value is a known function of the step, and other things
// that the tests of the files share.
#pragma once

#include <gtest/gtest.h>
#include <sys/resource.h>

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "solver/output/file_system.hpp"
#include "solver/output/format.hpp"
#include "solver/output/run_directory.hpp"

namespace vort2d::output {

constexpr std::size_t kToyShells = 70;

// Rough, in [−1, 1), and different for every index.
double noise(std::size_t step, std::size_t row, std::size_t column);
convolution::Complex toy_mode(std::size_t step, std::size_t j, std::size_t column);
double toy_value(std::size_t step, config::Field field, std::size_t index);
physics::Progress toy_progress(std::size_t step);

// An 11 × 38 grid with every output on.
config::Deck toy_deck(const path& directory);

const Communicator& lone_process();

class ToyRun {
 public:
  explicit ToyRun(const config::Deck& deck, const Communicator& communicator = lone_process(),
                  const std::string& deck_text = "grid: {nx: 11}  # ω\n");

  void start();
  // Throws unless the checkpoint holds exactly what was saved.
  void resume();
  // Each step has a row of diagnostics, every second one spectra, every fourth a snapshot and
  // every tenth a checkpoint. Does not flush.
  void advance_to(std::size_t last_step);
  void snapshot();
  void checkpoint();
  // Starts or resumes, as the command does, and ends with a checkpoint.
  void run_to(std::size_t last_step);

  std::size_t step = 0;
  std::vector<std::string> warnings;
  config::Deck deck;
  physics::Domain domain;
  physics::SpectralField vorticity;
  RunDirectory files;

 private:
  void set_modes();
  void record();
};

// Gives each test an empty scratch directory, in which `run` does not exist yet.
class InScratch : public testing::Test {
 protected:
  InScratch();
  ~InScratch() override;

  path scratch, run;
  config::Deck deck;
};

// While it lasts, no file of this process grows beyond `bytes`: writes fail as on a full disk.
class FileSizeLimit {
 public:
  explicit FileSizeLimit(std::size_t bytes);
  FileSizeLimit(const FileSizeLimit&) = delete;
  FileSizeLimit& operator=(const FileSizeLimit&) = delete;
  ~FileSizeLimit();

 private:
  rlimit before_{};
};

std::string bytes_of(const path& file);
void put_bytes(const path& file, const std::string& bytes);
std::vector<double> values_of(const path& file, const std::string& dataset);
// A hash of every file under `directory`, hidden ones too, by relative name.
std::map<std::string, std::size_t> fingerprint(const path& directory);

// Whether `work` throws a message that holds `expected`: as a DeckError, or as anything else.
testing::AssertionResult refuses(const std::string& expected, FunctionRef<void()> work);
testing::AssertionResult fails(const std::string& expected, FunctionRef<void()> work);

}  // namespace vort2d::output
