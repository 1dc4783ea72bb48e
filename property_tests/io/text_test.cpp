#include <sidehush/io/csv_writer.hpp>
#include <sidehush/io/output_file.hpp>
#include <sidehush/io/text.hpp>

#include "io/tables.hpp"

#include <catch2/catch.hpp>

namespace sidehush::test {
namespace {

using Catch::Contains;

template <typename Unit>
std::string unit_bytes(std::basic_string_view<Unit> text, bool big_endian) {
  std::string bytes;
  for (const Unit unit : text) {
    for (std::size_t at = 0; at < sizeof(Unit); ++at) {
      bytes += static_cast<char>(unit >> (8 * (big_endian ? sizeof(Unit) - 1 - at : at)));
    }
  }
  return bytes;
}

TEST_CASE("UTF-16 and UTF-32 are detected", "[INPUT-DECODING]") {
  const bool big_endian = GENERATE(false, true);
  const Table table{{"key"}, {"Zoë😀"}};
  CHECK(read_table(unit_bytes<char16_t>(u"\uFEFFkey\r\nZoë😀", big_endian)) == table);
  CHECK(read_table(unit_bytes<char16_t>(u"key\r\nZoë😀", big_endian)) == table);
  CHECK(read_table(unit_bytes<char32_t>(U"\uFEFFkey\r\nZoë😀", big_endian)) == table);
  CHECK_THROWS_WITH(read_table(unit_bytes<char16_t>(u"\uFEFFkey\nx", big_endian) + 'y'),
                    Contains("line 2") && Contains("not UTF-16"));
}

TEST_CASE("Windows-1252 is assumed only aloud, and only for Western text", "[INPUT-DECODING]") {
  std::string notes;
  CHECK(read_table("key\nZo\xEB \x80\n", noting(notes))[1][0] == "Zoë €");
  CHECK_THAT(notes, Contains("line 2: not UTF-8, so read as windows-1252"));
  CHECK_THROWS_WITH(read_table("key\nZo\xEB\n"), Contains("line 2: byte 0xEB is not UTF-8"));

  const std::string cyrillic = "key\n\xCC\xEE\xF1\xEA\xE2\xE0\n";
  CHECK_THROWS_WITH(read_table(cyrillic, noting(notes)), Contains("--encoding"));
  CHECK(read_table(cyrillic, {.text = {.encoding = "windows-1251"}})[1][0] == "Москва");
  CHECK_THROWS_WITH(read_table(cyrillic, {.text = {.encoding = "UTF-8//IGNORE"}}),
                    Contains("is not known"));
}

TEST_CASE("a file that mixes encodings is refused, in either order", "[INPUT-DECODING]") {
  std::string notes;
  const std::string filler = repeated(std::string(99, 'x') + '\n', GENERATE(1U, 6000U));
  CHECK_THROWS_AS(read_table("key\nZoë\n" + filler + "Zo\xEB\n", noting(notes)), InputError);
  CHECK_THROWS_AS(read_table("key\nZo\xEB\n" + filler + "Zoë\n", noting(notes)), InputError);
}

TEST_CASE("lines and characters survive the cuts between blocks", "[INPUT-DECODING]") {
  const ScratchFolder folder;
  // Seven bytes a line put the cuts at every place in it.
  const std::string path = folder.write("keys", repeated("😀x\r\n", 270'000) + "\nlast");
  LineReader reader(path);
  while (reader.next() == "😀x") {
  }
  CHECK(reader.line() == 270'001);
  CHECK(reader.next() == "last");
  CHECK_FALSE(reader.next());
}

TEST_CASE("a whole text is decoded, up to its limit", "[INPUT-LIMITS]") {
  const ScratchFolder folder;
  const std::string path = folder.write("case.json", "\xEF\xBB\xBF{\r\n}");
  CHECK(read_text(path, {}, 3) == "{\n}");
  CHECK_THROWS_WITH(read_text(path, {}, 2), Contains("limit of 2 bytes"));
  CHECK_THROWS_WITH(read_text(folder.path("absent")), Contains("absent: cannot open it: No such"));
  CHECK_THROWS_WITH(read_text(folder.path("")), Contains("a folder"));
}

TEST_CASE("users' text cannot steer a terminal", "[OUTPUT-TEXT-STAYS-TEXT]") {
  CHECK(printable("é\x1b[2J\n\xC2\x9B\xFF") == R"(é\x1b[2J\x0a\xc2\x9b\xff)");
  CHECK(printable("\u202E\u202C") == R"(\xe2\x80\xae\xe2\x80\xac)");
  CHECK(printable("漢字漢", 2) == "漢字...");
}

TEST_CASE("users' text is no formula in a spreadsheet", "[OUTPUT-TEXT-STAYS-TEXT]") {
  std::ostringstream out;
  write_csv_row(out, std::vector<std::string>{"=1+1", "+1", "-2+3", "@x", " =A1", "\tx", "a;=1",
                                              "-5", "-1.5e-7", "a\"b", ""});
  CHECK(out.str() == "'=1+1,'+1,'-2+3,'@x,\"' =A1\",\"'\tx\",\"a;=1\",-5,-1.5e-7,\"a\"\"b\",\n");
}

TEST_CASE("an output file appears whole or not at all", "[OUTPUT-WHOLE-OR-NOTHING]") {
  const ScratchFolder folder;
  const std::string path = folder.write("out", "old");
  std::filesystem::permissions(path, std::filesystem::perms::owner_all);
  {
    OutputFile abandoned(path);
    abandoned.stream() << "half" << std::flush;
  }
  CHECK(read_text(path) == "old");
  CHECK(folder.files() == 1);

  std::filesystem::create_symlink(path, folder.path("link"));
  OutputFile file(folder.path("link"));
  file.stream() << "new" << std::flush;
  CHECK(read_text(path) == "old");
  file.commit();
  CHECK(read_text(path) == "new");
  CHECK(std::filesystem::status(path).permissions() == std::filesystem::perms::owner_all);
  CHECK(folder.files() == 2);
}

TEST_CASE("a failed write is an error", "[OUTPUT-WHOLE-OR-NOTHING]") {
  const ScratchFolder folder;
  CHECK_THROWS_WITH(OutputFile(folder.path("absent/out")), Contains("No such file"));
  CHECK_THROWS_WITH(OutputFile(folder.path("")), Contains("Is a directory"));
  OutputFile file(folder.path("out"));
  file.stream().setstate(std::ios::badbit);
  CHECK_THROWS_WITH(file.commit(), Contains("cannot write"));
  CHECK(folder.files() == 0);
}

}  // namespace
}  // namespace sidehush::test
