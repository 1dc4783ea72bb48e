#include <pthread.h>
#include <sys/mman.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <memory>
#include <system_error>

#include <openssl/crypto.h>

#include <sidehush/samplers/detail/keystream.hpp>
#include <sidehush/samplers/random_source.hpp>

namespace sidehush {
namespace {

using ProcessMark = std::atomic<std::uint64_t>;

/// A word that reads zero in a forked child. The kernel wipes it, which covers forks that bypass
/// the C library; the handler covers kernels that cannot.
ProcessMark* new_process_mark() {
  void* page = mmap(nullptr, sizeof(ProcessMark), PROT_READ | PROT_WRITE,
                    MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (page == MAP_FAILED) {
    throw std::system_error(errno, std::generic_category(), "cannot map a page to detect forks");
  }
#ifdef MADV_WIPEONFORK
  madvise(page, sizeof(ProcessMark), MADV_WIPEONFORK);
#endif
  // Not reached through `process_mark`, whose lock a child could inherit in a held state.
  static ProcessMark* mark = nullptr;
  mark = std::construct_at(static_cast<ProcessMark*>(page), 0);
  if (const int error = pthread_atfork(nullptr, nullptr, [] { *mark = 0; }); error != 0) {
    throw std::system_error(error, std::generic_category(), "cannot register a fork handler");
  }
  return mark;
}

ProcessMark& process_mark() {
  static ProcessMark* const mark = new_process_mark();
  return *mark;
}

/// A number that no ancestor of this process has used.
std::uint64_t process_generation() {
  static std::atomic<std::uint64_t> last_generation = 0;
  ProcessMark& mark = process_mark();
  if (std::uint64_t seen = mark; seen == 0) {
    mark.compare_exchange_strong(seen, ++last_generation);
  }
  return mark;
}

/// One thread's stream. It takes a new key after a fork, and after every mebibyte so that a later
/// look at memory does not give away all past noise.
class ThreadStream {
 public:
  /// The stream, under a key that is good for a read of `bytes` bytes.
  detail::Keystream& ready_for(std::size_t bytes) {
    if (generation_ != process_generation() || bytes_under_key_ >= kBytesPerKey) {
      rekey();
    }
    bytes_under_key_ += bytes;
    return *keystream_;
  }

 private:
  static constexpr std::size_t kBytesPerKey = std::size_t{1} << 20U;

  void rekey() {
    SeededRandom::Key key{};
    if (getentropy(key.data(), key.size()) != 0) {
      throw std::system_error(errno, std::generic_category(), "the system gave no random bytes");
    }
    if (keystream_) {
      keystream_->restart(key, 0);
    } else {
      keystream_ = std::make_unique<detail::Keystream>(key, 0);
    }
    OPENSSL_cleanse(key.data(), key.size());
    generation_ = process_generation();
    bytes_under_key_ = 0;
  }

  std::unique_ptr<detail::Keystream> keystream_;
  std::uint64_t generation_ = 0;
  std::size_t bytes_under_key_ = 0;
};

ThreadStream& this_thread_stream() {
  thread_local ThreadStream stream;
  return stream;
}

}  // namespace

SystemRandom::SystemRandom() { this_thread_stream().ready_for(0); }

void SystemRandom::fill(std::span<std::uint8_t> bytes) {
  this_thread_stream().ready_for(bytes.size()).fill(bytes);
}

bool SystemRandom::bit() { return this_thread_stream().ready_for(1).bit(); }

}  // namespace sidehush
