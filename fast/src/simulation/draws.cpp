#include "simulation/draws.hpp"

#include <algorithm>
#include <cstring>
#include <random>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simulation/draws.cpp"
#include <hwy/foreach_target.h>

#include "simulation/elementary-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tducb::fast::HWY_NAMESPACE {

using Words = hn::Vec<decltype(bits)>;

/// Calls `use` with the place and the value of each vector of a batch of random words. The
/// generator's steps wait on each other, so `use` runs in time that would be idle.
template <class Use>
HWY_INLINE void draw_words(GeneratorStates& states, const Use& use) {
  for (std::size_t first = 0; first < max_lanes; first += hn::Lanes(d)) {
    std::uint64_t* const state = &states[first];
    Words s0 = hn::LoadU(bits, state);
    Words s1 = hn::LoadU(bits, state + max_lanes);
    Words s2 = hn::LoadU(bits, state + 2 * max_lanes);
    Words s3 = hn::LoadU(bits, state + 3 * max_lanes);
    for (std::size_t i = first; i < Draws::batch; i += max_lanes) {
      use(i, hn::Add(hn::RotateRight<64 - 23>(hn::Add(s0, s3)), s0));
      const Words mixed2 = hn::Xor(s2, s0);
      const Words mixed3 = hn::Xor(s3, s1);
      s0 = hn::Xor(s0, mixed3);
      s2 = hn::Xor(mixed2, hn::ShiftLeft<17>(s1));
      s1 = hn::Xor(s1, mixed2);
      s3 = hn::RotateRight<64 - 45>(mixed3);
    }
    hn::StoreU(s0, bits, state);
    hn::StoreU(s1, bits, state + max_lanes);
    hn::StoreU(s2, bits, state + 2 * max_lanes);
    hn::StoreU(s3, bits, state + 3 * max_lanes);
  }
}

/// Strictly between 0 and 1, from the upper 52 bits.
HWY_INLINE Vector uniform(Words words) {
  return hn::Sub(hn::Or(hn::BitCast(d, hn::ShiftRight<12>(words)), hn::Set(d, 1)),
                 hn::Set(d, 1 - 0x1p-53));
}

void draw_exponentials(GeneratorStates& states, double* out) {
  HWY_ALIGN std::array<double, Draws::batch> first_terms;
  draw_words(states, [&](std::size_t i, Words word) HWY_ATTR {
    Vector z = hn::Zero(d);
    hn::Store(reduce_logarithm(uniform(word), z), d, &first_terms[i]);
    hn::StoreU(z, d, out + i);
  });
  for (std::size_t i = 0; i < Draws::batch; i += hn::Lanes(d)) {
    hn::StoreU(hn::Neg(finish_logarithm(hn::Load(d, &first_terms[i]), hn::LoadU(d, out + i))), d,
               out + i);
  }
}

// Box and Muller: a radius sqrt(2E), E exponential, at a uniform angle gives two normal numbers.
// With a within pi/4 of 0, the angle pi/4 - a has cosine and sine (cos a +- sin a)/sqrt(2), and two
// spare bits choose the quadrant. Short loops let the processor overlap more of their turns.
void draw_log_normals(GeneratorStates& states, double sigma, double* out) {
  HWY_ALIGN std::array<std::uint64_t, Draws::batch> words;
  double* const second = out + Draws::batch;
  draw_exponentials(states, out);
  draw_words(states, [&](std::size_t i, Words word) HWY_ATTR {
    hn::Store(word, bits, &words[i]);
    hn::StoreU(hn::Sqrt(hn::LoadU(d, out + i)), d, out + i);
    hn::StoreU(
        sine(hn::Mul(hn::Sub(uniform(word), hn::Set(d, 0.5)), hn::Set(d, std::numbers::pi / 2))), d,
        second + i);
  });
  const auto exponent = [&](Vector normal) HWY_ATTR {
    return hn::Sub(hn::Mul(normal, hn::Set(d, sigma)), hn::Set(d, sigma * sigma / 2));
  };
  for (std::size_t i = 0; i < Draws::batch; i += hn::Lanes(d)) {
    const Words word = hn::Load(bits, &words[i]);
    const Vector radius = hn::LoadU(d, out + i);
    const Vector sin = hn::LoadU(d, second + i);
    const Vector cos = hn::Sqrt(hn::Sub(hn::Set(d, 1), hn::Mul(sin, sin)));
    const Vector first_sign = hn::BitCast(d, hn::ShiftLeft<63>(word));
    const Vector second_sign = hn::BitCast(d, hn::ShiftLeft<63>(hn::ShiftRight<1>(word)));
    hn::StoreU(exponent(hn::Xor(hn::Mul(radius, hn::Add(cos, sin)), first_sign)), d, out + i);
    hn::StoreU(exponent(hn::Xor(hn::Mul(radius, hn::Sub(cos, sin)), second_sign)), d, second + i);
  }
  for (std::size_t i = 0; i < 2 * Draws::batch; i += hn::Lanes(d)) {
    hn::StoreU(exponential(hn::LoadU(d, out + i)), d, out + i);
  }
}

double portable_log(double x) { return hn::GetLane(logarithm(hn::Set(d, x))); }

void portable_logs(std::span<double> numbers) {
  for (std::size_t i = 0; i < numbers.size(); i += hn::Lanes(d)) {
    hn::StoreU(logarithm(hn::LoadU(d, &numbers[i])), d, &numbers[i]);
  }
}

}  // namespace tducb::fast::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tducb::fast {
namespace {

HWY_EXPORT(draw_exponentials);
HWY_EXPORT(draw_log_normals);
HWY_EXPORT(portable_log);
HWY_EXPORT(portable_logs);

// The standard fixes the output of seed_seq and of its engines, unlike that of its distributions.
GeneratorStates seeded(Seed seed, std::uint64_t stream) {
  std::seed_seq sequence{seed.seed, seed.seed >> 32U, seed.run, seed.run >> 32U, stream};
  GeneratorStates states;
  std::ranges::generate(states, std::mt19937_64(sequence));
  return states;
}

}  // namespace

Draws::Draws(Seed seed, double sigma)
    : sigma_(sigma), factor_states_(seeded(seed, 0)), lifetime_states_(seeded(seed, 1)) {}

void Draws::draw_factors(std::size_t wanted) {
  factors_.resize(std::max(factors_.size(), wanted + 2 * batch));
  factors_end_ -= next_factor_;
  std::memmove(factors_.data(), factors_.data() + next_factor_, factors_end_ * sizeof(double));
  next_factor_ = 0;
  for (; factors_end_ < wanted; factors_end_ += 2 * batch) {
    HWY_DYNAMIC_DISPATCH(draw_log_normals)(factor_states_, sigma_, &factors_[factors_end_]);
  }
}

void Draws::draw_lifetimes() {
  HWY_DYNAMIC_DISPATCH(draw_exponentials)(lifetime_states_, lifetimes_.data());
  next_lifetime_ = 0;
}

double portable_log(double x) { return HWY_DYNAMIC_DISPATCH(portable_log)(x); }

void portable_logs(std::span<double> numbers) { HWY_DYNAMIC_DISPATCH(portable_logs)(numbers); }

}  // namespace tducb::fast
#endif
