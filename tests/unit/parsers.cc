#include "support/parsers.h"
#include "support/case.h"

#include <heaviside/base/files.h>

#include <filesystem>
#include <map>
#include <random>

namespace heaviside::test
{
namespace
{
/// In the order of their names, so that each seed means the same everywhere.
std::map<std::string, std::string> samples()
{
  std::map<std::string, std::string> contents;
  for (const auto &entry : std::filesystem::directory_iterator(project_path("tests/samples")))
    contents[entry.path().filename()] = read_file(entry.path(), {}, 1);
  return contents;
}

std::string mutated(std::string bytes, std::mt19937 &random)
{
  const std::vector<std::string> words = {
      "-1", "0", "2147483648", "-2147483648", "99999999999999999999", "1e308", "nan", ",", "\n", "\"", "\\",
      "*",  "$", ".",          "\xFF",        std::string(1, '\0')};
  for (std::size_t count = 1 + random() % 3; count > 0; --count)
  {
    const std::size_t place = random() % (bytes.size() + 1);
    const std::size_t source = random() % (bytes.size() + 1);
    const std::size_t length = random() % 4 == 0 ? random() % 40 : random() % 3;
    bytes.replace(place, length, random() % 3 == 0 ? bytes.substr(source, length) : words[random() % words.size()]);
  }
  return bytes;
}

TEST(parsers, each_sample_is_taken_by_one_parser)
{
  for (const auto &[name, bytes] : samples())
    EXPECT_EQ(feed_to_parsers(bytes), 1) << name;
}

TEST(parsers, a_damaged_file_is_read_or_refused)
{
  for (const auto &[name, bytes] : samples())
    for (unsigned int seed = 0; seed < 400; ++seed)
    {
      std::mt19937 random(seed);
      EXPECT_NO_THROW(feed_to_parsers(mutated(bytes, random))) << name << " with the seed " << seed;
    }
}

TEST(parsers, a_truncated_gmsh_file_is_refused)
{
  for (const auto &[name, bytes] : samples())
    for (std::size_t size = 2; name.find(".msh") != std::string::npos && size + 1 < bytes.size(); size += 3)
      EXPECT_EQ(feed_to_parsers(bytes.substr(0, size)), 0) << name << " after " << size << " bytes";
}

TEST(parsers, every_encoding_gives_the_same_text)
{
  const std::string text = "set Name = é\nend\n";
  using namespace std::string_literals;
  std::string little;
  std::string big;
  for (const char letter : "set Name = \xE9\r\nend\r\n"s)
  {
    little += {letter, '\0'};
    big += {'\0', letter};
  }
  for (const std::string &bytes :
       {"\xEF\xBB\xBF" + text, "set\xC2\xA0Name = \xE9\rend\r"s, little, big, "\xFF\xFE" + little, "\xFE\xFF" + big})
    EXPECT_EQ(decode_text(bytes), text);
}
} // namespace
} // namespace heaviside::test
