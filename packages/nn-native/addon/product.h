// Matrix products on register tiles, with the bias, activation and mask applied before a tile is stored.
// Every output is one sum in order of depth, so neither tiling nor threads change its value.
#pragma once
#include "pack.h"

namespace ballast {
namespace {

// 6 x 4 accumulators suit the 32 registers of AVX-512, and 6 x 2 the 16 of narrower sets.
constexpr int kTileVectors = kLanes == 16 ? 4 : 2;
constexpr Index kTileColumns = kTileVectors * kLanes;

// Cache lines that the next panel will read: `rows` runs of `lines`. They are asked for a few at a time.
struct Ahead {
  const float* at;
  Index rows, rowStride, lines;
  Index line = 0;

  BALLAST_INLINE void fetch(Index count) {
    for (; count > 0 && rows > 0; count--) {
      fetchSoon(at + line * kLine);
      if (++line == lines) line = 0, at += rowStride, rows--;
    }
  }
};

// A block of rows against one panel of up to kTileColumns columns.
struct Panel {
  const float* a;
  Index aRowStride, aDepthStride;
  Index aGroupStride;  // Between each kPackedRows rows.
  const float* b;      // Readable in whole vectors, as is `bias`.
  Index bDepthStride, depth, columns;
  const float* bias;
  Activation activation;
  Gate gate;
  const float* mask;
  float* out;
  Index outStride;
  Index slopeOffset;  // From each output to its slope, or 0 if none is stored.
  bool isFar;         // Whether the output is too large to be in cache already.
  Ahead ahead;
};

// Out of line, since it needs the registers that hold the sums.
__attribute__((noinline)) void swishEach(const Panel& panel, Vec* sums, int rows, int vectors, float* out) {
  if (!panel.slopeOffset) {
#pragma GCC unroll 3
    for (int i = 0; i < rows * vectors; i++) sums[i] *= sigmoid(sums[i]);
    return;
  }
  const Lanes last(panel.columns - (vectors - 1) * kLanes);
  const Index whole = panel.columns / kLanes;
  for (float* slopes = out + panel.slopeOffset; rows > 0; rows--, slopes += panel.outStride) {
    for (int v = 0; v < vectors; v++, sums++) {
      const Vec share = sigmoid(*sums);
      *sums *= share;
      const Vec slope = share + *sums * (1.0f - share);
      if (v < whole) store(slopes + v * kLanes, slope);
      else last.store(slopes + v * kLanes, slope);
    }
  }
}

#define BALLAST_EACH_SUM \
  _Pragma("GCC unroll 12") for (int r = 0; r < rows; r++) _Pragma("GCC unroll 4") for (int v = 0; v < vectors; v++)

template <int rows, int vectors>
void multiplyTiles(Panel& panel, Index firstRow, Index lastRow) {
  const Index rowStride = panel.aRowStride, aStep = panel.aDepthStride, bStep = panel.bDepthStride;
  const Index outStride = panel.outStride, depth = panel.depth;
  const Lanes last(panel.columns - (vectors - 1) * kLanes);
  // A deep tile pauses after each stretch to ask for memory, which then arrives while it computes.
  const Index stretches = depth >= 96 ? rows : 1, stretch = (depth + stretches - 1) / stretches;
  const Index linesPerPause = panel.ahead.rows * panel.ahead.lines / (lastRow - firstRow + 1) + 1;
  for (Index row = firstRow; row + rows <= lastRow; row += rows) {
    Vec sums[rows][vectors];
    BALLAST_EACH_SUM sums[r][v] = load(panel.bias + v * kLanes);
    const float* a = panel.a + row / kPackedRows * panel.aGroupStride + row % kPackedRows * rowStride;
    const float *b = panel.b, *mask = panel.mask ? panel.mask + row * outStride : nullptr;
    float* out = panel.out + row * outStride;
    if (stretches == 1 && panel.isFar) {
      // A shallow tile is over too soon for that, and asks for the memory of the tile after the next.
      BALLAST_EACH_SUM {
        const Index at = (2 * rows + r) * outStride + v * kLanes;
        fetchSoon(out + at);
        if (mask) fetchSoon(mask + at);
        if (panel.slopeOffset) fetchSoon(out + panel.slopeOffset + at);
      }
    }
    for (Index left = depth, pause = 0; left > 0; left -= stretch, pause += outStride) {
      if (stretches > 1) {
        for (Index at = 0; at < vectors * kLanes; at += kLine) {
          fetchSoon(out + pause + at);
          if (mask) fetchSoon(mask + pause + at);
          if (panel.slopeOffset) fetchSoon(out + panel.slopeOffset + pause + at);
        }
        panel.ahead.fetch(linesPerPause);
      }
#pragma GCC unroll 2
      for (Index k = smaller(left, stretch); k > 0; k--, a += aStep, b += bStep) {
        BALLAST_EACH_SUM sums[r][v] += splat(a[r * rowStride]) * load(b + v * kLanes);
      }
    }
    if (panel.activation >= Activation::Swish) {
      Vec spilled[rows * vectors];
      BALLAST_EACH_SUM spilled[r * vectors + v] = sums[r][v];
      swishEach(panel, spilled, rows, vectors, out);
      BALLAST_EACH_SUM sums[r][v] = spilled[r * vectors + v];
    }
    if (panel.activation == Activation::Relu) BALLAST_EACH_SUM sums[r][v] = relu(sums[r][v]);
    // A masked store is slow on some processors, so a panel of whole vectors uses none.
    const int whole = panel.columns == vectors * kLanes ? vectors : vectors - 1;
    const auto maskAt = [&](int r, int v) __attribute__((always_inline)) {
      const float* from = mask + r * outStride + v * kLanes;
      return v < vectors - 1 || v < whole ? load(from) : last.load(from);
    };
    if (mask && panel.gate == Gate::Factor) BALLAST_EACH_SUM sums[r][v] *= maskAt(r, v);
    else if (mask) BALLAST_EACH_SUM sums[r][v] = maskAt(r, v) > 0 ? sums[r][v] : Vec{};
    BALLAST_EACH_SUM {
      if (v < vectors - 1 || v < whole) store(out + r * outStride + v * kLanes, sums[r][v]);
      else last.store(out + r * outStride + v * kLanes, sums[r][v]);
    }
  }
}
#undef BALLAST_EACH_SUM

template <int vectors = kTileVectors>
void multiplyPanel(Panel& panel, Index rows) {
  if constexpr (vectors > 1) {
    if (panel.columns <= (vectors - 1) * kLanes) return multiplyPanel<vectors - 1>(panel, rows);
  }
  // Six sums are too few to keep two multipliers busy.
  const Index tall = vectors == 1 ? rows - rows % 8 : 0, whole = tall ? tall : rows - rows % kTileRows;
  if constexpr (vectors == 1) multiplyTiles<8, 1>(panel, 0, tall);
  multiplyTiles<kTileRows, vectors>(panel, tall, whole);
  Index row = whole;
  if (rows - row >= 4) multiplyTiles<4, vectors>(panel, row, row + 4), row += 4;
  if (rows - row >= 2) multiplyTiles<2, vectors>(panel, row, row + 2), row += 2;
  if (rows > row) multiplyTiles<1, vectors>(panel, row, rows);
}

// One output column, as in a value head: vectors run along the depth instead, for kLanes rows at a time.
void multiplyColumn(const Panel& panel, Index rows) {
  const Index whole = panel.depth / kLanes * kLanes;
  const Lanes last(panel.depth - whole);
  for (Index row = 0; row < rows; row += kLanes) {
    Vec sums[kLanes] = {};
    const Index count = smaller(kLanes, rows - row);
    for (Index r = 0; r < count; r++) {
      const float* a = panel.a + (row + r) * panel.aRowStride;
      Vec sum = whole < panel.depth ? last.load(a + whole) * last.load(panel.b + whole) : Vec{};
#pragma GCC unroll 4
      for (Index k = 0; k < whole; k += kLanes) sum += load(a + k) * load(panel.b + k);
      sums[r] = sum;
    }
    Lanes(count).store(panel.out + row, sumEach(sums) + panel.bias[0]);
  }
}

Ahead columnsAhead(const float* b, const Matrices& layout, Index depth, Index columns) {
  const auto lines = [](Index floats) { return (floats + kLine - 1) / kLine; };
  if (layout.columnStride == 1) return {b, columns > 0 ? depth : 0, layout.rowStride, lines(columns)};
  return {b, layout.rowStride == 1 ? columns : 0, layout.columnStride, lines(depth)};
}

void multiplyBlock(const Product& op, const Share& share, Index matrix, Index firstRow, Index rows) {
  const float* a = locate(share, op.a.at) + matrix * op.a.batchStride + firstRow * op.a.rowStride;
  const float* b = locate(share, op.b.at) + matrix * op.b.batchStride;
  const float* bias = op.bias.buffer < 0 ? nullptr : locate(share, op.bias) + matrix * op.biasBatchStride;
  const float* mask = locate(share, op.mask);
  const Index firstOut = (matrix * op.rows + firstRow) * op.columns;
  float* out = locate(share, op.out) + firstOut;
  float paddedBias[kTileColumns] = {};
  Panel panel = {a, op.a.rowStride, op.a.columnStride, kPackedRows * op.a.rowStride, b, op.b.rowStride, op.depth, 1,
                 paddedBias, op.activation, op.gate, nullptr, out, op.columns,
                 op.activation == Activation::SwishAndSlope ? op.batch * op.rows * op.columns : 0,
                 op.batch * op.rows * op.columns > kCachedFloats, {}};

  if (op.columns == 1 && op.a.columnStride == 1 && op.b.rowStride == 1 && !mask && op.activation == Activation::None) {
    if (bias) paddedBias[0] = *bias;
    return multiplyColumn(panel, rows);
  }

  float* packedB = share.scratch;
  if (op.a.rowStride == 1 && op.a.columnStride % 128 == 0 && op.columns > kTileColumns) {
    float* packedA = share.scratch + op.depth * kTileColumns;
    packRows(a, op.a.columnStride, op.depth, rows, packedA);
    panel.a = packedA;
    panel.aDepthStride = kPackedRows;
    panel.aGroupStride = kPackedRows * op.depth;
  }
  // Packing b pays only if it is read many times and would not stay in L1 where it lies.
  const bool inPlace = op.b.columnStride == 1 && (rows <= 4 * kTileRows || op.depth * op.b.rowStride <= 4096);
  // Panels share the vectors evenly, since a last one of a single vector would run at half speed.
  const Index vectors = (op.columns + kLanes - 1) / kLanes, panels = (vectors + kTileVectors - 1) / kTileVectors;
  const auto startOf = [&](Index at) { return smaller(op.columns, vectors * at / panels * kLanes); };
  for (Index at = 0; at < panels; at++) {
    const Index column = startOf(at), next = startOf(at + 1);
    panel.columns = next - column;
    if (inPlace && panel.columns % kLanes == 0) {
      panel.b = b + column;
      panel.bDepthStride = op.b.rowStride;
    } else {
      panel.b = packedB;
      panel.bDepthStride = (panel.columns + kLanes - 1) / kLanes * kLanes;
      packColumns(b + column * op.b.columnStride, op.b, op.depth, panel.columns, panel.bDepthStride, packedB);
    }
    panel.ahead = at + 1 < panels ? columnsAhead(b + next * op.b.columnStride, op.b, op.depth, startOf(at + 2) - next)
                                  : columnsAhead(b + op.b.batchStride, op.b, op.depth, startOf(matrix + 1 < op.batch));
    if (bias) copyFloats(paddedBias, bias + column, panel.columns);
    panel.mask = mask ? mask + firstOut + column : nullptr;
    panel.out = out + column;
    multiplyPanel(panel, rows);
  }
}

void runProduct(const Product& op, const Share& share) {
  const Index tiles = (op.rows + kTileRows - 1) / kTileRows;
  for (Index unit = share.first; unit < share.last;) {
    const Index tile = unit % tiles;
    const Index count = smaller(smaller(tiles - tile, share.last - unit), op.blockRows / kTileRows);
    multiplyBlock(op, share, unit / tiles, tile * kTileRows, smaller(count * kTileRows, op.rows - tile * kTileRows));
    unit += count;
  }
}

}  // namespace
}  // namespace ballast
