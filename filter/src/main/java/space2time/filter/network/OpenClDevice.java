package space2time.filter.network;

import static space2time.filter.network.GpuLayout.MAX_POINTS;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.lwjgl.BufferUtils;
import org.lwjgl.PointerBuffer;
import org.lwjgl.opencl.CL10;
import org.lwjgl.system.Configuration;
import org.lwjgl.system.MemoryUtil;
import org.lwjgl.system.Platform;

/** An OpenCL device, whose driver builds the kernel from source. */
final class OpenClDevice implements GpuDevice {
  private static final int MAX_PLATFORMS = 16;

  private final GpuLayout layout;
  private final String name;
  private final Deque<Runnable> releases;
  private final IntBuffer status = BufferUtils.createIntBuffer(1);
  private final PointerBuffer globalSize = BufferUtils.createPointerBuffer(1);
  private final PointerBuffer groupSize = BufferUtils.createPointerBuffer(1);
  private final long context;
  private final long queue;
  private final long kernel;
  private final long points;
  private final long results;
  private final FloatBuffer pinnedPoints;
  private final FloatBuffer pinnedResults;

  /** Opens the first GPU or, if there is none and {@code gpuOnly} is false, any device. */
  static GpuDevice open(GpuLayout layout, boolean gpuOnly) {
    // The unversioned name comes only with the development package.
    if (Platform.get() == Platform.LINUX && Configuration.OPENCL_LIBRARY_NAME.get() == null) {
      Configuration.OPENCL_LIBRARY_NAME.set("libOpenCL.so.1");
    }
    long device = firstDevice(CL10.CL_DEVICE_TYPE_GPU);
    if (device == 0 && !gpuOnly) {
      device = firstDevice(CL10.CL_DEVICE_TYPE_ALL);
    }
    if (device == 0) {
      throw new IllegalStateException("no OpenCL driver offers a " + (gpuOnly ? "GPU" : "device"));
    }
    Deque<Runnable> releases = new ArrayDeque<>();
    try {
      return new OpenClDevice(layout, device, releases);
    } catch (RuntimeException e) {
      releases.forEach(Runnable::run);
      throw e;
    }
  }

