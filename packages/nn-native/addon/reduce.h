// Sums, maxima and minima along one axis. One thread computes each output, always in the same order.
#pragma once
#include "vector.h"

namespace ballast {
namespace {

template <Reducer reducer, class T>
BALLAST_INLINE T combine(T a, T b) {
  if constexpr (reducer == Reducer::Sum) return a + b;
  else if constexpr (reducer == Reducer::Max) return maximum(a, b);
  else return minimum(a, b);
}

template <Reducer reducer>
float reduceRun(const float* in, Index count) {
  float result = in[0];
  Index i = 1;
  if (count >= 2 * kLanes) {
    Vec even = load(in), odd = load(in + kLanes);
    for (i = 2 * kLanes; i + 2 * kLanes <= count; i += 2 * kLanes) {
      even = combine<reducer>(even, load(in + i));
      odd = combine<reducer>(odd, load(in + i + kLanes));
    }
    even = combine<reducer>(even, odd);
    result = even[0];
    for (Index lane = 1; lane < kLanes; lane++) result = combine<reducer>(result, float(even[lane]));
  }
  for (; i < count; i++) result = combine<reducer>(result, in[i]);
  return result;
}

// Reduces `width` adjacent columns held as T, which is a vector or a float.
template <Reducer reducer, class T, int width>
void reduceColumns(const float* in, Index count, Index stride, float* out) {
  T totals[width];
  __builtin_memcpy(totals, in, sizeof totals);
  for (Index i = 1; i < count; i++) {
    for (int j = 0; j < width; j++) {
      T value;
      __builtin_memcpy(&value, in + i * stride + j * (sizeof(T) / 4), sizeof value);
      totals[j] = combine<reducer>(totals[j], value);
    }
  }
  __builtin_memcpy(out, totals, sizeof totals);
}

template <Reducer reducer>
void reduceWith(const Reduce& op, const Share& share) {
  const float* in = locate(share, op.in);
  float* out = locate(share, op.out);
  if (op.inner == 1 && reducer == Reducer::Sum && op.count >= kLanes && op.count <= 1024) {
    // Rows are added up together, since taking one vector apart costs more than loading a short row.
    const Index whole = op.count / kLanes * kLanes;
    const Lanes last(op.count - whole);
    for (Index row = share.first; row < share.last; row += kLanes) {
      Vec sums[kLanes] = {};
      const Index rows = smaller(kLanes, share.last - row);
      for (Index r = 0; r < rows; r++) {
        const float* from = in + (row + r) * op.count;
        Vec sum = whole < op.count ? last.load(from + whole) : Vec{};
        for (Index i = 0; i < whole; i += kLanes) sum += load(from + i);
        sums[r] = sum;
      }
      Lanes(rows).store(out + row, sumEach(sums));
    }
    return;
  }
  if (op.inner == 1) {
    for (Index row = share.first; row < share.last; row++) out[row] = reduceRun<reducer>(in + row * op.count, op.count);
    return;
  }
  const Index blocks = (op.inner + kReduceColumns - 1) / kReduceColumns;
  for (Index unit = share.first; unit < share.last; unit++) {
    const float* from = in + unit / blocks * op.count * op.inner;
    float* to = out + unit / blocks * op.inner;
    Index j = unit % blocks * kReduceColumns;
    const Index end = smaller(j + kReduceColumns, op.inner);
    for (; j + 4 * kLanes <= end; j += 4 * kLanes) reduceColumns<reducer, Vec, 4>(from + j, op.count, op.inner, to + j);
    for (; j + kLanes <= end; j += kLanes) reduceColumns<reducer, Vec, 1>(from + j, op.count, op.inner, to + j);
    for (; j + 4 <= end; j += 4) reduceColumns<reducer, float, 4>(from + j, op.count, op.inner, to + j);
    for (; j < end; j++) reduceColumns<reducer, float, 1>(from + j, op.count, op.inner, to + j);
  }
}

void runReduce(const Reduce& op, const Share& share) {
  if (op.reducer == Reducer::Sum) reduceWith<Reducer::Sum>(op, share);
  else if (op.reducer == Reducer::Max) reduceWith<Reducer::Max>(op, share);
  else reduceWith<Reducer::Min>(op, share);
}

}  // namespace
}  // namespace ballast
