// The public plans, each a Routine of some form.
#include <array>
#include <string>
#include <utility>

#include "convolution/routines/checks.hpp"
#include "convolution/routines/routine.hpp"
#include "vort2d/convolution.hpp"

namespace vort2d::convolution {
namespace {

struct Family {
  bool hermitian;
  std::size_t degree;
};
constexpr Family kComplexFamily{false, 2};
constexpr Family kHermitianFamily{true, 2};
constexpr Family kTernaryFamily{true, 3};

std::unique_ptr<Routine> plan_dot(std::string_view name, Family family,
                                  const std::vector<std::size_t>& m, std::size_t terms,
                                  Options options, Planning planning = Planning::kEstimate) {
  check_counts(name, std::array{NamedCount{"terms", terms}}, options);
  const Signature signature{family.degree, family.degree * terms, 1};
  return std::make_unique<Routine>(name, m, Recipe{family.hermitian, signature, options, planning});
}

std::unique_ptr<Routine> plan_general(const std::vector<std::size_t>& m, ProductForm form,
                                      Options options) {
  constexpr std::string_view kName = "GeneralConv";
  if (m.size() != 2 && m.size() != 3) {
    refuse(kName, "the number of axes is " + std::to_string(m.size()) + ", expected 2 or 3");
  }
  if (form.degree != 2 && form.degree != 3) {
    refuse(kName, "the degree is " + std::to_string(form.degree) + ", expected 2 or 3");
  }
  const std::array<NamedCount, 2> counts{{{"inputs", form.inputs}, {"outputs", form.outputs}}};
  check_counts(kName, counts, options);
  const Signature signature{form.degree, form.inputs, form.outputs};
  return std::make_unique<Routine>(kName, m, Recipe{true, signature, options});
}

using Factor = std::span<const Array>;

}  // namespace

Plan::Plan(std::unique_ptr<Routine> routine) : routine_(std::move(routine)) {}
Plan::Plan(Plan&& other) noexcept = default;
Plan& Plan::operator=(Plan&& other) noexcept = default;
Plan::~Plan() = default;

std::size_t Plan::size() const { return routine_->size(); }

void BinaryPlan::convolve(Array f, Array g) {
  routine().dot(std::array{Factor(&f, 1), Factor(&g, 1)});
}

void BinaryPlan::dot(const std::vector<Array>& f, const std::vector<Array>& g) {
  routine().dot(std::array{Factor(f), Factor(g)});
}

void TernaryPlan::convolve(Array f, Array g, Array h) {
  routine().dot(std::array{Factor(&f, 1), Factor(&g, 1), Factor(&h, 1)});
}

void TernaryPlan::dot(const std::vector<Array>& f, const std::vector<Array>& g,
                      const std::vector<Array>& h) {
  routine().dot(std::array{Factor(f), Factor(g), Factor(h)});
}

Cconv::Cconv(std::size_t m, std::size_t terms, Planning planning)
    : BinaryPlan(plan_dot("Cconv", kComplexFamily, {m}, terms, {}, planning)) {}

Cconv2::Cconv2(std::size_t mx, std::size_t my, std::size_t terms, Options options)
    : BinaryPlan(plan_dot("Cconv2", kComplexFamily, {mx, my}, terms, options)) {}

Cconv3::Cconv3(std::size_t mx, std::size_t my, std::size_t mz, std::size_t terms, Options options)
    : BinaryPlan(plan_dot("Cconv3", kComplexFamily, {mx, my, mz}, terms, options)) {}

Conv::Conv(std::size_t m, std::size_t terms, Planning planning)
    : BinaryPlan(plan_dot("Conv", kHermitianFamily, {m}, terms, {}, planning)) {}

Conv2::Conv2(std::size_t mx, std::size_t my, std::size_t terms, Options options)
    : BinaryPlan(plan_dot("Conv2", kHermitianFamily, {mx, my}, terms, options)) {}

Conv3::Conv3(std::size_t mx, std::size_t my, std::size_t mz, std::size_t terms, Options options)
    : BinaryPlan(plan_dot("Conv3", kHermitianFamily, {mx, my, mz}, terms, options)) {}

Tconv::Tconv(std::size_t m, std::size_t terms, Planning planning)
    : TernaryPlan(plan_dot("Tconv", kTernaryFamily, {m}, terms, {}, planning)) {}

Tconv2::Tconv2(std::size_t mx, std::size_t my, std::size_t terms, Options options)
    : TernaryPlan(plan_dot("Tconv2", kTernaryFamily, {mx, my}, terms, options)) {}

GeneralConv::GeneralConv(const std::vector<std::size_t>& m, ProductForm form, Options options)
    : Plan(plan_general(m, form, options)) {}

void GeneralConv::convolve(const std::vector<Array>& arrays, const Product& product) {
  routine().convolve(arrays, product);
}

}  // namespace vort2d::convolution
