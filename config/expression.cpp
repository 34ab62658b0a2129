#include "config/expression.hpp"

#include <muParser.h>

#include <algorithm>
#include <numbers>
#include <stdexcept>

#include "config/syntax/formula.hpp"

namespace vort2d::config {

// On the heap because muParser keeps pointers to the arguments.
struct Expression::Parser {
  mu::Parser compiled;
  std::vector<double> arguments;
  Names used;
};

Expression::Expression(std::string_view formula, const std::vector<std::string>& variables,
                       const std::vector<Constant>& constants)
    : parser_(std::make_unique<Parser>()) {
  Names names = variables;
  for (const Constant& constant : constants) names.push_back(constant.name);
  const std::string clean = clean_formula(formula, names);

  mu::Parser& compiled = parser_->compiled;
  parser_->arguments.resize(variables.size());
  try {
    compiled.ClearFun();
    for (const Function& function : formula_functions()) {
      if (function.unary != nullptr) compiled.DefineFun(function.name, function.unary);
      if (function.binary != nullptr) compiled.DefineFun(function.name, function.binary);
    }
    compiled.DefineConst("pi", std::numbers::pi);  // muParser's own _pi has only 12 digits
    for (const Constant& constant : constants) compiled.DefineConst(constant.name, constant.value);
    for (std::size_t i = 0; i < variables.size(); ++i) {
      compiled.DefineVar(variables[i], &parser_->arguments[i]);
    }
    compiled.SetExpr(clean);
    for (const auto& variable : compiled.GetUsedVar()) parser_->used.push_back(variable.first);
    compiled.Eval();  // the first evaluation compiles
  } catch (const mu::ParserError& error) {
    refuse_formula(clean, error.GetMsg());
  }
}

Expression::Expression(Expression&& other) noexcept = default;
Expression& Expression::operator=(Expression&& other) noexcept = default;
Expression::~Expression() = default;

double Expression::operator()(std::initializer_list<double> values) {
  if (values.size() != parser_->arguments.size()) {
    throw std::invalid_argument("a formula needs one value for each of its variables");
  }
  std::copy(values.begin(), values.end(), parser_->arguments.begin());
  return parser_->compiled.Eval();
}

bool Expression::uses(std::string_view variable) const {
  return std::find(parser_->used.begin(), parser_->used.end(), variable) != parser_->used.end();
}

}  // namespace vort2d::config
