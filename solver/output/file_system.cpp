#include "solver/output/file_system.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <fstream>
#include <stdexcept>
#include <system_error>

#include "config/deck.hpp"
#include "solver/physics/collective.hpp"

namespace vort2d::output {
namespace {

// Drafts do not end in .h5, so no one takes a half-written file for a result.
constexpr std::string_view kDraftMark = ".vort2d-tmp";

void name_file_on_failure(std::string_view verb, const path& file, FunctionRef<void()> work) {
  const auto failure = [&](const std::string& cause) {
    return std::runtime_error(fmt::format("cannot {} {}: {}", verb, file.string(), cause));
  };
  try {
    work();
  } catch (const config::DeckError&) {
    throw;
  } catch (const std::system_error& error) {
    throw failure(error.code().message());
  } catch (const std::runtime_error& error) {
    throw failure(error.what());
  }
}

path directory_of(const path& file) { return file.has_parent_path() ? file.parent_path() : "."; }

}  // namespace

void reading(const path& file, FunctionRef<void()> work) {
  name_file_on_failure("read", file, work);
}

void writing(const path& file, FunctionRef<void()> work) {
  name_file_on_failure("write", file, work);
}

void on_first_rank(const Communicator& communicator, FunctionRef<void()> work) {
  physics::succeed_together(communicator, [&] {
    if (communicator.rank() == 0) work();
  });
}

void check_system_call(long status) {
  if (status < 0) throw std::system_error(errno, std::generic_category());
}

Descriptor::Descriptor(const path& file, int flags)
    : number_(open(file.c_str(), flags | O_CLOEXEC, 0666)), error_(number_ < 0 ? errno : 0) {}

Descriptor::~Descriptor() {
  if (is_open()) close(number_);
}

int Descriptor::number() const {
  if (!is_open()) throw std::system_error(error_, std::generic_category());
  return number_;
}

void Descriptor::write_at(std::size_t offset, std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t count = pwrite(number(), bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (count < 0 && errno == EINTR) continue;
    check_system_call(count);
    bytes.remove_prefix(count);
    offset += count;
  }
}

bool is_present(const path& file) {
  return std::filesystem::exists(std::filesystem::symlink_status(file));
}

std::string read_text(const path& file, std::size_t limit) {
  std::error_code error;
  const std::size_t size = std::filesystem::file_size(file, error);
  if (error) return {};
  std::string text(std::min(size, limit), '\0');
  std::ifstream stream(file, std::ios::binary);
  stream.read(text.data(), static_cast<std::streamsize>(text.size()));
  text.resize(stream.gcount());
  return text;
}

void sync(const path& file) {
  const Descriptor descriptor(file, O_RDONLY);
  // Some file systems have nothing to sync, and say so with an error.
  const int status = fsync(descriptor.number());
  if (errno != EINVAL && errno != ENOTSUP && errno != ENOSYS) check_system_call(status);
}

Draft::Draft(path target)
    : target_(std::move(target)),
      file_(directory_of(target_) / fmt::format(".{}{}", target_.filename().string(), kDraftMark)) {
  unlink(file_.c_str());
}

Draft::~Draft() { unlink(file_.c_str()); }

// Not by std::filesystem::copy_file, which reports a full disk as an input/output error.
void Draft::copy(const path& source) const {
  const Descriptor from(source, O_RDONLY);
  const Descriptor to(file_, O_WRONLY | O_CREAT);
  std::string block(std::size_t{1} << 20, '\0');
  for (std::size_t offset = 0;;) {
    const ssize_t count = read(from.number(), block.data(), block.size());
    check_system_call(count);
    if (count == 0) return;
    to.write_at(offset, std::string_view(block).substr(0, count));
    offset += count;
  }
}

void Draft::link_or_copy(const path& source) const {
  if (link(source.c_str(), file_.c_str()) != 0) copy(source);
}

void Draft::publish() const {
  sync(file_);
  std::filesystem::rename(file_, target_);
  sync(directory_of(target_));
}

bool Draft::publish_by_swap() const {
#ifdef RENAME_EXCHANGE
  sync(file_);
  if (renameat2(AT_FDCWD, file_.c_str(), AT_FDCWD, target_.c_str(), RENAME_EXCHANGE) == 0) {
    sync(directory_of(target_));
    return true;
  }
#endif
  publish();
  return false;
}

void write_text(const path& target, std::string_view text) {
  if (read_text(target, text.size() + 1) == text) return;
  writing(target, [&] {
    const Draft draft(target);
    Descriptor(draft.file(), O_WRONLY | O_CREAT).write_at(0, text);
    draft.publish();
  });
}

void remove_drafts(const path& directory) {
  if (!std::filesystem::is_directory(directory)) return;
  for (const auto& entry : std::filesystem::directory_iterator(directory)) {
    // MPI-IO adds its own endings to the name of a draft, for lock files.
    const std::string name = entry.path().filename().string();
    if (name.starts_with('.') && name.find(kDraftMark) != std::string::npos) {
      std::filesystem::remove(entry.path());
    }
  }
}

}  // namespace vort2d::output
