#include "model/model.hpp"

#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <sstream>
#include <stdexcept>

namespace sidehush::test {
namespace {

/// The extracted program, which answers each line with a line.
class ModelProcess {
 public:
  ModelProcess() {
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
      throw std::runtime_error("cannot make a socket for the models");
    }
    socket_ = ends[0];
    std::string path = SIDEHUSH_BINARY_DIR "/proofs/sidehush-model";
    const std::array<char*, 2> arguments{path.data(), nullptr};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    const int error =
        posix_spawn(&pid_, path.c_str(), &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    if (error != 0) {
      close(socket_);
      throw std::runtime_error("cannot run " + path);
    }
  }

  ModelProcess(const ModelProcess&) = delete;
  ModelProcess& operator=(const ModelProcess&) = delete;

  ~ModelProcess() {
    close(socket_);
    waitpid(pid_, nullptr, 0);
  }

  [[nodiscard]] std::string ask(std::string_view question) const {
    while (!question.empty()) {
      question.remove_prefix(moved(send(socket_, question.data(), question.size(), MSG_NOSIGNAL)));
    }
    std::string answer;
    std::array<char, 4096> buffer{};
    while (!answer.ends_with('\n')) {
      answer.append(buffer.data(), moved(recv(socket_, buffer.data(), buffer.size(), 0)));
    }
    return answer;
  }

 private:
  static std::size_t moved(ssize_t bytes) {
    if (bytes <= 0) throw std::runtime_error("the models' program has stopped");
    return static_cast<std::size_t>(bytes);
  }

  int socket_ = -1;
  pid_t pid_ = -1;
};

}  // namespace

Integers model(std::string_view name, const std::vector<Integers>& arguments) {
  static const ModelProcess process;
  std::string question(name);
  for (const Integers& list : arguments) {
    question += ';';
    for (const mpz_class& value : list) (question += value.get_str()) += ' ';
  }
  std::istringstream words(process.ask(question + '\n'));
  Integers answer;
  for (std::string word; words >> word;) answer.emplace_back(word);
  return answer;
}

}  // namespace sidehush::test
