#pragma once
#include <cstdlib>
#include <cstring>
#include <new>
#if defined(__linux__)
#include <sys/mman.h>
#endif

namespace ballast {

struct Free {
  void operator()(void* memory) const { std::free(memory); }
};

// Memory that starts on a cache line. A large block asks for huge pages, in which it fills a cache evenly: scattered
// small pages collide in some of the cache's sets and leave others empty.
inline void* allocateZeros(size_t bytes) {
  constexpr size_t kHugePage = 2 << 20;
  const size_t alignment = bytes >= kHugePage / 2 ? kHugePage : 128;
  const size_t padded = (bytes + alignment - 1) / alignment * alignment;
  void* memory = std::aligned_alloc(alignment, padded);
  if (!memory) throw std::bad_alloc();
#if defined(MADV_HUGEPAGE)
  if (alignment == kHugePage) madvise(memory, padded, MADV_HUGEPAGE);
#endif
  return std::memset(memory, 0, bytes);
}

}  // namespace ballast
