// Centered Hermitian 2D convolutions from their definition, in long double.
#pragma once

#include <complex>
#include <cstddef>
#include <random>
#include <vector>

namespace vort2d::testing {

// The modes |kx| < mx, |ky| < my of a real field.
class Plane {
 public:
  using Value = std::complex<long double>;

  Plane(int mx, int my)
      : mx_(mx), my_(my), modes_(static_cast<std::size_t>(2 * mx - 1) * (2 * my - 1)) {}

  static Plane random(int mx, int my, std::mt19937_64& generator) {
    std::uniform_real_distribution<double> uniform(-1, 1);
    Plane plane(mx, my);
    plane.for_each([&](int kx, int ky) {
      const double re = uniform(generator);
      plane(kx, ky) = {re, kx == 0 && ky == 0 ? 0 : uniform(generator)};
      plane(-kx, -ky) = std::conj(plane(kx, ky));
    });
    return plane;
  }

  Value& operator()(int kx, int ky) { return modes_[index(kx, ky)]; }
  const Value& operator()(int kx, int ky) const { return modes_[index(kx, ky)]; }

  template <class Body>
  void for_each(const Body& body) const {
    for (int kx = 1 - mx_; kx < mx_; ++kx) {
      for (int ky = 1 - my_; ky < my_; ++ky) body(kx, ky);
    }
  }

  // The whole convolution, on a plane large enough to truncate nothing.
  friend Plane operator*(const Plane& f, const Plane& g) {
    Plane sum(f.mx_ + g.mx_ - 1, f.my_ + g.my_ - 1);
    f.for_each([&](int px, int py) {
      g.for_each([&](int qx, int qy) { sum(px + qx, py + qy) += f(px, py) * g(qx, qy); });
    });
    return sum;
  }

  friend Plane operator+(Plane f, const Plane& g) {
    f.for_each([&](int kx, int ky) { f(kx, ky) += g(kx, ky); });
    return f;
  }

  // The relative L2 error of this plane's modes.
  [[nodiscard]] double error_against(const Plane& exact) const {
    long double error = 0;
    long double size = 0;
    for_each([&](int kx, int ky) {
      error += std::norm((*this)(kx, ky) - exact(kx, ky));
      size += std::norm(exact(kx, ky));
    });
    return static_cast<double>(std::sqrt(error / size));
  }

  bool operator==(const Plane&) const = default;

 private:
  [[nodiscard]] std::size_t index(int kx, int ky) const {
    return static_cast<std::size_t>(kx + mx_ - 1) * (2 * my_ - 1) + (ky + my_ - 1);
  }

  int mx_, my_;
  std::vector<Value> modes_;
};

}  // namespace vort2d::testing
