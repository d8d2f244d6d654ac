// The Node-API surface. See src/addon.ts for its types.
#include <node_api.h>

#include "plan.h"

namespace ballast {
namespace {

struct KernelSet {
  const char* name;
  const Kernels* kernels;
};

// The sets that this CPU can run, best first. The portable one runs the 512-bit source on narrower registers, so
// that any machine can test it.
std::vector<KernelSet> usableKernelSets() {
  std::vector<KernelSet> sets;
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) sets.push_back({"512", &kernels512});
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) sets.push_back({"256", &kernels256});
#endif
  sets.push_back({"128", &kernels128});
  sets.push_back({"512-portable", &kernels512Portable});
  return sets;
}

constexpr napi_type_tag kPlanTag = {0x62616c6c61737421, 0x706c616e00000001};

struct BoundPlan {
  std::vector<Index> lengths;
  std::vector<napi_ref> arrays;
  std::unique_ptr<Plan> plan;
};

void check(napi_status status) {
  if (status != napi_ok) throw std::invalid_argument("The addon was called with an argument of the wrong type.");
}

template <class T>
T* typedArray(napi_env env, napi_value value, napi_typedarray_type expected, size_t& length) {
  napi_typedarray_type type;
  void* data;
  check(napi_get_typedarray_info(env, value, &type, &length, &data, nullptr, nullptr));
  check(type == expected ? napi_ok : napi_invalid_arg);
  return static_cast<T*>(data);
}

int32_t integer(napi_env env, napi_value value, int32_t min, int32_t max) {
  int32_t result;
  check(napi_get_value_int32(env, value, &result));
  if (result < min || result > max) throw std::invalid_argument("The addon was called with a number out of range.");
  return result;
}

Pool& poolOf(napi_env env) {
  void* pool;
  check(napi_get_instance_data(env, &pool));
  return *static_cast<Pool*>(pool);
}

void releasePlan(napi_env env, void* data, void*) {
  std::unique_ptr<BoundPlan> bound(static_cast<BoundPlan*>(data));
  for (napi_ref array : bound->arrays) napi_delete_reference(env, array);
  int64_t total;
  napi_adjust_external_memory(env, -int64_t(bound->plan->bytes()), &total);
}

// (words, arenaLength, buffers, kernelSetIndex, threads)
napi_value createPlan(napi_env env, const napi_value* args) {
  auto bound = std::make_unique<BoundPlan>();
  bound->lengths.push_back(integer(env, args[1], 0, INT32_MAX));
  uint32_t count;
  check(napi_get_array_length(env, args[2], &count));
  std::vector<napi_value> arrays(count);
  size_t length;
  for (uint32_t i = 0; i < count; i++) {
    check(napi_get_element(env, args[2], i, &arrays[i]));
    typedArray<float>(env, arrays[i], napi_float32_array, length);
    bound->lengths.push_back(length);
  }
  const auto sets = usableKernelSets();
  const Kernels& kernels = *sets[integer(env, args[3], 0, sets.size() - 1)].kernels;
  const int threads = std::min(integer(env, args[4], 1, INT32_MAX), kMaxThreads);
  const int32_t* words = typedArray<int32_t>(env, args[0], napi_int32_array, length);
  bound->plan = std::make_unique<Plan>(words, length, bound->lengths, kernels, threads);
  poolOf(env).reserve(threads);

  for (napi_value array : arrays) check(napi_create_reference(env, array, 1, &bound->arrays.emplace_back()));
  int64_t total;
  check(napi_adjust_external_memory(env, bound->plan->bytes(), &total));
  napi_value handle;
  check(napi_create_external(env, bound.release(), releasePlan, nullptr, &handle));
  check(napi_type_tag_object(env, handle, &kPlanTag));
  return handle;
}

BoundPlan& planOf(napi_env env, napi_value handle) {
  bool isPlan = false;
  void* data;
  check(napi_get_value_external(env, handle, &data));
  check(napi_check_object_type_tag(env, handle, &kPlanTag, &isPlan));
  check(isPlan ? napi_ok : napi_invalid_arg);
  return *static_cast<BoundPlan*>(data);
}

