// Decks as people save and type them give the clean deck's result.
#include "tests/config/decks.hpp"

namespace vort2d::config {
namespace {

constexpr const char* kCleanDeck = R"(grid:
  nx: 256
  lx: 2*pi
physics:
  viscosity: 0.001
  beta: -4
initial:
  type: taylor_green
time:
  end: 1
  max_dt: 0.5
)";

std::string respelt(const std::string& from, const std::string& to) {
  std::string text = kCleanDeck;
  EXPECT_THAT(text, HasSubstr(from));
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

void expect_clean(const std::string& text) {
  ASSERT_EQ(error_of(text), "(accepted)") << text;
  EXPECT_EQ(to_yaml(parse(text)), to_yaml(parse(kCleanDeck))) << text;
}

template <typename Unit>
std::string bytes_of(std::basic_string_view<Unit> text, bool big_endian) {
  std::string bytes;
  for (const Unit unit : text) {
    for (std::size_t i = 0; i < sizeof(Unit); ++i) {
      bytes += static_cast<char>(unit >> 8 * (big_endian ? sizeof(Unit) - 1 - i : i));
    }
  }
  return bytes;
}

TEST(Spelling, OfKeysChoicesAndNumbers) {
  for (const auto& [clean, typed] : std::vector<std::pair<const char*, const char*>>{
           {"grid", "GRID"},
           {"max_dt", "Max-Dt"},
           {"taylor_green", "Taylor–Green"},
           {"taylor_green", "“TaylorGreen”"},
           {"\n  type: taylor_green", " taylor_green"},
           {"256", "'256'"},
           {"256", "\" 256 \""},
           {"256", "256.0"},
           {"256", "0256"},
           {"256", "+2.56E2"},
           {"256", "2**8"},
           {"256", "!!int 256"},
           {"256", "２５６"},
           {"0.001", "1d-3"},
           {"0.001", "1.D−3"},
           {"0.001", ".001"},
           {"2*pi", "2pi"},
           {"2*pi", "2 PI"},
           {"2*pi", "2π"},
           {"2*pi", "2 × π"},
           {"-4", "−4"},
           {"-4", "-2^2"},
       }) {
    expect_clean(respelt(clean, typed));
  }
}

TEST(Spelling, OfWhiteSpace) {
  for (const char* end : {"\r\n", "\r", " \t\n", "\n\t\n", "\t# caf\xE9 \xB5m\n", "\n\t# note\n"}) {
    expect_clean(respelt("\n", end));
  }
  expect_clean(respelt(" ", "\u00A0"));
  expect_clean(respelt(": ", ":\t"));
  expect_clean(std::string("\uFEFF") + kCleanDeck);
  expect_clean(std::string("%YAML 1.2\n---\n") + kCleanDeck + "...\n---\n# the end\n");
  expect_clean(kCleanDeck + std::string("forcing:\noutput:\n  snapshots: {}\nrun: ~\n"));
}

TEST(Spelling, AsJsonWithTabs) {
  const Deck deck =
      parse("{\n\t\"grid\":{\"nx\":8},\n\t\"initial\":\"rest\",\"time\":{\"end\":3}}");
  EXPECT_EQ(deck.time.end, 3);
}

TEST(Spelling, InUtf16AndUtf32) {
  constexpr std::u16string_view kUtf16 =
      u"\uFEFFgrid: {nx: 8}\r\ninitial: rest\r\ntime: {end: 1}\r\noutput: {directory: éω𝜔}";
  constexpr std::u32string_view kUtf32 =
      U"\uFEFFgrid: {nx: 8}\r\ninitial: rest\r\ntime: {end: 1}\r\noutput: {directory: éω𝜔}";
  for (const bool big_endian : {false, true}) {
    for (const std::size_t start : {0, 1}) {  // with and without the byte-order mark
      EXPECT_EQ(parse(bytes_of(kUtf16.substr(start), big_endian)).output.directory, "éω𝜔");
      EXPECT_EQ(parse(bytes_of(kUtf32.substr(start), big_endian)).output.directory, "éω𝜔");
    }
  }
}

TEST(Anchors, AndMergeKeysFollowYaml) {
  const Deck deck = parse(minimal(R"(
often: &often {every: 0.25}
shared: {small: &small {every: 9, precision: single, compression: 1}}
output:
  spectra: *often
  snapshots: {Compression: 5, <<: [*often, *small]}
)"));
  EXPECT_EQ(deck.output.spectra.every, 0.25);
  EXPECT_EQ(deck.output.snapshots.every, 0.25);
  EXPECT_EQ(deck.output.snapshots.precision, Precision::kSingle);
  EXPECT_EQ(deck.output.snapshots.compression, 5);
}

}  // namespace
}  // namespace vort2d::config
