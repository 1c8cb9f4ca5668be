// A sine network's value and input gradient, fused: one group of threads per point.
// This one source is CUDA, OpenCL C and, for the stand-in driver, host C++.

#if defined(__OPENCL_VERSION__)
#define KERNEL __kernel
#define GLOBAL __global
#define SHARED __local
#define SCRATCH_PARAMETER , __local float* scratch
#define THREAD ((int)get_local_id(0))
#define THREADS ((int)get_local_size(0))
#define GROUP ((int)get_group_id(0))
#define BARRIER() barrier(CLK_LOCAL_MEM_FENCE)
#else
#define KERNEL extern "C" __global__
#define GLOBAL
#define SHARED
#define SCRATCH_PARAMETER
#define THREAD ((int)threadIdx.x)
#define THREADS ((int)blockDim.x)
#define GROUP ((int)blockIdx.x)
#define BARRIER() __syncthreads()
extern __shared__ float scratch[];
#endif

// GpuLayout.java draws `weights`, `results` and `scratch`.
KERNEL void evaluate(GLOBAL const float* weights, GLOBAL const float* points,
                     GLOBAL float* results, int inputs, int width, int layers SCRATCH_PARAMETER) {
  const int span = inputs > width ? inputs : width;
  SHARED float* in = scratch;
  SHARED float* out = scratch + span;
  SHARED float* cosines = scratch + 2 * span;
  GLOBAL const float* next = weights;
  GLOBAL float* result = results + GROUP * (1 + inputs);

  for (int i = THREAD; i < inputs; i += THREADS) {
    in[i] = points[GROUP * inputs + i];
  }
  BARRIER();

  for (int layer = 0; layer < layers; layer++) {
    const int rows = layer == 0 ? inputs : width;
    for (int j = THREAD; j < width; j += THREADS) {
      float sum = next[rows * width + j];
      for (int i = 0; i < rows; i++) {
        sum = fma(next[i * width + j], in[i], sum);
      }
      out[j] = sin(sum);
      cosines[layer * width + j] = cos(sum);
    }
    next += (rows + 1) * width;
    SHARED float* swap = in;
    in = out;
    out = swap;
    BARRIER();
  }

  if (THREAD == 0) {
    float sum = next[width];
    for (int j = 0; j < width; j++) {
      sum = fma(next[j], in[j], sum);
    }
    result[0] = sum;
  }
  for (int j = THREAD; j < width; j += THREADS) {
    cosines[(layers - 1) * width + j] *= next[j];
  }
  next += width + 1;
  BARRIER();

  // Each layer's cosines become the output's derivative by that layer's angles.
  for (int layer = layers - 1; layer >= 0; layer--) {
    const int rows = layer == 0 ? inputs : width;
    for (int i = THREAD; i < rows; i += THREADS) {
      float sum = 0.0f;
      for (int j = 0; j < width; j++) {
        sum = fma(next[j * rows + i], cosines[layer * width + j], sum);
      }
      if (layer == 0) {
        result[1 + i] = sum;
      } else {
        cosines[(layer - 1) * width + i] *= sum;
      }
    }
    next += rows * width;
    BARRIER();
  }
}
