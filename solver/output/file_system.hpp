// Files that change all at once or not at all, whenever the process or the machine stops.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <utility>

#include "convolution/parallel/communicator.hpp"
#include "convolution/support/function_ref.hpp"

namespace vort2d::output {

using convolution::Communicator;
using convolution::FunctionRef;
using std::filesystem::path;

// Run `work`, and turn its failure into "cannot read FILE: cause". A DeckError passes as it is.
void reading(const path& file, FunctionRef<void()> work);
void writing(const path& file, FunctionRef<void()> work);

// Runs `work` on rank 0 alone. If it throws, every rank does.
void on_first_rank(const Communicator& communicator, FunctionRef<void()> work);

// Throws errno if `status` is negative.
void check_system_call(long status);

// A file opened with the `flags` of open(2), or the error that prevented it.
class Descriptor {
 public:
  Descriptor(const path& file, int flags);
  Descriptor(Descriptor&& other) noexcept
      : number_(std::exchange(other.number_, -1)), error_(other.error_) {}
  Descriptor& operator=(Descriptor&&) = delete;
  ~Descriptor();

  [[nodiscard]] bool is_open() const { return number_ >= 0; }
  [[nodiscard]] int error() const { return error_; }
  // Throws the error, if there was one.
  [[nodiscard]] int number() const;

  void write_at(std::size_t offset, std::string_view bytes) const;

 private:
  int number_, error_;
};

// Also true of a link that leads nowhere.
bool is_present(const path& file);
// At most the first `limit` bytes; none if there is no such regular file.
std::string read_text(const path& file, std::size_t limit);
// Returns once the file or directory is on the disk.
void sync(const path& file);

// The next version of `target`, under a hidden name beside it. It is removed unless published.
class Draft {
 public:
  explicit Draft(path target);
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft();

  [[nodiscard]] const path& file() const { return file_; }

  void copy(const path& source) const;
  // Becomes the same file as `source` if there are hard links, or else a copy.
  void link_or_copy(const path& source) const;
  // Takes the target's place.
  void publish() const;
  // Likewise, but where the file system can swap two names the old target becomes the draft.
  // Returns whether it did.
  [[nodiscard]] bool publish_by_swap() const;

 private:
  path target_, file_;
};

// Replaces `target`, unless it holds `text` already.
void write_text(const path& target, std::string_view text);

// Removes the drafts that a killed run left in `directory`.
void remove_drafts(const path& directory);

}  // namespace vort2d::output
