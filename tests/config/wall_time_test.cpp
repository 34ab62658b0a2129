#include "config/wall_time.hpp"

#include "tests/config/decks.hpp"

namespace vort2d::config {
namespace {

TEST(WallTime, TakesUnitsAndSlurmClocks) {
  for (const auto& [text, seconds] : std::vector<std::pair<const char*, double>>{
           {"90s", 90},
           {"1e-3s", 0.001},
           {"30 Min", 1800},
           {"1.5h", 5400},
           {"1d2h 3m4s", 93784},
           {"11:50:00", 42600},
           {"48:00:09", 172809},
           {"1-00:00:00", 86400},
           {"2-12", 216000},
           {"0-01:30", 5400},
       }) {
    EXPECT_EQ(parse_wall_time(text), seconds) << text;
    EXPECT_EQ(parse_wall_time(format_wall_time(seconds)), seconds) << text;
  }
  EXPECT_EQ(parse_wall_time("None"), std::nullopt);
}

TEST(WallTime, RefusesGuesses) {
  for (const char* text : {"", "90", "30:00", "1h30", "1,5h", "-1s", "1:75:00", "1:2:3:4", "5ms"}) {
    EXPECT_THAT(error_from([&] { parse_wall_time(text); }), HasSubstr("with its unit")) << text;
  }
  for (const char* text : {"0s", "infs", "nans", "1e9d"}) {
    EXPECT_THAT(error_from([&] { parse_wall_time(text); }), HasSubstr("above 0s")) << text;
  }
}

}  // namespace
}  // namespace vort2d::config
