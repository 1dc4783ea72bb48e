#include <sidehush/cli/command.hpp>

#include <stdexcept>
#include <utility>

namespace sidehush::cli {

Arguments::Arguments(std::map<std::string, Entry, std::less<>> entries,
                     std::vector<std::string> words)
    : entries_(std::move(entries)), words_(std::move(words)) {}

const Arguments::Entry& Arguments::entry(std::string_view name) const {
  const auto found = entries_.find(name);
  if (found == entries_.end()) throw std::logic_error("undeclared option " + std::string(name));
  return found->second;
}

bool Arguments::has(std::string_view name) const { return entry(name).given; }

const std::vector<std::string>& Arguments::all(std::string_view name) const {
  return entry(name).values;
}

const std::string& Arguments::text(std::string_view name) const {
  const std::vector<std::string>& values = all(name);
  if (values.empty()) throw std::invalid_argument(std::string(name) + " is required");
  return values.front();
}

}  // namespace sidehush::cli