// (plan, isTimed)
napi_value runPlan(napi_env env, const napi_value* args) {
  BoundPlan& bound = planOf(env, args[0]);
  bool isTimed = false;
  napi_get_value_bool(env, args[1], &isTimed);
  // An array can be transferred to another thread between runs, so its memory is looked up each time.
  for (size_t i = 0; i < bound.arrays.size(); i++) {
    napi_value array;
    size_t length;
    check(napi_get_reference_value(env, bound.arrays[i], &array));
    bound.plan->bind(i + 1, typedArray<float>(env, array, napi_float32_array, length));
    if (Index(length) != bound.lengths[i + 1]) throw std::invalid_argument("A buffer of this plan was detached.");
  }
  bound.plan->run(poolOf(env), isTimed);
  return nullptr;
}

napi_value planSeconds(napi_env env, const napi_value* args) {
  napi_value list, item;
  check(napi_create_array(env, &list));
  uint32_t index = 0;
  for (double seconds : planOf(env, args[0]).plan->seconds()) {
    check(napi_create_double(env, seconds, &item));
    check(napi_set_element(env, list, index++, item));
  }
  return list;
}

// (values) gives how many floats lie before the first that starts a cache line.
napi_value floatsToLine(napi_env env, const napi_value* args) {
  size_t length;
  const auto address = reinterpret_cast<uintptr_t>(typedArray<float>(env, args[0], napi_float32_array, length));
  napi_value result;
  check(napi_create_uint32(env, -address % 64 / sizeof(float), &result));
  return result;
}

// (table, width, rows, to, at)
napi_value copyRows(napi_env env, const napi_value* args) {
  size_t tableLength, count, toLength;
  const float* table = typedArray<float>(env, args[0], napi_float32_array, tableLength);
  const size_t width = integer(env, args[1], 1, INT32_MAX), at = integer(env, args[4], 0, INT32_MAX);
  const uint32_t* rows = typedArray<uint32_t>(env, args[2], napi_uint32_array, count);
  float* to = typedArray<float>(env, args[3], napi_float32_array, toLength);
  const size_t available = tableLength / width;
  if (at + count > toLength / width) throw std::invalid_argument("The rows do not fit where they are copied to.");
  // Rows of a large table are far apart, so each is asked for well before it is copied.
  constexpr size_t kLead = 24;
  for (size_t i = 0; i < count + kLead; i++) {
    if (i < count && rows[i] < available) {
      __builtin_prefetch(table + rows[i] * width);
      __builtin_prefetch(table + rows[i] * width + width - 1);
    }
    if (i < kLead) continue;
    const size_t row = rows[i - kLead];
    if (row >= available) throw std::invalid_argument("A row lies outside its table.");
    float* out = to + (at + i - kLead) * width;
    if (width == 1) *out = table[row];
    else std::memmove(out, table + row * width, width * sizeof(float));
  }
  return nullptr;
}

template <napi_value (*function)(napi_env, const napi_value*)>
napi_value guarded(napi_env env, napi_callback_info info) {
  try {
    napi_value args[5];
    size_t count = 5;
    check(napi_get_cb_info(env, info, &count, args, nullptr, nullptr));
    return function(env, args);
  } catch (const std::exception& error) {
    napi_throw_error(env, nullptr, error.what());
    return nullptr;
  }
}

}  // namespace
}  // namespace ballast

NAPI_MODULE_INIT() {
  using namespace ballast;
  napi_set_instance_data(env, new Pool, [](napi_env, void* pool, void*) { delete static_cast<Pool*>(pool); }, nullptr);
  napi_value names, name;
  napi_create_array(env, &names);
  uint32_t index = 0;
  for (const KernelSet& set : usableKernelSets()) {
    napi_create_string_utf8(env, set.name, NAPI_AUTO_LENGTH, &name);
    napi_set_element(env, names, index++, name);
  }
  const napi_property_descriptor properties[] = {
      {"kernelSets", nullptr, nullptr, nullptr, nullptr, names, napi_enumerable, nullptr},
      {"createPlan", nullptr, guarded<createPlan>, nullptr, nullptr, nullptr, napi_enumerable, nullptr},
      {"runPlan", nullptr, guarded<runPlan>, nullptr, nullptr, nullptr, napi_enumerable, nullptr},
      {"planSeconds", nullptr, guarded<planSeconds>, nullptr, nullptr, nullptr, napi_enumerable, nullptr},
      {"floatsToLine", nullptr, guarded<floatsToLine>, nullptr, nullptr, nullptr, napi_enumerable, nullptr},
      {"copyRows", nullptr, guarded<copyRows>, nullptr, nullptr, nullptr, napi_enumerable, nullptr},
  };
  napi_define_properties(env, exports, std::size(properties), properties);
  return exports;
}
