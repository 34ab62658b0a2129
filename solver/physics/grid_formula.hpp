#pragma once

#include <span>
#include <string>
#include <vector>

#include "config/expression.hpp"
#include "solver/physics/domain.hpp"

namespace vort2d::physics {

// A deck's formula in x, y, t, lx and ly, as a RowSource for the domain's grid.
class GridFormula {
 public:
  // `key` names the formula in errors.
  GridFormula(const Domain& domain, std::string key, const std::string& text);

  void set_time(double time) { time_ = time; }

  // Throws DeckError for the first point where the formula is not finite.
  void operator()(Range rows, std::span<double> values) const;

 private:
  config::Grid grid_;
  std::string key_;
  double time_ = 0;
  mutable std::vector<config::Expression> parsers_;  // by thread, as evaluating changes them
};

bool depends_on_time(const std::string& formula);

}  // namespace vort2d::physics
