#include "tests/solver/output/toy_run.hpp"

#include <unistd.h>

#include <csignal>
#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <stdexcept>

namespace vort2d::output {
namespace {

testing::AssertionResult throws(bool deck_error, const std::string& expected,
                                FunctionRef<void()> work) {
  try {
    work();
  } catch (const std::runtime_error& error) {
    const bool is_deck_error = dynamic_cast<const config::DeckError*>(&error) != nullptr;
    const std::string message = error.what();
    return testing::AssertionResult(is_deck_error == deck_error &&
                                    message.find(expected) != std::string::npos)
           << (is_deck_error ? "refused: " : "failed: ") << message;
  }
  return testing::AssertionFailure() << "nothing was thrown";
}

void require_saved(bool is_as_saved) {
  if (!is_as_saved) throw std::logic_error("the checkpoint does not hold what was saved");
}

}  // namespace

double noise(std::size_t step, std::size_t row, std::size_t column) {
  std::uint64_t bits = (step << 48) + (row << 32) + column + 1;
  for (int round = 0; round < 3; ++round) bits = (bits ^ (bits >> 29)) * 0x9E3779B97F4A7C15;
  return static_cast<double>(bits >> 11) * 0x1p-52 - 1;
}

convolution::Complex toy_mode(std::size_t step, std::size_t j, std::size_t column) {
  return {noise(step, j, 2 * column), noise(step, j, 2 * column + 1)};
}

double toy_value(std::size_t step, config::Field field, std::size_t index) {
  return noise(step, static_cast<std::size_t>(field), index);
}

physics::Progress toy_progress(std::size_t step) {
  const auto n = static_cast<double>(step);
  return {n / 8, step, n + 0.1, {n + 0.2, n + 0.3, n + 0.4, n + 0.5}};
}

config::Deck toy_deck(const path& directory) {
  config::Deck deck;
  deck.grid = {11, 38, 2.75, 19};
  deck.time.end = 5;
  deck.output = {directory, {0.125}, {0.25}, {0.5, {config::Field::kVorticity}}, {}};
  return deck;
}

const Communicator& lone_process() {
  static const Communicator kAlone;
  return kAlone;
}

ToyRun::ToyRun(const config::Deck& run_deck, const Communicator& communicator,
               const std::string& deck_text)
    : deck(run_deck),
      domain(deck.grid, config::Engine::kAuto, 1, communicator),
      vorticity(domain),
      files(deck, deck_text, communicator,
            [this](const std::string& message) { warnings.push_back(message); }) {}

void ToyRun::set_modes() {
  const physics::Range lines = domain.tiling().own_lines();
  std::vector<convolution::Complex> line(2 * domain.tiling().mx() - 1);
  for (std::size_t j = lines.first; j < lines.last; ++j) {
    for (std::size_t n = 0; n < line.size(); ++n) line[n] = toy_mode(step, j, n);
    vorticity.set_line(j, line);
  }
}

void ToyRun::start() {
  set_modes();
  files.start(vorticity, toy_progress(0));
}

void ToyRun::resume() {
  files.resume([&](const physics::StoredModes& modes, const physics::Progress& progress) {
    step = progress.step;
    const auto numbers = [](const physics::Progress& p) {
      const physics::Budget& b = p.budget;
      return std::vector{p.time,
                         p.dt,
                         b.energy_injected,
                         b.energy_dissipated,
                         b.enstrophy_injected,
                         b.enstrophy_dissipated};
    };
    require_saved(numbers(progress) == numbers(toy_progress(step)));
    require_saved(modes.mx == domain.tiling().mx() && modes.my == domain.tiling().my());
    std::vector<convolution::Complex> line(2 * modes.mx - 1);
    for (std::size_t j = 0; j < modes.my; ++j) {
      modes.read(j, line);
      for (std::size_t n = 0; n < line.size(); ++n) require_saved(line[n] == toy_mode(step, j, n));
    }
  });
}

void ToyRun::record() {
  const physics::Progress progress = toy_progress(step);
  const auto n = static_cast<double>(step);
  const Written& written = files.written();
  if (written.diagnostics.last_time != progress.time) {
    files.append_diagnostics(progress, {n + 1, n + 2, n + 3, n + 4, n + 5});
  }
  if (step % 2 == 0 && written.spectra.last_time != progress.time) {
    const auto shells = [&](std::size_t column) {
      std::vector<double> values(kToyShells);
      for (std::size_t k = 0; k < kToyShells; ++k) {
        values[k] = column == 0 ? static_cast<double>(k) : noise(step, column, k);
      }
      return values;
    };
    files.append_spectra(progress.time, {shells(0), shells(1), shells(2), shells(3), shells(4),
                                         shells(5), shells(6), shells(7), shells(8)});
  }
  if (step % 4 == 0 && deck.output.snapshots.every &&
      written.snapshots.last_time != progress.time) {
    snapshot();
  }
}

void ToyRun::snapshot() {
  const physics::Range rows = domain.own_rows();
  std::vector<double> values(rows.size() * deck.grid.nx);
  files.write_snapshot(toy_progress(step), [&](config::Field field) {
    for (std::size_t n = 0; n < values.size(); ++n) {
      values[n] = toy_value(step, field, rows.first * deck.grid.nx + n);
    }
    return physics::GridRows{rows, values};
  });
}

void ToyRun::checkpoint() {
  set_modes();
  files.write_checkpoint(vorticity, toy_progress(step));
}

void ToyRun::advance_to(std::size_t last_step) {
  record();
  while (step < last_step) {
    ++step;
    record();
    if (step % 10 == 0) checkpoint();
  }
}

void ToyRun::run_to(std::size_t last_step) {
  if (inspect(deck.output.directory, domain.communicator()).has_checkpoint) {
    resume();
  } else {
    start();
  }
  advance_to(last_step);
  if (step % 10 != 0) checkpoint();
}

InScratch::InScratch() {
  // On a disk, waiting for fsync would take most of the tests' time.
  const path base =
      access("/dev/shm", W_OK) == 0 ? "/dev/shm" : std::filesystem::temp_directory_path();
  std::string name = base / "vort2d-output-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) check_system_call(-1);
  scratch = name;
  run = scratch / "run";
  deck = toy_deck(run);
}

InScratch::~InScratch() { std::filesystem::remove_all(scratch); }

FileSizeLimit::FileSizeLimit(std::size_t bytes) {
  std::signal(SIGXFSZ, SIG_IGN);
  getrlimit(RLIMIT_FSIZE, &before_);
  const rlimit limit{bytes, before_.rlim_max};
  setrlimit(RLIMIT_FSIZE, &limit);
}

FileSizeLimit::~FileSizeLimit() { setrlimit(RLIMIT_FSIZE, &before_); }

std::string bytes_of(const path& file) { return read_text(file, SIZE_MAX); }

void put_bytes(const path& file, const std::string& bytes) {
  std::filesystem::create_directories(file.parent_path());
  std::ofstream(file, std::ios::binary) << bytes;
}

std::vector<double> values_of(const path& file, const std::string& dataset) {
  return hdf5::File::read(file).dataset(dataset).read_all();
}

std::map<std::string, std::size_t> fingerprint(const path& directory) {
  std::map<std::string, std::size_t> hashes;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(directory)) {
    if (entry.is_directory()) continue;
    hashes[entry.path().lexically_relative(directory)] =
        std::hash<std::string>()(bytes_of(entry.path()));
  }
  return hashes;
}

testing::AssertionResult refuses(const std::string& expected, FunctionRef<void()> work) {
  return throws(true, expected, work);
}

testing::AssertionResult fails(const std::string& expected, FunctionRef<void()> work) {
  return throws(false, expected, work);
}

}  // namespace vort2d::output
