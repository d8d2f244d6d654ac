// Fused element-wise programs, and the strided copies that feed them.
#pragma once
#include "vector.h"

namespace ballast {
namespace {

BALLAST_INLINE bool isContiguous(const View& view) { return view.rank == 1 && view.strides[0] == 1; }
BALLAST_INLINE bool isScalar(const View& view) { return view.rank == 1 && view.strides[0] == 0; }

// Copies `count` of a view's elements from `start` on. May write up to one vector past the end.
void gather(const View& view, const float* from, Index start, Index count, float* to) {
  Index position[kMaxRank];
  for (int axis = view.rank - 1; axis >= 0; axis--) {
    position[axis] = start % view.dims[axis];
    start /= view.dims[axis];
    from += position[axis] * view.strides[axis];
  }
  const int inner = view.rank - 1;
  const Index stride = view.strides[inner];
  for (Index column = position[inner];; column = 0) {
    const Index run = smaller(count, view.dims[inner] - column);
    if (stride == 1) copyFloats(to, from, run);
    else if (stride == 0) for (Index i = 0; i < run; i += kLanes) store(to + i, splat(*from));
    else for (Index i = 0; i < run; i++) to[i] = from[i * stride];
    to += run;
    count -= run;
    if (count == 0) return;
    from -= column * stride;
    int axis = inner - 1;
    for (; ++position[axis] == view.dims[axis]; axis--) {
      from -= (view.dims[axis] - 1) * view.strides[axis];
      position[axis] = 0;
    }
    from += view.strides[axis];
  }
}

// A strip of values. A scalar holds one vector, and its mask of 0 sends every index there.
struct Register {
  const float* values;
  Index mask;
};

void execute(const Instruction& instruction, const Register* registers, float* to, Index start, Index count) {
  const Register ra = registers[instruction.a], rb = registers[instruction.b], rc = registers[instruction.c];
#define BALLAST_CASE(name, expression)                          \
  case Opcode::name:                                            \
    _Pragma("GCC unroll 2")                                     \
    for (Index i = 0; i < count; i += kLanes) {                 \
      [[maybe_unused]] Vec a = load(ra.values + (i & ra.mask)); \
      [[maybe_unused]] Vec b = load(rb.values + (i & rb.mask)); \
      [[maybe_unused]] Vec c = load(rc.values + (i & rc.mask)); \
      store(to + i, expression);                                \
    }                                                           \
    break;
  switch (instruction.opcode) {
    BALLAST_CASE(Copy, a)
    BALLAST_CASE(Neg, -a)
    BALLAST_CASE(Abs, absolute(a))
    BALLAST_CASE(Sign, flag(a > 0) - flag(a < 0))
    BALLAST_CASE(Floor, floorOf(a))
    BALLAST_CASE(Sqrt, squareRoot(a))
    BALLAST_CASE(Exp, exponential(a))
    BALLAST_CASE(Log, logarithm(a))
    BALLAST_CASE(Log1p, logOnePlus(a))
    BALLAST_CASE(Tanh, hyperbolicTangent(a))
    BALLAST_CASE(Sigmoid, sigmoid(a))
    BALLAST_CASE(Softplus, softplus(a))
    BALLAST_CASE(Relu, relu(a))
    BALLAST_CASE(Step, a == a ? flag(a > 0) : a)
    BALLAST_CASE(Add, a + b)
    BALLAST_CASE(Sub, a - b)
    BALLAST_CASE(Mul, a * b)
    BALLAST_CASE(Div, a / b)
    BALLAST_CASE(Max, maximum(a, b))
    BALLAST_CASE(Min, minimum(a, b))
    BALLAST_CASE(Less, flag(a < b))
    BALLAST_CASE(LessEqual, flag(a <= b))
    BALLAST_CASE(Equal, flag(a == b))
    BALLAST_CASE(Normal, standardNormal(a, b, start + i))
    BALLAST_CASE(Select, a != 0 ? b : c)
    BALLAST_CASE(MulAdd, a * b + c)
    case Opcode::Count: break;
  }
#undef BALLAST_CASE
}

void runMap(const Map& map, const Share& share) {
  Register registers[kMaxRegisters];
  auto strip = [&](int index) { return share.scratch + index * (kStrip + kMaxTileColumns); };
  for (int r = 0; r < map.registerCount; r++) registers[r] = {strip(r), -1};
  for (int r = 0; r < map.loadCount; r++) {
    if (!isScalar(map.loads[r])) continue;
    store(strip(r), splat(*locate(share, map.loads[r].at)));
    registers[r].mask = 0;
  }
  for (Index unit = share.first; unit < share.last; unit++) {
    const Index start = unit * kStrip, count = smaller(kStrip, map.size - start);
    // A ragged last strip goes through scratch memory, so that no vector reaches past a buffer.
    const bool whole = count % kLanes == 0;
    for (int r = 0; r < map.loadCount; r++) {
      const View& view = map.loads[r];
      if (isScalar(view)) continue;
      const bool direct = whole && isContiguous(view);
      // The next strip then arrives while this one is worked on.
      if (direct && map.size > kCachedFloats) {
        for (Index i = 0; i < kStrip; i += kLine) fetchSoon(locate(share, view.at) + start + 2 * kStrip + i);
      }
      if (!direct) gather(view, locate(share, view.at), start, count, strip(r));
      registers[r].values = direct ? locate(share, view.at) + start : strip(r);
    }
    for (int i = 0; i < map.instructionCount; i++) {
      const Instruction& instruction = map.instructions[i];
      float* stored = locate(share, instruction.store);
      if (stored && map.size > kCachedFloats) {
        for (Index i = 0; i < kStrip; i += kLine) fetchSoon(stored + start + 2 * kStrip + i);
      }
      float* to = stored && whole ? stored + start : strip(instruction.result);
      execute(instruction, registers, to, start, count);
      registers[instruction.result].values = to;
      if (stored && !whole) copyFloats(stored + start, to, count);
    }
  }
}

void runConcat(const Concat& concat, const Share& share) {
  const Index rows = share.last - share.first;
  float* to = locate(share, concat.out) + share.first * concat.width;
  for (int p = 0; p < concat.pieceCount; p++) {
    const View& piece = concat.pieces[p];
    const Index width = concat.widths[p];
    const float* from = locate(share, piece.at);
    if (isContiguous(piece)) from += share.first * width;
    else {
      gather(piece, from, share.first * width, rows * width, share.scratch);
      from = share.scratch;
    }
    for (Index row = 0; row < rows; row++) copyFloats(to + row * concat.width, from + row * width, width);
    to += width;
  }
}

}  // namespace
}  // namespace ballast
