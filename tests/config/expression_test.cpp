#include "config/expression.hpp"

#include <cmath>
#include <numbers>

#include "tests/config/decks.hpp"

namespace vort2d::config {
namespace {

Expression in_x_and_y(const std::string& formula) { return {formula, {"x", "y"}, {{"lx", 10}}}; }

TEST(Expression, FollowsMathematicalConvention) {
  using std::numbers::pi;
  for (const auto& [formula, expected] : std::vector<std::pair<const char*, double>>{
           {"pi", pi},
           {"x - y/lx", 2.8},
           {"-x^2", -9},
           {"y^x^2", 512},
           {"y**-1", 0.5},
           {"2πx/lx", 0.6 * pi},
           {"2x^2", 18},
           {"x/y*2x", 9},
           {"x(1 - y)(1 + y)", -9},
           {"SIN (x)cos(y)", std::sin(3) * std::cos(2)},
           {"010 + 1d1", 20},
           {"log(exp(x)) + ln(1) + log10(100) + log2(8)", 8},
           {"sech(x)*cosh(x)", 1},
           {"atan2(1, -1)", 0.75 * pi},
           {"min(x, y) + 10max(x,1)", 32},
           {"mod(-1, x) + floor(-0.5) + 5sign(-y) + abs(-x)", -1},
           {"(y < x && x <= 3) + 2(x == y)", 1},
           {"x != 3 ? 1 : y > 1 ? 2 : 3", 2},
       }) {
    EXPECT_DOUBLE_EQ(in_x_and_y(formula)({3, 2}), expected) << formula;
  }
}

TEST(Expression, RefusesWhatItCouldMisread) {
  for (const Refusal& bad : std::vector<Refusal>{
           {"0,001", "decimal comma"},
           {"sin(0,5*x)", "decimal comma"},
           {"x, y", "two arguments of a function"},
           {"max(0,5, x)", "Too many parameters"},
           {"x=3", "cannot assign"},
           {"1/2pi", "ambiguous"},
           {"x^-2y", "ambiguous"},
           {"0 < x < 1", "do not chain"},
           {"1 000", "an operator is missing before '000'"},
           {"1.5.2", "an operator is missing"},
           {"_pi", "unknown name '_pi'"},
           {"sqr(x)", "did you mean 'sqrt'?"},
           {"sin x", "needs its argument in parentheses"},
           {"(x", "never closed"},
           {"x)", "has no '('"},
           {"x +", "Unexpected end"},
           {"x²", "unexpected character at '²'"},
           {" ", "it is empty"},
       }) {
    EXPECT_THAT(error_from([&] { in_x_and_y(bad.input); }), HasSubstr(bad.message));
  }
}

TEST(Expression, KnowsWhichVariablesItUses) {
  const Expression steady("tan(x) + sqrt(2)", {"x", "t"});
  EXPECT_TRUE(steady.uses("x"));
  EXPECT_FALSE(steady.uses("t"));
}

TEST(Expression, PassesNanOn) {
  for (const char* formula : {"max(sqrt(x), 1)", "max(1, sqrt(x))", "min(sqrt(x), 1)"}) {
    EXPECT_TRUE(std::isnan(in_x_and_y(formula)({-1, 0}))) << formula;
  }
}

TEST(Expression, SurvivesAMove) {
  std::vector<Expression> formulas;
  for (const char* formula : {"x", "y", "x*y"}) formulas.push_back(in_x_and_y(formula));
  EXPECT_EQ(formulas[0]({3, 2}) + formulas[2]({5, 7}), 38);
  EXPECT_THROW(formulas[1]({3}), std::invalid_argument);
}

}  // namespace
}  // namespace vort2d::config
