#include <sidehush/cli/input_options.hpp>

#include <sidehush/cli/progress.hpp>

#include <iostream>
#include <utility>

namespace sidehush::cli {

Option encoding_option() {
  return {"--encoding", "NAME", "The input's encoding, such as windows-1251 (default: detected)"};
}

Option decimal_mark_option() {
  return {.name = "--decimal-mark",
          .value = "MARK",
          .help = "Whether the input writes 1.5 or 1,5 (default: detected)",
          .choices = {"point", "comma"}};
}

void print_note(const std::string& note) {
  Progress::clear();
  std::cerr << "sidehush: note: " + note + '\n';
}

TextOptions read_text_options(const Arguments& arguments) {
  return {.encoding = arguments.has("--encoding") ? arguments.text("--encoding") : "",
          .on_note = print_note};
}

TableOptions read_table_options(const Arguments& arguments,
                                std::vector<std::string> expected_columns) {
  TableOptions options{.text = read_text_options(arguments),
                       .expected_columns = std::move(expected_columns)};
  if (arguments.has("--decimal-mark")) {
    const bool point = arguments.text("--decimal-mark") == "point";
    options.decimal_mark = point ? DecimalMark::kPoint : DecimalMark::kComma;
  }
  return options;
}

}  // namespace sidehush::cli
