#include <sidehush/io/detail/observed_cells.hpp>
#include <sidehush/io/table_reader.hpp>

#include "io/tables.hpp"

#include <catch2/catch.hpp>

namespace sidehush::test {
namespace {

using Catch::Contains;

/// The numbers of the last column, with "?" for a cell that is none.
std::string decimals(const std::string& bytes, DecimalMark mark = DecimalMark::kDetect) {
  std::istringstream stream(bytes);
  TableReader reader(stream, "t.csv", {.decimal_mark = mark});
  std::string all;
  while (const Row* row = reader.next()) {
    all += all.empty() ? "" : " ";
    all += row->try_decimal(reader.columns().size() - 1).value_or("?");
  }
  return all;
}

TEST_CASE("numbers have one plain form", "[INPUT-NUMBERS]") {
  CHECK(decimals("n\n 12 \n+.5\n3.\n\u22124\n1.5E+03\n2e-7\n-Infinity\nNaN\n1,234.5\n1'000\n") ==
        "12 0.5 3 -4 1.5e03 2e-7 -inf nan 1234.5 1000");
  CHECK(decimals("n\n1\n12 kg\n(4)\n4-\n1e\n.\n-\n1,23,4\n0x10\n1 234\n") == "1 ? ? ? ? ? ? ? ? ?");
}

TEST_CASE("the file shows its decimal mark", "[INPUT-NUMBERS]") {
  CHECK(decimals("k;n\na;1.234\nb;2,5\nc;1\u00a0234,5\nd;1,234\n") == "1234 2.5 1234.5 1.234");
  CHECK(decimals("k;n\na;1.234\nb;0.125\nc;1,234\n") == "1.234 0.125 1234");
  CHECK(decimals("price;n\n2,5;1.234\n") == "1234");
  CHECK(decimals("k,n\na,1.234\n") == "1.234");
  CHECK(decimals("{\"n\":1.234}\n{\"n\":\"1,234\"}\n{\"n\":\"1,2\"}") == "1.234 ? ?");
  CHECK(decimals("version;n\n2.5;1,5\n") == "1.5");
}

TEST_CASE("a number that could be two is refused, or settled by an option", "[INPUT-NUMBERS]") {
  const std::string saved =
      GENERATE(as<std::string>{}, "k;n\na;1,234\n", "k,n\na,\"1,234\"\n", "k\tn\na\t1,234\n");
  CHECK_THROWS_WITH(decimals(saved), Contains("line 2: \"1,234\" in column \"n\" is ambiguous"));
  CHECK(decimals(saved, DecimalMark::kPoint) == "1234");
  CHECK(decimals(saved, DecimalMark::kComma) == "1.234");
  CHECK_THROWS_WITH(decimals("k;n\na;1.234\n"), Contains("ambiguous"));
  CHECK_THROWS_WITH(decimals("k;n\na;1.5\nb;1,5\nc;1.234\n"), Contains("line 4"));
  CHECK_THROWS_WITH(decimals("k;n\na;1,5\n", DecimalMark::kPoint), Contains("decimal point"));
}

TEST_CASE("a number is the nearest double, and text is an error", "[INPUT-NUMBERS]") {
  std::istringstream stream("a;b\n0,1;n/a\n");
  TableReader reader(stream, "t.csv");
  const Row& row = *reader.next();
  CHECK(row.number(0) == 0.1);
  CHECK_THROWS_WITH(row.number(1), "t.csv, line 2: \"n/a\" in column \"b\" is not a number");
}

TEST_CASE("whole numbers are recognised exactly") {
  CHECK(detail::whole_number("9007199254740993.0") == 9007199254740993);
  CHECK(detail::whole_number("-1.2e3") == -1200);
  CHECK(detail::whole_number("1200e-2") == 12);
  CHECK(detail::whole_number("-0.0e-5") == 0);
  for (const char* other : {"1.0000000000000000001", "5e-3", "1e19", "1e999", "nan", "-inf"}) {
    CHECK_FALSE(detail::whole_number(other));
  }
}

}  // namespace
}  // namespace sidehush::test
