#include <sidehush/io/csv_writer.hpp>
#include <sidehush/io/table_reader.hpp>

#include "io/tables.hpp"

#include <catch2/catch.hpp>

#include <rapidcheck/catch.h>

#include <map>
#include <mutex>

namespace sidehush::test {
namespace {

using Catch::Contains;

rc::Gen<std::string> awkward_cell() {
  return rc::gen::map(rc::gen::container<std::vector<std::string>>(rc::gen::element<std::string>(
                          "a", "7", ",", ";", "\t", "\"", "\n", " ", "é", "|", "漢")),
                      [](const std::vector<std::string>& pieces) {
                        std::string cell;
                        for (const std::string& piece : pieces) cell += piece;
                        return cell;
                      });
}

std::string save_quoted(const Table& table, char delimiter, const std::string& line_end) {
  std::string bytes;
  for (const auto& row : table) {
    for (const std::string& cell : row) {
      bytes += '"';
      for (const char c : cell) {
        bytes += c == '\n' ? line_end : std::string(c == '"' ? 2 : 1, c);
      }
      bytes += {'"', delimiter};
    }
    bytes.replace(bytes.size() - 1, 1, line_end);
  }
  return bytes;
}

TEST_CASE("any cells come back as they were saved", "[INPUT-SAME-TABLE]") {
  rc::prop("under every delimiter and line end, and from our writer", [] {
    Table table{{"id", "left", "right"}};
    for (int row = *rc::gen::inRange(0, 6); row > 0; --row) {
      table.push_back({std::to_string(row), *awkward_cell(), "x" + *awkward_cell()});
    }
    const char delimiter = *rc::gen::element(',', ';', '\t', '|');
    const auto line_end = *rc::gen::element<std::string>("\n", "\r\n", "\r");
    RC_ASSERT(read_table(save_quoted(table, delimiter, line_end)) == table);

    std::ostringstream written;
    for (auto& row : table) {
      if (row[1].starts_with('\t')) row[1].insert(0, "x");
      write_csv_row(written, row);
    }
    RC_ASSERT(read_table(written.str()) == table);
  });
}

TEST_CASE("a table is the same however it was saved", "[INPUT-SAME-TABLE]") {
  const std::string saved = GENERATE(
      as<std::string>{}, "key,n\na,1\nb c,2", "\xEF\xBB\xBFkey,n\r\na,1\rb c,2\n\n\n",
      "\n \n key ,n \na,1\n  \n,\nb c,2\n,\n", "key, n\na, 1\nb c, 2\n", "key,n,\na,1,\nb c,2\n",
      "key;n\n\"a\";1\nb c; \"2\" \n", "sep=;\nkey;n\na;1\nb c;2\n", "Sales\nkey,n\na,1\nb c,2\n",
      "Sales,\n,\nkey,n\na,1\nb c,2\n", "Sales, March, 2024\n\nkey\tn\na\t1\nb c\t2\n",
      "{\"key\":\"a\",\"n\":1}\n\n{\"n\":2,\"key\":\"b\\u0020c\"}");
  CAPTURE(saved);
  CHECK(read_table(saved) == Table{{"key", "n"}, {"a", "1"}, {"b c", "2"}});
}

TEST_CASE("expected columns find the header below any title", "[INPUT-NO-SILENT-LOSS]") {
  std::string notes;
  TableOptions options = noting(notes);
  options.expected_columns = {"User Id"};
  CHECK(read_table("Author,Ann\nSite,Oslo\nUSERID,n\na,b\n", options) ==
        Table{{"USERID", "n"}, {"a", "b"}});
  CHECK_THAT(notes, Contains("header is on line 3") && Contains("Author,Ann"));
}

TEST_CASE("rows are never taken for a title", "[INPUT-NO-SILENT-LOSS]") {
  CHECK(read_table("a,b\nx,y\n\nz,w\nv,1\n").size() == 4);
  CHECK(read_table("value\n1\n\nlost\n2\n").size() == 4);
  CHECK(read_table("name\nSmith, J\nDoe, A\n", {.expected_columns = {"name"}}) ==
        Table{{"name"}, {"Smith, J"}, {"Doe, A"}});
}

TEST_CASE("a table of one column") {
  CHECK(read_table("value\n2,5\n3,5\n") == Table{{"value"}, {"2,5"}, {"3,5"}});
  CHECK(read_table("Noise, day 1\n\nvalue\n2\n3\n") == Table{{"value"}, {"2"}, {"3"}});
  CHECK(read_table("sep=,\n# day 1\nvalue\n2\n") == Table{{"value"}, {"2"}});
  CHECK(read_table("2\n-3\n") == Table{{"value"}, {"2"}, {"-3"}});
  CHECK(read_table("key\n\"\"\n\nx\n") == Table{{"key"}, {""}, {"x"}});
}

TEST_CASE("outer spaces and stray quotes stay in a cell") {
  CHECK(read_table("key,n\n 7\" PIZZA ,1\n")[1][0] == " 7\" PIZZA ");
}

TEST_CASE("nested and missing JSON values become cells") {
  CHECK(read_table("{\"v\":[1.50,[true]],\"r\":{\"s\":null}}\n{\"w\":-2}\n") ==
        Table{{"v_0", "v_1_0", "r_s", "w"}, {"1.50", "true", "", ""}, {"", "", "", "-2"}});
}

TEST_CASE("what is wrong is named, with its line", "[INPUT-NO-SILENT-LOSS]") {
  const auto [saved, message] = GENERATE(table<std::string, std::string>({
      {"", "t.csv: the file is empty"},
      {"a,b\n\"x\ny\",1\n\n2\n", "t.csv, line 5: the row that starts with \"2\" has 1 cell,"},
      {"a,b\n1,2\n1,2,3\n", "line 3: the row that starts with \"1\" has 3 cells"},
      {"a,b\n1,2\n\"3,4\n5,6\n", "line 3: a quote opens here"},
      {"a,b\n1,2\n\"3\"x,4\n", "line 3: text follows a closing quote"},
      {"1,2\n3,4\n", "line 1: this line holds numbers"},
      {"{\"a\":1}\n{\"a\":NaN}\n", "line 2: not valid JSON"},
      {"{\"a\":01}\n", "line 1: not valid JSON"},
      {"{\"a\":1,}\n", "line 1: not valid JSON"},
      {"{\"a\":1} {\"a\":2}\n", "line 1: not valid JSON"},
      {"{\"a\":1}\n[1]\n", "line 2: each line must hold one JSON object"},
      {"{\"a\":1,\"a\":2}\n", "line 1: the key \"a\" appears twice"},
      {"{\n\"a\":1}\n", "line 1: the JSON object is not closed"},
      {"// day 1\n{\"a\":1,\"b\":2}\n{\"a\":1,\"b\":2}\n", "line 2: JSON Lines start here"},
      {"[{\"a\":1}]", "one JSON array"},
      {"PK\x03\x04", "workbook"},
  }));
  CHECK_THROWS_WITH(read_table(saved), Contains(message));
}

TEST_CASE("a late JSON key is refused, not dropped", "[INPUT-NO-SILENT-LOSS]") {
  const std::string line = R"({"a":")" + std::string(1000, 'x') + "\"}\n";
  CHECK_THROWS_WITH(read_table(repeated(line, 1100) + "{\"b\":1}"),
                    Contains("line 1101: the key \"b\" is new"));
}

TEST_CASE("columns are found whatever their case and spaces") {
  std::istringstream stream("Unit Price,x,X,y,y\n");
  const TableReader reader(stream, "t.csv");
  CHECK(reader.column(" unitprice") == 0);
  CHECK(reader.column("X") == 2);
  CHECK_FALSE(reader.find_column("z"));
  CHECK_THROWS_WITH(reader.column("y"), Contains("2 columns are named \"y\""));
  CHECK_THROWS_WITH(reader.column("z"), Contains("the header names \"Unit Price\", \"x\""));
}

TEST_CASE("input past a limit is refused without reading on", "[INPUT-LIMITS]") {
  CHECK(read_table("a,b\n1," + std::string(kMaxLineBytes - 2, 'x') + "\n").size() == 2);
  CHECK_THROWS_WITH(read_table("a,b\n1," + std::string(kMaxLineBytes - 1, 'x') + "\n"),
                    Contains("line 2: the line is longer than the limit"));
  CHECK(read_table(repeated("a,", kMaxColumns - 1) + "a\n")[0].size() == kMaxColumns);
  CHECK_THROWS_WITH(read_table(repeated("a,", kMaxColumns) + "a\n"), Contains("more columns"));

  std::istringstream endless("a,b\n1,\"" + repeated(std::string(1023, 'x') + '\n', 8192));
  TableReader reader(endless, "t.csv");
  CHECK_THROWS_WITH(reader.next(), Contains("line 2") && Contains("never closed"));
  CHECK(static_cast<std::size_t>(endless.tellg()) < 2 * kMaxLineBytes);
  CHECK(endless.good());
}

TEST_CASE("threads see every row once, on its line", "[INPUT-SAME-TABLE]") {
  constexpr std::size_t kRows = 20'000;
  const std::string text = "é\"\"\r\n" + std::string(90, ',');
  std::string saved = "n,text,inch\r\n";
  for (std::size_t n = 0; n < kRows; ++n) saved += std::to_string(n) + ",\"" + text + "\",7\"\r\n";
  std::istringstream stream(saved);
  std::mutex mutex;
  std::map<std::uint64_t, std::vector<std::string>> rows;
  TableReader(stream, "t.csv").for_each_block(3, [&](unsigned /*worker*/, RowBlock& block) {
    const std::scoped_lock lock(mutex);
    while (const Row* row = block.next()) rows[row->line()] = cells_of(*row, 3);
  });
  std::size_t right = 0;
  for (std::size_t n = 0; n < kRows; ++n) {
    const std::vector<std::string> row{std::to_string(n), "é\"\n" + std::string(90, ','), "7\""};
    right += rows[2 + 2 * n] == row ? 1U : 0U;
  }
  CHECK(right == kRows);
  CHECK(rows.size() == kRows);
}

TEST_CASE("threads report the first error in the file") {
  std::istringstream stream("a,b\n" + repeated("1,2\n", 300'000) + repeated("3\n", 600'000));
  const auto drain = [](unsigned /*worker*/, RowBlock& block) {
    while (block.next() != nullptr) {
    }
  };
  CHECK_THROWS_WITH(TableReader(stream, "t.csv").for_each_block(4, drain),
                    Contains("line 300002:"));
}

TEST_CASE("the digest is that of the bytes") {
  std::istringstream stream("abc");
  CHECK(TableReader(stream, "t.csv", {.digest = true}).sha256() ==
        "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

}  // namespace
}  // namespace sidehush::test
