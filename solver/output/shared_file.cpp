#include "solver/output/shared_file.hpp"

#include <fcntl.h>

#include <algorithm>
#include <cerrno>
#include <stdexcept>

#include "solver/output/format.hpp"
#include "solver/physics/collective.hpp"

namespace vort2d::output {
namespace {

// Finds a full disk before any rank writes, as MPI-IO reports one poorly.
void reserve_space([[maybe_unused]] const path& file) {
#ifdef __linux__
  const auto size = static_cast<off_t>(std::filesystem::file_size(file));
  const Descriptor descriptor(file, O_WRONLY);
  const int status = fallocate(descriptor.number(), 0, 0, size);
  if (errno == ENOSPC || errno == EDQUOT) check_system_call(status);
#endif
}

}  // namespace

SharedFile::SharedFile(path target, const std::string& deck_text, const Communicator& communicator,
                       FunctionRef<void(const hdf5::File&)> lay_out)
    : target_(std::move(target)), communicator_(&communicator) {
  if (communicator.rank() == 0) draft_name_ = draft_.emplace(target_).file();
  communicator.broadcast(draft_name_, 0);
  with_draft([&](const Draft& draft) {
    hdf5::File file = create_stamped(draft.file(), deck_text);
    lay_out(file);
    file.close();
    if (communicator.size() > 1) reserve_space(draft.file());
  });
}

void SharedFile::fill(const std::string& name,
                      FunctionRef<void(const hdf5::Dataset&)> write) const {
  on_every_rank([&] {
    if (!Descriptor(draft_name_, O_RDWR).is_open()) {
      throw std::runtime_error("its directory is not on a file system that all ranks share");
    }
  });
  std::optional<hdf5::File> file;
  on_every_rank([&] { file.emplace(hdf5::File::update_together(draft_name_, *communicator_)); });
  on_every_rank([&] { write(file->dataset(name)); });
  on_every_rank([&] {
    file->close();
    // Rank 0 syncs when it publishes, but that does not reach the caches of other hosts.
    if (communicator_->rank() > 0) sync(draft_name_);
  });
}

void SharedFile::with_draft(FunctionRef<void(const Draft&)> work) const {
  on_every_rank([&] {
    if (draft_) work(*draft_);
  });
}

void SharedFile::on_every_rank(FunctionRef<void()> work) const {
  physics::succeed_together(*communicator_, [&] { writing(target_, work); });
}

void for_each_band(convolution::Range rows, std::size_t row_bytes,
                   FunctionRef<void(convolution::Range)> visit) {
  constexpr std::size_t kBandBytes = std::size_t{1} << 20;
  const std::size_t height = convolution::ceil_div(kBandBytes, row_bytes);
  for (std::size_t first = rows.first; first < rows.last; first += height) {
    visit({first, std::min(first + height, rows.last)});
  }
}

}  // namespace vort2d::output
