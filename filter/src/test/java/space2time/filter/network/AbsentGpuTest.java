package space2time.filter.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import space2time.filter.config.BadInputException;

/** A machine with no driver at all. Native libraries cannot be unloaded, so this takes a JVM. */
class AbsentGpuTest {
  @Test
  void autoTakesTheCpuAndANamedBackendSaysWhatToDo() throws Exception {
    assumeFalse(Files.exists(Path.of("/dev/nvidiactl")), "this machine has an NVIDIA GPU");
    assertThat(ChildJvm.run("-Dorg.lwjgl.opencl.libname=libAbsent.so", AbsentGpuTest.class))
        .contains(
            "AUTO -> SIMD",
            "backend cuda cannot be used: the driver's library could not be loaded",
            "Install the NVIDIA driver",
            "backend opencl cannot be used: the driver's library could not be loaded",
            "Install an OpenCL driver");
  }

  public static void main(String[] args) {
    StringBuilder outcomes = new StringBuilder();
    for (Backend backend : Backend.values()) {
      try (NetworkEvaluator evaluator = Evaluators.open(Networks.random(2, 4, 1), backend, 1)) {
        outcomes.append(backend + " -> " + evaluator.backend() + "; ");
      } catch (BadInputException e) {
        outcomes.append(e.getMessage() + "; ");
      }
    }
    System.out.println(outcomes);
  }
}
