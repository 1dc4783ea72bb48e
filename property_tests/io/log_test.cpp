#include <sidehush/io/log.hpp>

#include "io/tables.hpp"

#include <catch2/catch.hpp>

namespace sidehush::test {
namespace {

using Catch::Contains;

std::string rewritten_log(const std::string& bytes, const LogOptions& options = {}) {
  std::istringstream in(bytes);
  std::ostringstream out;
  write_log(out, read_log(in, "log.csv", options).observations);
  return out.str();
}

TEST_CASE("a log is the count of its distinct rows", "[INPUT-LOG]") {
  const std::string counted = "input,x_2,x_10,count\na,1,,2\nb,2.5,up,1\n";
  CHECK(rewritten_log(counted) == counted);
  CHECK(rewritten_log("X_10;Input;x_2\n;a;1\n up ; b ;2,5\n;a;1,0\n") == counted);
  CHECK(rewritten_log(",count,input,x_2,x_10\n0,2.0,a,1,\n1,1,b,25e-1,up\n2,0,c,1,\n") == counted);
  CHECK(rewritten_log(R"({"input":"a","x_2":1,"count":2}
                         {"input":"b","x_2":2.5,"x_10":"up","count":1})") == counted);
  CHECK(rewritten_log("input,n\n" + repeated("a,1\nb,2\n", 100'000)) ==
        "input,n,count\na,1,100000\nb,2,100000\n");
}

TEST_CASE("distinct observations stay distinct, and survive saving", "[INPUT-LOG]") {
  const std::string saved = rewritten_log(
      "input,v\n=a,1\n=a,01\n=a,001\n=a,0\n=a,-0\n=a,0.1\n=a,0.10000000000000002\n=a,-inf\n=a,nan\n"
      "=a,9007199254740992\n=a,9007199254740993\n=a,99999999999999999998\n"
      "=a,99999999999999999999\n=a,1e300\n=a,@x\n=a,\n");
  CHECK(std::ranges::count(saved, '\n') == 17);
  CHECK(rewritten_log(saved) == saved);
}

TEST_CASE("an input's label is text, even if it looks like a number", "[INPUT-LOG]") {
  const std::string log = "input,v,count\n-1,5,1\n0,5,1\n01,5,1\n1,5,1\n1.0,5,1\n";
  CHECK(rewritten_log(log) == log);
}

TEST_CASE("columns can be chosen", "[INPUT-LOG]") {
  CHECK(rewritten_log("input,time,b,a\nx,9,1,2\n", {.columns = {"B", "a"}}) ==
        "input,b,a,count\nx,1,2,1\n");
  std::istringstream counts("input,count\nx,7\n");
  CHECK(read_log(counts, "log.csv", {.columns = {"count"}}).observations.rows("x") == 1);
  std::istringstream bare("value,count\n3,7\n");
  CHECK(read_log(bare, "log.csv", {.input_optional = true}).observations.rows("") == 7);
}

TEST_CASE("a label among numbers is pointed out", "[INPUT-LOG]") {
  std::string notes;
  CHECK_THAT(rewritten_log("input,n\na,1\na,n/a\n", {.table = noting(notes)}), Contains("n/a"));
  CHECK_THAT(notes, Contains("labels among its numbers, first \"n/a\" on line 3"));
  CHECK_THAT(rewritten_log("input,n\na,nan\na,1\n", {.table = noting(notes)}), Contains("NaN"));
  CHECK_THAT(notes, Contains("first \"NaN\" on line 2"));
}

TEST_CASE("a malformed log is refused", "[INPUT-LOG]") {
  const auto [saved, message] = GENERATE(table<std::string, std::string>({
      {"run,n\na,1\n", "there is no column \"input\""},
      {"input,n\n", "no rows"},
      {"input\na\n", "no column holds an observation"},
      {"input,count\na,1\n", "--columns count"},
      {"input,n,N\na,1,2\n", "two columns are named \"n\""},
      {"input,n\na,1\n,2\n", "line 3: \"\" in column \"input\" does not say"},
      {"input,n,count\na,1,-1\n", "line 2: \"-1\" in column \"count\" is negative"},
      {"input,n,count\na,1,1.5\n", "not a whole number"},
      {"input,n,count\na,1,\n", "not a number"},
      {"input,n,count\na,1,9e15\na,2,9e15\n", "line 3: \"9e15\" in column \"count\" takes"},
  }));
  CHECK_THROWS_WITH(rewritten_log(saved), Contains(message));
  CHECK_THROWS_WITH(rewritten_log("input,n,by\na,1,Ann\n", {.whole_numbers = true}),
                    Contains("--columns"));
  CHECK_THROWS_WITH(rewritten_log("input,n\na,1\na,1.5\n", {.whole_numbers = true}),
                    Contains("line 3: \"1.5\" in column \"n\" is not a whole number"));
}

}  // namespace
}  // namespace sidehush::test
