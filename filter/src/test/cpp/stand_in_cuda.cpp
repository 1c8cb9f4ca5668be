// A stand-in for libcuda.so.1 that runs the product's kernel source on the CPU.
//
// The threads of a group are coroutines that take turns from barrier to barrier, so a missing
// barrier gives a wrong answer every time. Copies wait in the stream until it is synchronised.
// A fault (absent, error, stall, nan, wrong, slow) lasts while a file of that name lies in the
// directory FAULTS. All state belongs to the calling thread, as a CUDA context does.

#include <ucontext.h>
#include <unistd.h>

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <functional>
#include <map>
#include <string>
#include <vector>

namespace {
struct Index {
  unsigned x;
};
thread_local Index threadIdx, blockIdx, blockDim;
thread_local ucontext_t scheduler;
thread_local std::vector<ucontext_t> threads;

void __syncthreads() { swapcontext(&threads[threadIdx.x], &scheduler); }
}  // namespace

using std::cos;
using std::fma;
using std::sin;
#define __global__
#define __shared__ thread_local
#include "sine_network.cu"

constexpr size_t SHARED_FLOATS = 12288;
thread_local float scratch[SHARED_FLOATS];

namespace {
enum Result {
  SUCCESS = 0,
  INVALID_VALUE = 1,
  NO_DEVICE = 100,
  INVALID_CONTEXT = 201,
  INVALID_PTX = 218,
  NOT_FOUND = 500,
  LAUNCH_FAILED = 719
};

struct Arguments {
  float *weights, *points, *results;
  int inputs, width, layers;
};

thread_local Arguments arguments;
thread_local bool has_context;
thread_local std::map<char*, size_t> device_memory, pinned_memory;
thread_local std::vector<std::function<void()>> stream;
thread_local unsigned finished_threads;
int handle;

bool faulty(const std::string& fault) { return access((FAULTS "/" + fault).c_str(), F_OK) == 0; }

bool holds(const std::map<char*, size_t>& memory, const void* start, size_t bytes) {
  auto block = memory.find((char*)start);
  return block != memory.end() && bytes <= block->second;
}

Result allocate(std::map<char*, size_t>& memory, char** pointer, size_t bytes) {
  if (!has_context) return INVALID_CONTEXT;
  *pointer = (char*)memset(malloc(bytes), 0xff, bytes);
  memory[*pointer] = bytes;
  return SUCCESS;
}

void run_thread() {
  const Arguments& a = arguments;
  evaluate(a.weights, a.points, a.results, a.inputs, a.width, a.layers);
  finished_threads++;
}

void run_group(size_t shared_bytes) {
  constexpr size_t STACK_BYTES = 32768;
  thread_local std::vector<char> stacks;
  stacks.resize(blockDim.x * STACK_BYTES);
  threads.resize(blockDim.x);
  memset(scratch, 0xff, sizeof scratch);
  for (unsigned t = 0; t < blockDim.x; t++) {
    getcontext(&threads[t]);
    threads[t].uc_stack = {&stacks[t * STACK_BYTES], 0, STACK_BYTES};
    threads[t].uc_link = &scheduler;
    makecontext(&threads[t], run_thread, 0);
  }
  for (finished_threads = 0; finished_threads == 0;) {
    for (threadIdx.x = 0; threadIdx.x < blockDim.x; threadIdx.x++) {
      swapcontext(&scheduler, &threads[threadIdx.x]);
    }
  }
  bool overran = !std::isnan(scratch[shared_bytes / sizeof(float)]);
  if (overran || finished_threads != blockDim.x) {
    fputs("stand-in: the kernel overran its shared memory or diverged at a barrier\n", stderr);
    abort();
  }
}
}  // namespace

extern "C" {
Result cuInit(unsigned) { return faulty("absent") ? NO_DEVICE : SUCCESS; }

Result cuDeviceGet(int* device, int ordinal) {
  *device = ordinal;
  return SUCCESS;
}

Result cuDeviceGetName(char* name, int length, int) {
  snprintf(name, length, "Stand-in GPU");
  return SUCCESS;
}

Result cuCtxCreate_v2(void** context, unsigned, int) {
  *context = &handle;
  has_context = true;
  return SUCCESS;
}

Result cuCtxDestroy_v2(void*) {
  for (auto* memory : {&device_memory, &pinned_memory}) {
    for (auto& block : *memory) free(block.first);
    memory->clear();
  }
  stream.clear();
  has_context = false;
  return SUCCESS;
}

Result cuModuleLoadData(std::string** module, const char* ptx) {
  thread_local std::string loaded;
  *module = &(loaded = ptx);
  return loaded.find(".target sm_") == std::string::npos ? INVALID_PTX : SUCCESS;
}

Result cuModuleGetFunction(void** function, std::string* module, const char* name) {
  *function = &handle;
  return module->find(".entry " + std::string(name) + "(") == std::string::npos ? NOT_FOUND
                                                                                : SUCCESS;
}

Result cuMemAlloc_v2(char** pointer, size_t bytes) {
  return allocate(device_memory, pointer, bytes);
}

Result cuMemAllocHost_v2(char** pointer, size_t bytes) {
  return allocate(pinned_memory, pointer, bytes);
}

Result cuMemcpyHtoD_v2(char* to, const void* from, size_t bytes) {
  if (!holds(device_memory, to, bytes)) return INVALID_VALUE;
  memcpy(to, from, bytes);
  return SUCCESS;
}

Result cuMemcpyHtoDAsync_v2(char* to, const void* from, size_t bytes, void*) {
  if (!holds(device_memory, to, bytes) || !holds(pinned_memory, from, bytes)) return INVALID_VALUE;
  stream.push_back([=] { memcpy(to, from, bytes); });
  return SUCCESS;
}

Result cuMemcpyDtoHAsync_v2(void* to, char* from, size_t bytes, void*) {
  if (!holds(pinned_memory, to, bytes) || !holds(device_memory, from, bytes)) return INVALID_VALUE;
  stream.push_back([=] { memcpy(to, from, bytes); });
  return SUCCESS;
}

Result cuLaunchKernel(void*, unsigned groups, unsigned, unsigned, unsigned group_size, unsigned,
                      unsigned, unsigned shared_bytes, void*, void** parameters, void**) {
  if (!has_context) return INVALID_CONTEXT;
  if (groups == 0 || group_size > 1024 || shared_bytes >= sizeof scratch) return INVALID_VALUE;
  Arguments given = {*(float**)parameters[0], *(float**)parameters[1], *(float**)parameters[2],
                     *(int*)parameters[3],    *(int*)parameters[4],    *(int*)parameters[5]};
  stream.push_back([=] {
    arguments = given;
    blockDim.x = group_size;
    for (blockIdx.x = 0; blockIdx.x < groups; blockIdx.x++) run_group(shared_bytes);
    if (faulty("nan")) given.results[1] = NAN;
    if (faulty("wrong")) given.results[1] += 1;
  });
  return SUCCESS;
}

Result cuStreamSynchronize(void*) {
  while (faulty("stall")) usleep(1000);
  if (faulty("slow")) usleep(5000);
  if (faulty("error")) return LAUNCH_FAILED;
  for (auto& step : stream) step();
  stream.clear();
  return SUCCESS;
}
}
