// Copies operands of a matrix product into the order in which its tiles read them.
#pragma once
#include "vector.h"

namespace ballast {
namespace {

// Lays `columns` columns of b out as [depth][width], where `width` is whole vectors and the spare lanes are 0.
void packColumns(const float* b, const Matrices& layout, Index depth, Index columns, Index width, float* to) {
  const Lanes last(columns - width + kLanes);
  if (layout.columnStride == 1) {
    for (Index k = 0; k < depth; k++, b += layout.rowStride, to += width) {
      for (Index j = 0; j < width - kLanes; j += kLanes) store(to + j, load(b + j));
      store(to + width - kLanes, last.load(b + width - kLanes));
    }
    return;
  }
  Index done = 0;
  if (layout.rowStride == 1) {
    done = depth / kLanes * kLanes;
    for (Index j = 0; j < width; j += kLanes) {
      const Index count = columns - j;
      for (Index k = 0; k < done; k += kLanes) {
        Vec rows[kLanes];
        const float* from = b + j * layout.columnStride + k;
#pragma GCC unroll 16
        for (Index i = 0; i < kLanes; i++, from += layout.columnStride) rows[i] = i < count ? load(from) : Vec{};
        transpose(rows);
#pragma GCC unroll 16
        for (Index i = 0; i < kLanes; i++) store(to + (k + i) * width + j, rows[i]);
      }
    }
  }
  for (Index k = done; k < depth; k++) store(to + (k + 1) * width - kLanes, Vec{});
  for (Index j = 0; j < columns; j++) {
    for (Index k = done; k < depth; k++) to[k * width + j] = b[k * layout.rowStride + j * layout.columnStride];
  }
}

// Lays a transposed block of a out as [rows / kPackedRows][depth][kPackedRows]: read in place, with a stride that is a
// multiple of a page's quarter, its rows would fight for a few cache sets.
void packRows(const float* a, Index depthStride, Index depth, Index rows, float* to) {
  for (Index k = 0; k < depth; k++, a += depthStride, to += kPackedRows) {
    Index row = 0;
    for (; row + kPackedRows <= rows; row += kPackedRows) copyFloats(to + row * depth, a + row, kPackedRows);
    copyFloats(to + row * depth, a + row, rows - row);
  }
}

}  // namespace
}  // namespace ballast
