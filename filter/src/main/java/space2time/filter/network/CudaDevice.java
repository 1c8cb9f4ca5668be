package space2time.filter.network;

import static space2time.filter.network.GpuLayout.MAX_POINTS;

import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import jcuda.Pointer;
import jcuda.driver.CUcontext;
import jcuda.driver.CUdevice;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUfunction;
import jcuda.driver.CUmodule;
import jcuda.driver.CUstream;
import jcuda.driver.JCudaDriver;

/** The first CUDA device, through the driver API and the shipped PTX: no toolkit is needed. */
final class CudaDevice implements GpuDevice {
  private final GpuLayout layout;
  private final String name;
  private final CUcontext context;
  private final CUstream defaultStream = new CUstream();
  private final CUfunction kernel = new CUfunction();
  private final Pointer arguments;
  private final Mirror points;
  private final Mirror results;

  /** A buffer on the device, and its page-locked twin on the host. */
  private record Mirror(CUdeviceptr device, Pointer host, FloatBuffer floats) {
    static Mirror allocate(long bytes) {
      Pointer host = new Pointer();
      JCudaDriver.cuMemAllocHost(host, bytes);
      FloatBuffer floats =
          host.getByteBuffer(0, bytes).order(ByteOrder.nativeOrder()).asFloatBuffer();
      return new Mirror(deviceMemory(bytes), host, floats);
    }
  }

  static GpuDevice open(GpuLayout layout) {
    JCudaDriver.setExceptionsEnabled(true);
    JCudaDriver.cuInit(0);
    CUdevice device = new CUdevice();
    JCudaDriver.cuDeviceGet(device, 0);
    byte[] name = new byte[256];
    JCudaDriver.cuDeviceGetName(name, name.length, device);
    CUcontext context = new CUcontext();
    JCudaDriver.cuCtxCreate(context, 0, device);
    try {
      return new CudaDevice(layout, new String(name, StandardCharsets.UTF_8), context);
    } catch (RuntimeException e) {
      JCudaDriver.cuCtxDestroy(context);
      throw e;
    }
  }

  private CudaDevice(GpuLayout layout, String paddedName, CUcontext context) {
    this.layout = layout;
    this.context = context;
    name = paddedName.substring(0, paddedName.indexOf('\0'));
    CUmodule module = new CUmodule();
    byte[] ptx = (GpuLayout.kernelText("ptx") + '\0').getBytes(StandardCharsets.UTF_8);
    JCudaDriver.cuModuleLoadData(module, ptx);
    JCudaDriver.cuModuleGetFunction(kernel, module, GpuLayout.KERNEL);

    float[] weights = layout.weights();
    long weightBytes = (long) Float.BYTES * weights.length;
    CUdeviceptr resident = deviceMemory(weightBytes);
    JCudaDriver.cuMemcpyHtoD(resident, Pointer.to(weights), weightBytes);
    points = Mirror.allocate(layout.pointBytes(MAX_POINTS));
    results = Mirror.allocate(layout.resultBytes(MAX_POINTS));
    int[] sizes = layout.sizes();
    arguments =
        Pointer.to(
            Pointer.to(resident),
            Pointer.to(points.device),
            Pointer.to(results.device),
            Pointer.to(new int[] {sizes[0]}),
            Pointer.to(new int[] {sizes[1]}),
            Pointer.to(new int[] {sizes[2]}));
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public void run(int count, float[] in, float[] out) {
    long inBytes = layout.pointBytes(count);
    long outBytes = layout.resultBytes(count);
    int threads = layout.threadsPerGroup();
    points.floats.put(0, in, 0, (int) inBytes / Float.BYTES);
    JCudaDriver.cuMemcpyHtoDAsync(points.device, points.host, inBytes, defaultStream);
    JCudaDriver.cuLaunchKernel(
        kernel, count, 1, 1, threads, 1, 1, layout.scratchBytes(), defaultStream, arguments, null);
    JCudaDriver.cuMemcpyDtoHAsync(results.host, results.device, outBytes, defaultStream);
    JCudaDriver.cuStreamSynchronize(defaultStream);
    results.floats.get(0, out, 0, (int) outBytes / Float.BYTES);
  }

  /** The context takes its module and all its memory with it. */
  @Override
  public void close() {
    JCudaDriver.cuCtxDestroy(context);
  }

  private static CUdeviceptr deviceMemory(long bytes) {
    CUdeviceptr pointer = new CUdeviceptr();
    JCudaDriver.cuMemAlloc(pointer, bytes);
    return pointer;
  }
}
