package space2time.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import space2time.filter.network.Safetensors;
import space2time.filter.network.SineNetwork;

/** Times the same networks in PyTorch, and checks that it gave the same answers. */
final class PyTorchPeer {
  private static final List<String> NAMES = List.of("shipped", "large");
  private static final double TOLERANCE = 1e-3;

  private PyTorchPeer() {}

  /** Adds PyTorch's figures, which are null if it is absent. Writes to {@code scratch}. */
  static void measure(Figures figures, double seconds, Path scratch)
      throws IOException, InterruptedException {
    System.err.println("bench: PyTorch");
    List<SineNetwork> networks = List.of(Workloads.shipped().network(), Workloads.large());
    List<String> arguments = new ArrayList<>(List.of(Double.toString(seconds)));
    for (int i = 0; i < networks.size(); i++) {
      byte[] bytes = new Safetensors(networks.get(i).toTensors(""), Map.of()).toBytes();
      arguments.add(Files.write(scratch.resolve(NAMES.get(i) + ".safetensors"), bytes).toString());
    }
    JsonNode output = runScript(arguments);
    figures.json.put("pytorch_version", output.path("version").textValue());
    for (int i = 0; i < networks.size(); i++) {
      put(figures, "pytorch_" + NAMES.get(i), output.path("networks").path(i), networks.get(i));
    }
  }

  private static void put(Figures figures, String name, JsonNode result, SineNetwork network) {
    figures.json.put(name + "_mode", result.path("mode").textValue());
    for (String time : List.of("us", "paced_us", "eager_us")) {
      figures.put(name + "_" + time, result.path(time).asDouble(Double.NaN));
    }
    if (!result.isMissingNode()) {
      requireSameAnswer(network, result.required("answer"));
    }
  }

  private static JsonNode runScript(List<String> arguments)
      throws IOException, InterruptedException {
    String python = System.getenv().getOrDefault("PYTHON", "/usr/bin/python3");
    Path script = Path.of(System.getProperty("space2time.home"), "bench", "pytorch_query.py");
    List<String> command = new ArrayList<>(List.of(python, script.toString()));
    command.addAll(arguments);
    ProcessBuilder builder = new ProcessBuilder(command);
    // Presets can hold OpenBLAS to an older CPU's kernels, which would triple PyTorch's time.
    builder.environment().keySet().removeIf(name -> name.startsWith("OPENBLAS_"));
    builder.environment().put("OPENBLAS_NUM_THREADS", "1");
    try {
      Process process = builder.redirectError(ProcessBuilder.Redirect.INHERIT).start();
      byte[] output = process.getInputStream().readAllBytes();
      if (process.waitFor() == 0) {
        return new ObjectMapper().readTree(output);
      }
    } catch (IOException e) {
      System.err.println("bench: " + e.getMessage());
    }
    System.err.println(
        "bench: PyTorch was not measured. Install it (Debian: python3-torch), or set PYTHON to an interpreter that has it.");
    return MissingNode.getInstance();
  }

  private static void requireSameAnswer(SineNetwork network, JsonNode theirs) {
    NetworkBenchmark.Query query = new NetworkBenchmark.Query(network);
    double worst = Math.abs(query.run() - theirs.required(0).asDouble());
    for (int i = 0; i < query.gradient.length; i++) {
      worst = Math.max(worst, Math.abs(query.gradient[i] - theirs.required(1 + i).asDouble()));
    }
    if (!(worst <= TOLERANCE)) {
      throw new IllegalStateException("PyTorch's answer differs from ours by " + worst);
    }
  }
}
