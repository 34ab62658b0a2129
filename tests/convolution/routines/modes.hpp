// Convolutions in one to three dimensions from their definition, in long double.
#pragma once

#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <random>
#include <span>
#include <vector>

#include "vort2d/convolution/options.hpp"

namespace vort2d::testing {

using Values = std::vector<convolution::Complex>;
using Exact = std::complex<long double>;
using Sizes = std::vector<std::size_t>;

inline Values random_values(std::size_t count, std::mt19937_64& generator) {
  std::uniform_real_distribution<double> uniform(-1, 1);
  Values values(count);
  for (auto& value : values) value = {uniform(generator), uniform(generator)};
  return values;
}

// The normalised L2 error.
inline double error_of(std::span<const convolution::Complex> values, std::span<const Exact> exact) {
  long double error = 0;
  long double size = 0;
  for (std::size_t n = 0; n < exact.size(); ++n) {
    error += std::norm(Exact(values[n]) - exact[n]);
    size += std::norm(exact[n]);
  }
  return static_cast<double>(std::sqrt(error / size));
}

// The coefficients of a polynomial on a box of wavenumbers. Unused leading axes hold only k = 0.
class Modes {
 public:
  using K = std::array<int, 3>;

  // Zero, on all the modes of a routine of these sizes.
  Modes(bool hermitian, const Sizes& m) {
    for (std::size_t axis = 0; axis < m.size(); ++axis) {
      const std::size_t place = 3 - m.size() + axis;
      high_[place] = static_cast<int>(m[axis]) - 1;
      low_[place] = hermitian ? -high_[place] : 0;
    }
    values_.resize(index(high_) + 1);
  }

  // What a routine's array stands for, after any symmetry is enforced.
  Modes(bool hermitian, const Sizes& m, const Values& array) : Modes(hermitian, m) {
    std::size_t n = 0;
    for_each([&](K k) {
      if (k[2] < 0) return;
      const Exact value = Exact(array.at(n++)) * (hermitian && k[2] == 0 ? 0.5L : 1.0L);
      values_[index(k)] += value;
      if (hermitian) values_[index({-k[0], -k[1], -k[2]})] += std::conj(value);
    });
  }

  // The routine's array for the modes of `source` that are in this box.
  [[nodiscard]] std::vector<Exact> array_of(const Modes& source) const {
    std::vector<Exact> array;
    for_each([&](K k) {
      if (k[2] >= 0) array.push_back(source.values_[source.index(k)]);
    });
    return array;
  }

  // The whole convolution, on a box large enough to truncate nothing.
  friend Modes operator*(const Modes& f, const Modes& g) {
    Modes sum(plus(f.low_, g.low_), plus(f.high_, g.high_));
    // A mode's index is linear in k.
    std::vector<std::size_t> offsets;
    g.for_each([&](K q) { offsets.push_back(sum.index(plus(f.low_, q))); });
    f.for_each([&](K p) {
      const Exact a = f.values_[f.index(p)];
      Exact* const first = &sum.values_[sum.index(plus(p, g.low_))];
      for (std::size_t n = 0; n < offsets.size(); ++n) {
        const Exact b = g.values_[n];
        first[offsets[n]] += Exact(a.real() * b.real() - a.imag() * b.imag(),
                                   a.real() * b.imag() + a.imag() * b.real());
      }
    });
    return sum;
  }

  // The box of g must lie within that of f.
  friend Modes operator+(Modes f, const Modes& g) {
    g.for_each([&](K k) { f.values_[f.index(k)] += g.values_[g.index(k)]; });
    return f;
  }

 private:
  Modes(K low, K high) : low_(low), high_(high), values_(index(high) + 1) {}

  static K plus(K p, K q) { return {p[0] + q[0], p[1] + q[1], p[2] + q[2]}; }

  [[nodiscard]] std::size_t index(K k) const {
    int index = 0;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      index = index * (high_[axis] - low_[axis] + 1) + k[axis] - low_[axis];
    }
    return index;
  }

  template <class Body>
  void for_each(const Body& body) const {
    for (int kx = low_[0]; kx <= high_[0]; ++kx) {
      for (int ky = low_[1]; ky <= high_[1]; ++ky) {
        for (int kz = low_[2]; kz <= high_[2]; ++kz) body(K{kx, ky, kz});
      }
    }
  }

  K low_{}, high_{};
  std::vector<Exact> values_;
};

}  // namespace vort2d::testing
