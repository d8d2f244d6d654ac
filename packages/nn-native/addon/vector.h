// Vectors of BALLAST_LANES floats, and elementary functions on them. NaN always passes through.
#pragma once
#include <utility>

#include "operations.h"
#if defined(__AVX2__)
#include <immintrin.h>
#endif

#define BALLAST_INLINE inline __attribute__((always_inline))

namespace ballast {
namespace {

constexpr Index kLanes = BALLAST_LANES;
typedef float Vec __attribute__((vector_size(4 * kLanes)));
typedef int32_t Ints __attribute__((vector_size(4 * kLanes)));
typedef uint32_t Words __attribute__((vector_size(4 * kLanes)));
typedef float LooseVec __attribute__((vector_size(4 * kLanes), aligned(4), may_alias));

constexpr float kInfinity = __builtin_inff();

BALLAST_INLINE Index smaller(Index a, Index b) { return a < b ? a : b; }
BALLAST_INLINE float* locate(const Share& share, Address at) {
  return at.buffer < 0 ? nullptr : share.buffers[at.buffer] + at.offset;
}

BALLAST_INLINE Vec load(const float* from) { return *reinterpret_cast<const LooseVec*>(from); }
BALLAST_INLINE void store(float* to, Vec value) { *reinterpret_cast<LooseVec*>(to) = value; }
BALLAST_INLINE Vec splat(float value) { return value - Vec{}; }
BALLAST_INLINE Vec toFloats(Ints value) { return __builtin_convertvector(value, Vec); }
BALLAST_INLINE Vec flag(Ints condition) { return (Vec)(condition & (Ints)splat(1)); }

BALLAST_INLINE void copyFloats(float* to, const float* from, Index count) {
  Index i = 0;
  for (; i + kLanes <= count; i += kLanes) store(to + i, load(from + i));
  // Fixed sizes keep the compiler from calling memcpy for a handful of floats.
  for (; i + 4 <= count; i += 4) __builtin_memcpy(to + i, from + i, 16);
  if (count & 2) __builtin_memcpy(to + i, from + i, 8);
  if (count & 1) to[count - 1] = from[count - 1];
}

// The first `count` lanes of a vector, for the ragged end of a row. The other lanes touch no memory, and load as 0.
struct Lanes {
#if defined(__AVX512F__)
  __mmask16 bits;
  explicit Lanes(Index count) : bits(__mmask16((1u << count) - 1)) {}
  Vec load(const float* from) const { return _mm512_maskz_loadu_ps(bits, from); }
  void store(float* to, Vec value) const { _mm512_mask_storeu_ps(to, bits, value); }
#elif defined(__AVX2__) && BALLAST_LANES == 8
  __m256i bits;
  explicit Lanes(Index count) : bits(__m256i(Ints{0, 1, 2, 3, 4, 5, 6, 7} < int32_t(count))) {}
  Vec load(const float* from) const { return _mm256_maskload_ps(from, bits); }
  void store(float* to, Vec value) const { _mm256_maskstore_ps(to, bits, value); }
#else
  Index count;
  explicit Lanes(Index count) : count(count) {}
  Vec load(const float* from) const {
    Vec value = {};
    __builtin_memcpy(&value, from, count * sizeof(float));
    return value;
  }
  void store(float* to, Vec value) const { __builtin_memcpy(to, &value, count * sizeof(float)); }
#endif
};

constexpr Index kLine = 16;  // Floats in a cache line.

constexpr Index kCachedFloats = 65536;  // A tensor of up to this size is as a rule still in cache.

// Asks for memory that will soon be used to be brought into L2. Any address is safe.
BALLAST_INLINE void fetchSoon(const float* at) { __builtin_prefetch(at, 0, 2); }

// Lane i of the result is lane `pick(i)` of a and b laid end to end.
template <class Pick, size_t... lane>
BALLAST_INLINE Vec shuffled(Vec a, Vec b, Pick, std::index_sequence<lane...>) {
#if defined(__clang__)
  return __builtin_shufflevector(a, b, Pick::of(lane)...);
#else
  return __builtin_shuffle(a, b, Ints{Pick::of(lane)...});
#endif
}

// The even (0) or odd (1) runs of `width` lanes, from a and b in turn.
template <int width, int parity>
struct Runs {
  static constexpr int of(size_t lane) { return lane & width ? kLanes + lane - width * (1 - parity) : lane + width * parity; }
};

template <int width, int parity>
BALLAST_INLINE Vec runs(Vec a, Vec b) { return shuffled(a, b, Runs<width, parity>{}, std::make_index_sequence<kLanes>{}); }

// Transposes kLanes rows in registers, by swapping ever smaller off-diagonal blocks.
template <int width = kLanes / 2>
BALLAST_INLINE void transpose(Vec* rows) {
#pragma GCC unroll 16
  for (int i = 0; i < kLanes; i++) {
    if (i & width) continue;
    const Vec a = rows[i], b = rows[i + width];
    rows[i] = runs<width, 0>(a, b);
    rows[i + width] = runs<width, 1>(a, b);
  }
  if constexpr (width > 1) transpose<width / 2>(rows);
}

// Lane i of the result is the sum of the lanes of rows[i]. It overwrites the rows.
template <int width = kLanes / 2>
BALLAST_INLINE Vec sumEach(Vec* rows) {
#pragma GCC unroll 8
  for (int i = 0; i < width; i++) rows[i] = runs<width, 0>(rows[i], rows[i + width]) + runs<width, 1>(rows[i], rows[i + width]);
  if constexpr (width > 1) return sumEach<width / 2>(rows);
  else return rows[0];
}

template <class T> BALLAST_INLINE T maximum(T a, T b) { return (a > b) | (a != a) ? a : b; }
template <class T> BALLAST_INLINE T minimum(T a, T b) { return (a < b) | (a != a) ? a : b; }
BALLAST_INLINE Vec relu(Vec x) { return x < 0 ? Vec{} : x; }
BALLAST_INLINE Vec absolute(Vec x) { return (Vec)((Ints)x & 0x7fffffff); }

BALLAST_INLINE Vec squareRoot(Vec x) {
  Vec root;
  for (Index i = 0; i < kLanes; i++) root[i] = __builtin_sqrtf(x[i]);
  return root;
}

BALLAST_INLINE Vec clamped(Vec x, float low, float high) {
#if defined(__AVX512F__)
  // Both give their second operand if it is NaN.
  return _mm512_maskz_min_ps(0xffff, splat(high), _mm512_maskz_max_ps(0xffff, splat(low), x));
#else
  x = x > high ? splat(high) : x;
  return x < low ? splat(low) : x;
#endif
}

// 1 / x for a finite x of at least 1. A 512-bit division takes as long as thirty multiplications.
BALLAST_INLINE Vec reciprocal(Vec x) {
#if defined(__AVX512F__)
  const Vec guess = _mm512_maskz_rcp14_ps(0xffff, x);
  return guess + guess * (1.0f - x * guess);
#else
  return 1.0f / x;
#endif
}

// Adding 1.5 * 2^23 leaves no bits for a fraction. Right for |x| < 2^22.
constexpr float kRounder = 12582912.0f;

BALLAST_INLINE Vec floorOf(Vec x) {
  Ints small = absolute(x) < 8388608.0f;
  Vec whole = toFloats(__builtin_convertvector(small ? x : Vec{}, Ints));
  return small ? whole - flag(whole > x) : x;
}

// exp(x) = 2^n exp(r) with |r| <= ln(2) / 2, and exp(r) from its Taylor series.
BALLAST_INLINE Vec exponential(Vec x, float highest = 89.0f) {
  x = clamped(x, -104.0f, highest);
  Vec shifted = x * 1.44269504f + kRounder;
  Vec n = shifted - kRounder;
  Vec r = x - n * 0.693359375f + n * 2.12194440e-4f;  // ln 2 in two parts, the first exact in few bits.
  Vec series = (((r * (1 / 720.0f) + 1 / 120.0f) * r + 1 / 24.0f) * r + 1 / 6.0f) * r + 0.5f;
  series = (series * r + 1.0f) * r + 1.0f;
#if defined(__AVX512F__)
  return _mm512_maskz_scalef_ps(0xffff, series, n);
#else
  // Two factors, so that each has a valid exponent and only the product overflows or underflows.
  Ints power = (Ints)((Words)shifted - (Words)splat(kRounder));
  Ints half = power >> 1;
  return series * (Vec)(((Words)half + 127) << 23) * (Vec)(((Words)(power - half) + 127) << 23);
#endif
}

// log(x) = n ln 2 + 2 atanh((m - 1) / (m + 1)), with x = 2^n m and m within a factor sqrt(2) of 1.
BALLAST_INLINE Vec logarithm(Vec x) {
  Ints n = (Ints)((Words)x - 0x3f3504f3) >> 23;
  Vec m = (Vec)((Words)x - ((Words)n << 23));
  Vec s = (m - 1.0f) / (m + 1.0f);
  Vec q = s * s;
  Vec series = (((q * (2 / 9.0f) + 2 / 7.0f) * q + 2 / 5.0f) * q + 2 / 3.0f) * q + 2.0f;
  Vec result = toFloats(n) * 0.693147181f + s * series;
  result = x < kInfinity ? result : x;
  result = x == 0 ? splat(-kInfinity) : result;
  return x < 0 ? splat(__builtin_nanf("")) : result;
}

BALLAST_INLINE Vec logOnePlus(Vec x) {
  Vec sum = 1.0f + x;
  // The second term restores what rounding 1 + x lost.
  Vec lost = (x - (sum - 1.0f)) / sum;
  return logarithm(sum) + (absolute(x) < 0.5f ? lost : Vec{});
}

BALLAST_INLINE Vec sigmoid(Vec x) { return reciprocal(1.0f + exponential(-x, 88.0f)); }
BALLAST_INLINE Vec softplus(Vec x) { return relu(x) + logOnePlus(exponential(-absolute(x))); }

BALLAST_INLINE Vec hyperbolicTangent(Vec x) {
  Vec q = x * x;
  Vec series = x + x * q * (((q * (62 / 2835.0f) - 17 / 315.0f) * q + 2 / 15.0f) * q - 1 / 3.0f);
  Vec size = 1.0f - 2.0f / (exponential(2.0f * absolute(x)) + 1.0f);
  return q < 0.09f ? series : (x < 0 ? -size : size);
}

BALLAST_INLINE Words scramble(Words x) {
  x = (x ^ (x >> 16)) * 0x85ebca6b;
  x = (x ^ (x >> 13)) * 0xc2b2ae35;
  return x ^ (x >> 16);
}

// Box-Muller on a hash of the element's index, so that a draw depends on neither the thread nor the vector width.
// The eager backends compute the same numbers, in the nn package's noise.ts.
BALLAST_INLINE Vec standardNormal(Vec firstKey, Vec secondKey, Index firstIndex) {
  Words index;
  for (Index i = 0; i < kLanes; i++) index[i] = uint32_t(firstIndex + i);
  Words first = scramble((Words)__builtin_convertvector(firstKey, Ints));
  Words radiusBits = scramble(scramble(index + first) ^ (Words)__builtin_convertvector(secondKey, Ints));
  Words angleBits = scramble(radiusBits + 0x9e3779b9);
  Vec radius = squareRoot(-2.0f * logarithm((toFloats((Ints)(radiusBits >> 9)) + 0.5f) * 0x1p-23f));
  Vec angle = ((toFloats((Ints)(angleBits >> 9)) + 0.5f) * 0x1p-23f - 0.5f) * 3.14159265f;
  Vec q = angle * angle;
  Vec series = (((q * (-1 / 39916800.0f) + 1 / 362880.0f) * q - 1 / 5040.0f) * q + 1 / 120.0f) * q - 1 / 6.0f;
  return radius * (angle + angle * q * series);
}

}  // namespace
}  // namespace ballast
