#include "solver/app/environment.hpp"

#include <array>
#include <cstdlib>
#include <sstream>
#include <utility>

namespace vort2d::app {

std::optional<std::string> process_environment(const char* name) {
  const char* const value = std::getenv(name);
  if (value == nullptr) return std::nullopt;
  return value;
}

std::optional<std::int64_t> integer_variable(const Environment& environment, const char* name) {
  std::istringstream text(environment(name).value_or(""));
  std::int64_t value = 0;
  if (text >> value) return value;
  return std::nullopt;
}

Launch detect_launch(const Environment& environment, bool output_is_a_terminal) {
  const auto number = [&](const char* name) -> std::optional<int> {
    const auto value = integer_variable(environment, name);
    if (!value) return std::nullopt;
    return static_cast<int>(*value);
  };

  // These come before SLURM's, since mpirun may start its own daemons through srun.
  constexpr std::array kMpiLaunchers = {
      std::pair{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},  // Open MPI
      std::pair{"MV2_COMM_WORLD_RANK", "MV2_COMM_WORLD_SIZE"},    // MVAPICH
      std::pair{"PMI_RANK", "PMI_SIZE"},                          // MPICH and Intel MPI
  };
  for (const auto& [rank, size] : kMpiLaunchers) {
    if (const auto tasks = number(size)) return {true, number(rank).value_or(0), tasks};
  }
  // The shell of `srun --pty` inherits the variables of a step whose other tasks run nothing. An
  // srun within that shell passes SLURM_PTY_PORT on, but not the terminal.
  if (environment("SLURM_PTY_PORT") && output_is_a_terminal) return {};
  // Only srun sets this one. SLURM_NTASKS and SLURM_PROCID are set in a batch script too.
  if (const auto tasks = number("SLURM_STEP_NUM_TASKS")) {
    return {true, number("SLURM_PROCID").value_or(0), tasks};
  }
  for (const char* name : {"PMIX_RANK", "PALS_RANKID", "ALPS_APP_PE"}) {
    if (const auto rank = number(name)) return {true, *rank, std::nullopt};
  }
  return {};
}

}  // namespace vort2d::app
