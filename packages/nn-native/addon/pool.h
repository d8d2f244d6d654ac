// Runs the lanes of one stage side by side.
#pragma once
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>
#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace ballast {

constexpr int kMaxThreads = 64;

// Treats denormal floats as zero while it lives. Decaying optimiser moments would otherwise slow a step many times.
class FlushDenormals {
 public:
#if defined(__x86_64__)
  FlushDenormals() : saved_(_mm_getcsr()) { _mm_setcsr(saved_ | 0x8040); }
  ~FlushDenormals() { _mm_setcsr(saved_); }
#elif defined(__aarch64__)
  FlushDenormals() {
    asm volatile("mrs %0, fpcr" : "=r"(saved_));
    asm volatile("msr fpcr, %0" : : "r"(saved_ | (1 << 24)));
  }
  ~FlushDenormals() { asm volatile("msr fpcr, %0" : : "r"(saved_)); }
#endif
 private:
  unsigned long saved_ = 0;
};

// Worker i prefers lane i, which keeps a lane's data in one core's cache. The caller takes any lane that its worker
// has not begun, so a busy machine or a sleeping worker costs parallelism but never a wait.
class Pool {
 public:
  using Job = void (*)(void* context, int lane);

  ~Pool() {
    {
      std::lock_guard<std::mutex> lock(mutex_);
      stopping_ = true;
    }
    wake_.notify_all();
    for (std::thread& worker : workers_) worker.join();
  }

  void reserve(int lanes) {
    try {
      while (int(workers_.size()) + 1 < lanes) workers_.emplace_back(&Pool::work, this, int(workers_.size()) + 1);
    } catch (const std::system_error&) {
      // With fewer threads than asked for, the caller runs the other lanes.
    }
  }

  void run(Job job, void* context, int lanes) {
    for (int lane = 1; lane < lanes; lane++) {
      slots_[lane].job = job;
      slots_[lane].context = context;
      slots_[lane].state.store(Open);
    }
    for (int lane = 1; lane < lanes; lane++) {
      if (!slots_[lane].asleep.load() || !slots_[lane].asleep.exchange(false)) continue;
      std::lock_guard<std::mutex> lock(mutex_);
      wake_.notify_all();
    }
    job(context, 0);
    for (int lane = 1; lane < lanes; lane++) take(lane);
    for (int lane = 1; lane < lanes; lane++) {
      for (int spins = 0; slots_[lane].state.load(std::memory_order_acquire) != Done; spins++) {
        if (spins < kSpinsBeforeYield) relax();
        else std::this_thread::yield();
      }
    }
  }

 private:
  enum State { Done, Open, Taken };
  struct alignas(128) Slot {
    std::atomic<State> state{Done};
    std::atomic<bool> asleep{false};
    Job job = nullptr;
    void* context = nullptr;
  };

  // A few microseconds. Yielding then costs little, and gives the core to any other process that wants it.
  static constexpr int kSpinsBeforeYield = 64;
  // Long enough to bridge the JavaScript between two steps.
  static constexpr std::chrono::microseconds kPatience{300};

  static void relax() {
#if defined(__x86_64__)
    _mm_pause();
#elif defined(__aarch64__)
    asm volatile("yield");
#endif
  }

  bool take(int lane) {
    Slot& slot = slots_[lane];
    State open = Open;
    if (slot.state.load(std::memory_order_relaxed) != Open || !slot.state.compare_exchange_strong(open, Taken)) {
      return false;
    }
    slot.job(slot.context, lane);
    slot.state.store(Done, std::memory_order_release);
    return true;
  }

  bool takeSoon(int lane) {
    const auto deadline = std::chrono::steady_clock::now() + kPatience;
    do {
      for (int spins = 0; spins < kSpinsBeforeYield; spins++, relax()) {
        if (take(lane)) return true;
      }
      std::this_thread::yield();
    } while (std::chrono::steady_clock::now() < deadline);
    return false;
  }

  void work(int lane) {
    [[maybe_unused]] FlushDenormals flush;
    Slot& slot = slots_[lane];
    for (;;) {
      while (takeSoon(lane)) {}
      std::unique_lock<std::mutex> lock(mutex_);
      slot.asleep.store(true);
      wake_.wait(lock, [&] { return stopping_ || !slot.asleep.load(); });
      if (stopping_) return;
    }
  }

  Slot slots_[kMaxThreads];
  std::vector<std::thread> workers_;
  std::mutex mutex_;
  std::condition_variable wake_;
  bool stopping_ = false;
};

}  // namespace ballast
