#include <sidehush/io/table_reader.hpp>

#include <sidehush/io/detail/strings.hpp>
#include <sidehush/io/detail/table_layout.hpp>
#include <sidehush/io/detail/text_source.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>

namespace sidehush {

struct TableReader::State {
  State(const std::string& path, const TableOptions& options)
      : source(path, options.text, options.digest), layout(read_layout(source, options)) {}
  State(std::istream& stream, std::string name, const TableOptions& options)
      : source(stream, std::move(name), options.text, options.digest),
        layout(read_layout(source, options)) {}

  detail::TextSource source;
  detail::TableLayout layout;
  std::uint64_t blocks = 0;
  RowBlock current;
};

TableReader::TableReader(const std::string& path, const TableOptions& options)
    : state_(std::make_unique<State>(path, options)) {}
TableReader::TableReader(std::istream& stream, std::string name, const TableOptions& options)
    : state_(std::make_unique<State>(stream, std::move(name), options)) {}
TableReader::TableReader(TableReader&&) noexcept = default;
TableReader& TableReader::operator=(TableReader&&) noexcept = default;
TableReader::~TableReader() = default;

const std::string& TableReader::name() const { return state_->layout.file; }
const std::vector<std::string>& TableReader::columns() const { return state_->layout.columns; }
std::optional<double> TableReader::progress() const { return state_->source.progress(); }
std::string TableReader::sha256() const { return state_->source.sha256(); }

std::optional<std::size_t> TableReader::find_column(std::string_view name) const {
  const std::vector<std::string>& names = columns();
  if (std::ranges::count(names, detail::trim(name)) == 1) {
    return std::ranges::find(names, detail::trim(name)) - names.begin();
  }
  const std::string folded = detail::fold_name(name);
  const auto matches = std::ranges::count(names, folded, detail::fold_name);
  if (matches > 1) {
    throw InputError(this->name(), state_->layout.header_line,
                     fmt::format("{} columns are named {}", matches, detail::in_quotes(name)));
  }
  if (matches == 0) return std::nullopt;
  return std::ranges::find(names, folded, detail::fold_name) - names.begin();
}

std::size_t TableReader::column(std::string_view name) const {
  if (const std::optional<std::size_t> found = find_column(name)) return *found;
  throw InputError(this->name(), state_->layout.header_line,
                   fmt::format("there is no column {}; the header names {}",
                               detail::in_quotes(name), detail::list_in_quotes(columns())));
}

bool TableReader::load(RowBlock& block) {
  const detail::TableLayout& layout = state_->layout;
  block.index_ = state_->blocks++;
  block.line_ = state_->source.line();
  block.row_.layout_ = &layout;
  block.position_ = 0;
  block.text_.clear();
  return state_->source.take(layout.json ? std::nullopt : std::optional(layout.dialect.delimiter),
                             block.text_);
}

const Row* TableReader::next() {
  const Row* row = state_->current.next();
  while (row == nullptr && load(state_->current)) {
    row = state_->current.next();
  }
  return row;
}

void TableReader::for_each_block(unsigned threads,
                                 const std::function<void(unsigned, RowBlock&)>& visit) {
  if (state_->blocks > 0) {
    throw std::logic_error("TableReader::for_each_block needs a table whose rows are unread");
  }
  std::mutex mutex;
  std::exception_ptr failure;
  std::uint64_t failed_block = 0;
  const auto work = [&](unsigned worker) {
    RowBlock block;
    std::unique_lock lock(mutex);
    try {
      while (!failure && load(block)) {
        lock.unlock();
        visit(worker, block);
        lock.lock();
      }
    } catch (...) {
      if (!lock.owns_lock()) lock.lock();
      if (!failure || block.index() < failed_block) {
        failure = std::current_exception();
        failed_block = block.index();
      }
    }
  };
  const unsigned workers = threads > 0 ? threads : std::thread::hardware_concurrency();
  std::vector<std::jthread> others;
  for (unsigned worker = 1; worker < workers; ++worker) {
    others.emplace_back(work, worker);
  }
  work(0);
  others.clear();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace sidehush
