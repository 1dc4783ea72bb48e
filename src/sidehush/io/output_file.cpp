#include <sidehush/io/output_file.hpp>

#include <sidehush/io/text.hpp>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

namespace sidehush {

OutputFile::OutputFile(std::string path) : path_(std::move(path)), target_(path_) {
  struct stat existing{};
  const bool exists = ::stat(path_.c_str(), &existing) == 0;
  if (!exists || S_ISREG(existing.st_mode)) {
    // Replace what a link points to, not the link.
    std::error_code unresolved;
    const std::filesystem::path resolved = std::filesystem::canonical(target_, unresolved);
    target_ = unresolved ? target_ : resolved;
    create_draft();
    if (exists && (::access(path_.c_str(), W_OK) != 0 ||
                   ::fchmod(draft_descriptor_, existing.st_mode & ACCESSPERMS) != 0)) {
      fail();
    }
  }
  stream_.open(draft_.empty() ? target_ : draft_, std::ios::binary);
  if (!stream_) fail();
}

OutputFile::~OutputFile() { discard(); }

void OutputFile::create_draft() {
  for (unsigned attempt = 0; draft_descriptor_ < 0; ++attempt) {
    const auto draft =
        target_.parent_path() / fmt::format(".sidehush-{}-{}.part", ::getpid(), attempt);
    draft_descriptor_ = ::open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
    if (draft_descriptor_ >= 0) {
      draft_ = draft;
    } else if (errno != EEXIST) {
      fail();
    }
  }
}

void OutputFile::commit() {
  stream_.close();
  if (!stream_) fail();
  if (!draft_.empty() &&
      (::fsync(draft_descriptor_) != 0 || std::rename(draft_.c_str(), target_.c_str()) != 0)) {
    fail();
  }
  draft_.clear();
}

void OutputFile::discard() noexcept {
  if (draft_descriptor_ >= 0) ::close(std::exchange(draft_descriptor_, -1));
  if (!draft_.empty()) {
    ::unlink(draft_.c_str());
    draft_.clear();
  }
}

void OutputFile::fail() {
  const std::string cause = errno == 0 ? "write error" : std::generic_category().message(errno);
  discard();
  throw std::invalid_argument(fmt::format("cannot write {}: {}", printable(path_), cause));
}

}  // namespace sidehush
