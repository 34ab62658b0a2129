// Convolving with ones gives the running sums of a table along both axes.
#include <vort2d/convolution.hpp>

#include "check.hpp"

int main() {
  Modes table{1, 2, 3,  //
              4, 5, 6};
  vort2d::convolution::Cconv2 plan(2, 3);
  Modes ones(plan.size(), 1);
  plan.convolve(table, ones);
  return check(table, {1, 3, 6,  //
                       5, 12, 21});
}
