#include <sidehush/io/detail/json_lines.hpp>

#include <sidehush/io/detail/flat_json.hpp>
#include <sidehush/io/detail/strings.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <utility>
#include <vector>

namespace sidehush::detail {
namespace {

class JsonFlattener final : public nlohmann::json::json_sax_t {
 public:
  JsonFlattener(std::string_view line, const JsonCellSink& sink) : line_(line), sink_(&sink) {}

  [[nodiscard]] const std::optional<std::string>& fault() const { return fault_; }

  bool null() override { return cell(""); }
  bool boolean(bool value) override { return cell(value ? "true" : "false"); }
  // Only numbers with a minus sign come here.
  bool number_integer(number_integer_t value) override {
    return cell(value == 0 ? "-0" : std::to_string(value));
  }
  bool number_unsigned(number_unsigned_t value) override { return cell(std::to_string(value)); }
  bool number_float(number_float_t /*value*/, const string_t& text) override { return cell(text); }
  bool string(string_t& value) override { return cell(value); }
  bool binary(binary_t& /*value*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return enter(false); }
  bool start_array(std::size_t /*size*/) override { return inside_object() && enter(true); }
  bool end_object() override { return leave(); }
  bool end_array() override { return leave(); }
  bool key(string_t& name) override { return step(name); }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const nlohmann::json::exception& /*error*/) override {
    return fail(position > line_.size() ? "the JSON object is not closed; each line must hold one"
                                        : fmt::format("not valid JSON at byte {}: {}", position,
                                                      in_quotes(line_.substr(position - 1))));
  }

 private:
  static constexpr std::size_t kMaxDepth = 16;
  static constexpr std::size_t kMaxPathBytes = 1024;

  struct Level {
    std::size_t path_length;
    bool is_array;
    std::size_t elements;
  };

  bool fail(std::string cause) {
    fault_ = std::move(cause);
    return false;
  }

  bool inside_object() { return !levels_.empty() || fail("each line must hold one JSON object"); }

  bool step(std::string_view name) {
    path_.resize(levels_.back().path_length);
    path_ += levels_.size() > 1 ? "_" : "";
    path_ += trim(name);
    return path_.size() <= kMaxPathBytes ||
           fail(fmt::format("a key is longer than the limit of {} bytes", kMaxPathBytes));
  }

  bool name_element() {
    return levels_.empty() || !levels_.back().is_array ||
           step(std::to_string(levels_.back().elements++));
  }

  bool cell(std::string_view text) {
    if (!inside_object() || !name_element()) return false;
    (*sink_)(path_, text);
    return true;
  }

  bool enter(bool is_array) {
    if (!name_element()) return false;
    levels_.push_back({path_.size(), is_array, 0});
    return levels_.size() <= kMaxDepth ||
           fail(fmt::format("values are nested deeper than the limit of {}", kMaxDepth));
  }

  bool leave() {
    levels_.pop_back();
    return true;
  }

  std::string_view line_;
  const JsonCellSink* sink_;
  std::string path_;
  std::vector<Level> levels_;
  std::optional<std::string> fault_;
};

}  // namespace

std::optional<std::string> split_json_line(std::string_view line, const JsonCellSink& sink) {
  if (split_flat_json(line, sink)) return std::nullopt;
  return parse_json_line(line, sink);
}

std::optional<std::string> parse_json_line(std::string_view line, const JsonCellSink& sink) {
  // The parser would take a NUL for the end of the line, and lose what follows.
  if (line.find('\0') != std::string_view::npos) return "not valid JSON: the line holds a NUL byte";
  JsonFlattener flattener(line, sink);
  nlohmann::json::sax_parse(line.begin(), line.end(), &flattener);
  return flattener.fault();
}

}  // namespace sidehush::detail
