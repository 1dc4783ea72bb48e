#include <sidehush/io/detail/text_source.hpp>

#include <sidehush/io/detail/delimited.hpp>
#include <sidehush/io/detail/strings.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <system_error>
#include <utility>

namespace sidehush::detail {
namespace {

// Small enough for a block to stay in the cache between reading and parsing.
constexpr std::size_t kBlockBytes = std::size_t{1} << 18U;
// Reads start small and double, so that a small file needs little memory.
constexpr std::size_t kFirstReadBytes = 512;

std::unique_ptr<std::istream> open_input_file(const std::string& path) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) {
    throw InputError(path, 0, "this is a folder, not a file");
  }
  auto file = std::make_unique<std::ifstream>(path, std::ios::binary);
  if (!*file) {
    throw InputError(path, 0, "cannot open it: " + std::generic_category().message(errno));
  }
  return file;
}

}  // namespace

TextSource::TextSource(std::istream& stream, std::string name, const TextOptions& options,
                       bool digest)
    : stream_(&stream), decoder_(std::move(name), options) {
  if (digest) hash_.emplace();
}

TextSource::TextSource(const std::string& path, const TextOptions& options, bool digest)
    : TextSource(std::cin, path == "-" ? "standard input" : path, options, digest) {
  if (path != "-") {
    file_ = open_input_file(path);
    stream_ = file_.get();
    std::error_code no_size;
    const std::uintmax_t size = std::filesystem::file_size(path, no_size);
    size_ = no_size ? 0 : size;
  }
}

bool TextSource::read_more() {
  if (ended_) return false;
  const std::size_t kept = bytes_.size();
  const std::size_t wanted = std::clamp<std::size_t>(bytes_read_, kFirstReadBytes, kBlockBytes);
  bytes_.resize(kept + wanted);
  stream_->read(&bytes_[kept], static_cast<std::streamsize>(wanted));
  if (stream_->bad()) {
    throw InputError(name(), 0, "cannot read it: " + std::generic_category().message(errno));
  }
  const auto count = static_cast<std::size_t>(stream_->gcount());
  if (hash_) hash_->add({&bytes_[kept], count});
  bytes_.resize(kept + count);
  bytes_read_ += count;
  ended_ = count < wanted;
  decoder_.decode(bytes_, ended_, text_);
  return true;
}

std::string_view TextSource::peek(std::size_t bytes) {
  while (text_.size() <= bytes && read_more()) {
  }
  return text_;
}

bool TextSource::take(std::optional<char> delimiter, std::string& block) {
  std::size_t length = 0;
  for (std::size_t wanted = kBlockBytes / 2; length == 0; wanted = text_.size()) {
    const std::string_view text = peek(wanted);
    if (text.empty()) return false;
    length = delimiter ? whole_records(text, *delimiter) : text.rfind('\n') + 1;
    if (length == 0 && text.size() > kMaxLineBytes) reject_long_line(name(), line());
    if (length == 0 && ended_) length = text.size();
  }
  block.swap(text_);
  text_.assign(block, length);
  block.resize(length);
  if (block.back() != '\n') block += '\n';
  return true;
}

std::uint64_t TextSource::line() const { return decoder_.lines() + 1 - count_lines(text_); }

std::optional<double> TextSource::progress() const {
  if (size_ == 0) return std::nullopt;
  return std::min(1.0, static_cast<double>(bytes_read_) / static_cast<double>(size_));
}

std::string TextSource::sha256() const { return hash_ ? hash_->hex() : ""; }

void reject_long_line(std::string_view file, std::uint64_t line) {
  throw InputError(file, line,
                   fmt::format("the line is longer than the limit of {} bytes, or opens a quote "
                               "that is never closed",
                               kMaxLineBytes));
}

}  // namespace sidehush::detail
