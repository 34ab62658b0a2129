// Implicit padding: between modes and the residues w_r[s] defined in padding.hpp.
#if defined(VORT2D_RESIDUES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef VORT2D_RESIDUES_INL
#undef VORT2D_RESIDUES_INL
#else
#define VORT2D_RESIDUES_INL
#endif

#include "convolution/engine/simd/butterflies-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace vort2d::convolution::HWY_NAMESPACE {

// The sums over t for the paper's three cases, told apart by q. With p = 2 the parts are
// U_(s − m) and U_s.
template <std::size_t Q>
constexpr std::size_t kParts = Q == 2 ? 1 : 2;

template <std::size_t Q>
HWY_INLINE Packs<Q> spread(const Packs<kParts<Q>>& u) {
  if constexpr (Q == 2) {
    return {u[0], u[0]};
  } else if constexpr (Q == 3) {
    const Pack centre = add_scaled<-1>(u[1], splat(0.5), u[0]);
    return {add(u[1], u[0]), add_i_scaled<-1>(centre, splat(kSin60), u[0]),
            add_i_scaled<1>(centre, splat(kSin60), u[0])};
  } else {
    return {add(u[1], u[0]), add_i<-1>(u[1], u[0]), sub(u[1], u[0]), add_i<1>(u[1], u[0])};
  }
}

template <std::size_t Q>
HWY_INLINE Packs<kParts<Q>> collect(const Packs<Q>& w) {
  if constexpr (Q == 2) {
    return {add(w[0], w[1])};
  } else if constexpr (Q == 3) {
    const Pack sum = add(w[1], w[2]);
    const Pack centre = add_scaled<-1>(w[0], splat(0.5), sum);
    return {add_i_scaled<1>(centre, splat(kSin60), sub(w[1], w[2])), add(w[0], sum)};
  } else {
    return {add_i<1>(sub(w[0], w[2]), sub(w[1], w[3])), add(add(w[0], w[2]), add(w[1], w[3]))};
  }
}

// The residues of one padding. Holding copies keeps the pointers in registers across stores.
template <std::size_t Q>
struct Residues {
  HWY_INLINE Residues(const Padding& padding, std::span<const Batch> batches)
      : shifts(padding.shifts.data()) {
    VORT2D_UNROLLED
    for (std::size_t r = 0; r < Q; ++r) residue[r] = batches[r];
  }

  HWY_INLINE void write(std::size_t s, const Packs<kParts<Q>>& parts) const {
    const Packs<Q> w = spread<Q>(parts);
    store(w[0], residue[0], s);
    VORT2D_UNROLLED
    for (std::size_t r = 1; r < Q; ++r) {
      store(rotate<1>(w[r], shifts[s * (Q - 1) + r - 1]), residue[r], s);
    }
  }

  [[nodiscard]] HWY_INLINE Packs<kParts<Q>> read(std::size_t s) const {
    Packs<Q> w;
    w[0] = load(residue[0], s);
    VORT2D_UNROLLED
    for (std::size_t r = 1; r < Q; ++r) {
      w[r] = rotate<-1>(load(residue[r], s), shifts[s * (Q - 1) + r - 1]);
    }
    return collect<Q>(w);
  }

  const Complex* shifts;
  std::array<Batch, Q> residue;
};

template <std::size_t Q>
HWY_NOINLINE void expand_case(const Padding& padding, Batch modes, std::span<const Batch> batches) {
  const Residues<Q> residues(padding, batches);
  for (std::size_t s = 0, m = padding.m; s < m; ++s) {
    Packs<kParts<Q>> parts;
    VORT2D_UNROLLED
    for (std::size_t t = 0; t < kParts<Q>; ++t) parts[t] = load(modes, t * m + s);
    residues.write(s, parts);
  }
}

template <std::size_t Q>
HWY_NOINLINE void contract_case(const Padding& padding, std::span<const Batch> batches,
                                Batch modes) {
  const Residues<Q> residues(padding, batches);
  for (std::size_t s = 0, m = padding.m; s < m; ++s) {
    const Packs<kParts<Q>> parts = residues.read(s);
    VORT2D_UNROLLED
    for (std::size_t t = 0; t < kParts<Q>; ++t) store(parts[t], modes, t * m + s);
  }
}

// ζ_q^(r·t) for part number `part`, whose t is part − origin.
inline const Complex& part_root(const Padding& padding, std::size_t r, std::size_t part) {
  return padding.roots[r * (part + padding.origin * (padding.q - 1)) % padding.q];
}

inline bool is_case(const Padding& padding, std::size_t q) {
  return padding.q == q && padding.p == (q == 2 ? 1 : 2) && padding.origin == padding.p - 1;
}

inline void expand(const Padding& padding, Batch modes, std::span<const Batch> residues) {
  if (is_case(padding, 2)) return expand_case<2>(padding, modes, residues);
  if (is_case(padding, 3)) return expand_case<3>(padding, modes, residues);
  if (is_case(padding, 4)) return expand_case<4>(padding, modes, residues);
  for (std::size_t s = 0; s < padding.m; ++s) {
    for (std::size_t r = 0; r < padding.q; ++r) {
      Pack sum = zero_pack();
      for (std::size_t part = 0; part < padding.p; ++part) {
        sum = add(sum, rotate<1>(load(modes, part * padding.m + s), part_root(padding, r, part)));
      }
      if (r > 0) sum = rotate<1>(sum, padding.shifts[s * (padding.q - 1) + r - 1]);
      store(sum, residues[r], s);
    }
  }
}

inline void contract(const Padding& padding, std::span<const Batch> residues, Batch modes) {
  if (is_case(padding, 2)) return contract_case<2>(padding, residues, modes);
  if (is_case(padding, 3)) return contract_case<3>(padding, residues, modes);
  if (is_case(padding, 4)) return contract_case<4>(padding, residues, modes);
  for (std::size_t s = 0; s < padding.m; ++s) {
    for (std::size_t part = 0; part < padding.p; ++part) {
      Pack sum = load(residues[0], s);
      for (std::size_t r = 1; r < padding.q; ++r) {
        const Pack w =
            rotate<-1>(load(residues[r], s), padding.shifts[s * (padding.q - 1) + r - 1]);
        sum = add(sum, rotate<-1>(w, part_root(padding, r, part)));
      }
      store(sum, modes, part * padding.m + s);
    }
  }
}

}  // namespace vort2d::convolution::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
