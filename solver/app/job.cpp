#include "solver/app/job.hpp"

#include <string>

#include "config/deck.hpp"

#ifdef VORT2D_HAS_MPI
#include <sched.h>

#include <algorithm>
#include <chrono>
#include <thread>
#include <vector>

#include "convolution/parallel/mpi_communicator.hpp"
#endif

namespace vort2d::app {

#ifdef VORT2D_HAS_MPI

namespace {

Neighbours count_neighbours() {
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  int ranks = 1;
  MPI_Comm_size(node, &ranks);

  cpu_set_t own{};
  sched_getaffinity(0, sizeof own, &own);
  std::vector<cpu_set_t> masks(ranks);
  MPI_Allgather(&own, sizeof own, MPI_BYTE, masks.data(), sizeof own, MPI_BYTE, node);
  MPI_Comm_free(&node);

  int overlapping = 0;
  for (cpu_set_t& mask : masks) {
    CPU_AND(&mask, &mask, &own);
    if (CPU_COUNT(&mask) > 0) ++overlapping;
  }
  return {ranks, overlapping > 0 ? overlapping : ranks};
}

}  // namespace

struct Job::Mpi {
  Mpi() {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_dup(MPI_COMM_WORLD, &failures);
  }
  Mpi(const Mpi&) = delete;
  Mpi& operator=(const Mpi&) = delete;
  ~Mpi() {
    MPI_Comm_free(&failures);
    MPI_Finalize();
  }

  // Failed ranks meet here, where they cannot be mistaken for partners in a step's exchanges.
  MPI_Comm failures = MPI_COMM_NULL;
};

Job::Job(const Launch& launch) : launch_(launch) {
  if (launch.tasks == 1) {
    communicator_ = std::make_unique<convolution::Communicator>();
    return;
  }
  mpi_ = std::make_unique<Mpi>();
  const bool may_share_memory = integer_variable(process_environment, "VORT2D_SHARED_MEMORY") != 0;
  communicator_ = std::make_unique<convolution::MpiCommunicator>(MPI_COMM_WORLD, may_share_memory);
  neighbours_ = count_neighbours();
}

bool Job::has_mpi() { return true; }

bool Job::all_ranks_failed() const {
  if (communicator_->size() == 1) return true;
  using std::chrono::milliseconds;
  // Higher ranks wait longer, so that of several that fail, the lowest alone reports.
  const auto deadline = std::chrono::steady_clock::now() + milliseconds(5000) +
                        milliseconds(250) * std::min(communicator_->rank(), 40);
  MPI_Request meeting = MPI_REQUEST_NULL;
  MPI_Ibarrier(mpi_->failures, &meeting);
  while (std::chrono::steady_clock::now() < deadline) {
    int met = 0;
    MPI_Test(&meeting, &met, MPI_STATUS_IGNORE);
    if (met != 0) return true;
    std::this_thread::sleep_for(milliseconds(1));
  }
  return false;
}

void Job::abort(ExitCode code) const {
  if (mpi_) MPI_Abort(MPI_COMM_WORLD, static_cast<int>(code));
}

#else

struct Job::Mpi {};

Job::Job(const Launch& launch)
    : launch_(launch), communicator_(std::make_unique<convolution::Communicator>()) {}

bool Job::has_mpi() { return false; }
bool Job::all_ranks_failed() const { return true; }
void Job::abort(ExitCode /*code*/) const {}

#endif

Job::~Job() = default;

bool Job::leads() const {
  return (communicator_->size() > 1 ? communicator_->rank() : launch_.rank) == 0;
}

void Job::require_connected() const {
  const int tasks = launch_.tasks.value_or(launch_.rank + 1);
  if (tasks <= 1 || communicator_->size() > 1) return;
  const std::string started = "this is one of " + std::to_string(tasks) + " tasks, but ";
  if (has_mpi()) {
    throw config::DeckError(
        started +
        "MPI has not connected them, so each would run its own copy. Use the mpirun of the MPI "
        "that vort2d was built with, or give srun one of the types in `srun --mpi=list`, such as "
        "--mpi=pmix");
  }
  throw config::DeckError(started +
                          "vort2d was built without MPI, so each would run its own copy. Start one "
                          "task, or rebuild where MPI and parallel HDF5 are installed");
}

}  // namespace vort2d::app