  private OpenClDevice(GpuLayout layout, long device, Deque<Runnable> releases) {
    this.layout = layout;
    this.releases = releases;
    ByteBuffer text = BufferUtils.createByteBuffer(1024);
    check(CL10.clGetDeviceInfo(device, CL10.CL_DEVICE_NAME, text, null), "naming the device");
    name = MemoryUtil.memUTF8(MemoryUtil.memAddress(text));
    PointerBuffer devices = BufferUtils.createPointerBuffer(1).put(0, device);
    context = own(CL10.clCreateContext(null, devices, null, 0, status), CL10::clReleaseContext);
    queue = own(CL10.clCreateCommandQueue(context, device, 0, status), CL10::clReleaseCommandQueue);
    kernel = buildKernel(device);

    float[] packed = layout.weights();
    long weights = buffer(CL10.CL_MEM_READ_ONLY, (long) Float.BYTES * packed.length);
    check(
        CL10.clEnqueueWriteBuffer(queue, weights, true, 0, packed, null, null), "writing weights");
    points = buffer(CL10.CL_MEM_READ_ONLY, layout.pointBytes(MAX_POINTS));
    results = buffer(CL10.CL_MEM_WRITE_ONLY, layout.resultBytes(MAX_POINTS));
    pinnedPoints = pinned(layout.pointBytes(MAX_POINTS));
    pinnedResults = pinned(layout.resultBytes(MAX_POINTS));

    int argument = 0;
    for (long buffer : new long[] {weights, points, results}) {
      check(CL10.clSetKernelArg1p(kernel, argument++, buffer), "passing a buffer");
    }
    for (int size : layout.sizes()) {
      check(CL10.clSetKernelArg1i(kernel, argument++, size), "passing a size");
    }
    check(CL10.clSetKernelArg(kernel, argument, layout.scratchBytes()), "reserving local memory");
    check(
        CL10.clGetKernelWorkGroupInfo(
            kernel, device, CL10.CL_KERNEL_WORK_GROUP_SIZE, groupSize, null),
        "sizing a work group");
    groupSize.put(0, Math.min(groupSize.get(0), layout.threadsPerGroup()));
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public void run(int count, float[] in, float[] out) {
    pinnedPoints.limit((int) layout.pointBytes(count) / Float.BYTES);
    pinnedResults.limit((int) layout.resultBytes(count) / Float.BYTES);
    pinnedPoints.put(0, in, 0, pinnedPoints.limit());
    globalSize.put(0, count * groupSize.get(0));
    check(CL10.clEnqueueWriteBuffer(queue, points, false, 0, pinnedPoints, null, null), "writing");
    check(
        CL10.clEnqueueNDRangeKernel(queue, kernel, 1, null, globalSize, groupSize, null, null),
        "launching the kernel");
    check(CL10.clEnqueueReadBuffer(queue, results, true, 0, pinnedResults, null, null), "reading");
    pinnedResults.get(0, out, 0, pinnedResults.limit());
  }

  @Override
  public void close() {
    releases.forEach(Runnable::run);
  }

  private static long firstDevice(int type) {
    PointerBuffer platforms = BufferUtils.createPointerBuffer(MAX_PLATFORMS);
    PointerBuffer device = BufferUtils.createPointerBuffer(1);
    int[] count = new int[1];
    if (CL10.clGetPlatformIDs(platforms, count) == CL10.CL_SUCCESS) {
      for (int i = 0; i < Math.min(count[0], MAX_PLATFORMS); i++) {
        long bits = Integer.toUnsignedLong(type);
        if (CL10.clGetDeviceIDs(platforms.get(i), bits, device, new int[1]) == CL10.CL_SUCCESS) {
          return device.get(0);
        }
      }
    }
    return 0;
  }

  private long buildKernel(long device) {
    ByteBuffer source = MemoryUtil.memUTF8(GpuLayout.kernelText("cu"));
    PointerBuffer sources = BufferUtils.createPointerBuffer(1).put(0, source);
    long created = CL10.clCreateProgramWithSource(context, sources, null, status);
    MemoryUtil.memFree(source);
    long program = own(created, CL10::clReleaseProgram);
    if (CL10.clBuildProgram(program, device, "", null, 0) != CL10.CL_SUCCESS) {
      ByteBuffer log = BufferUtils.createByteBuffer(1 << 16);
      CL10.clGetProgramBuildInfo(program, device, CL10.CL_PROGRAM_BUILD_LOG, log, null);
      throw new IllegalStateException(
          "the kernel did not build: " + MemoryUtil.memUTF8(MemoryUtil.memAddress(log)));
    }
    return own(CL10.clCreateKernel(program, GpuLayout.KERNEL, status), CL10::clReleaseKernel);
  }

  private long buffer(int flags, long bytes) {
    return own(CL10.clCreateBuffer(context, flags, bytes, status), CL10::clReleaseMemObject);
  }

  /** OpenCL's way to page-locked memory is a host-allocated buffer that stays mapped. */
  private FloatBuffer pinned(long bytes) {
    long buffer = buffer(CL10.CL_MEM_ALLOC_HOST_PTR, bytes);
    int access = CL10.CL_MAP_READ | CL10.CL_MAP_WRITE;
    ByteBuffer result =
        CL10.clEnqueueMapBuffer(queue, buffer, true, access, 0, bytes, null, null, status, null);
    check(status.get(0), "pinning memory");
    ByteBuffer mapped = Objects.requireNonNull(result);
    releases.push(
        () -> {
          CL10.clEnqueueUnmapMemObject(queue, buffer, mapped, null, null);
          CL10.clFinish(queue);
        });
    return mapped.asFloatBuffer();
  }

  /** Checks the call that made the object, and has {@link #close} release it. */
  private long own(long object, LongConsumer release) {
    check(status.get(0), "setting up the device");
    releases.push(() -> release.accept(object));
    return object;
  }

  private static void check(int code, String action) {
    if (code != CL10.CL_SUCCESS) {
      throw new IllegalStateException("OpenCL error " + code + " while " + action);
    }
  }
}
