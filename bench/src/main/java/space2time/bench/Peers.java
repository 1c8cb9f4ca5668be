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
import java.util.regex.Pattern;
import space2time.filter.network.Safetensors;
import space2time.filter.network.SineNetwork;

/** Times the same networks in PyTorch and in JAX, and checks that they gave the same answers. */
final class Peers {
  private static final List<String> PEERS = List.of("pytorch", "jax");
  private static final double TOLERANCE = 1e-3;

  /** A network to time: with its gradient at one point, or values alone at several. */
  record Job(String name, SineNetwork network, int points) {
    /** As {@code points}: value and gradient at one point. */
    static final int WITH_GRADIENT = 0;
  }

  private Peers() {}

  /**
   * Adds PEER_JOB_us and more for each peer, and peer_JOB_us for the faster. What is not installed
   * gives null. Writes to {@code scratch}.
   */
  static void measure(Figures figures, List<Job> jobs, double seconds, Path scratch)
      throws IOException, InterruptedException {
    List<String> arguments = new ArrayList<>(List.of(Double.toString(seconds)));
    for (Job job : jobs) {
      byte[] bytes = new Safetensors(job.network().toTensors(""), Map.of()).toBytes();
      arguments.add(Files.write(scratch.resolve(job.name() + ".safetensors"), bytes).toString());
      arguments.add(Integer.toString(job.points()));
    }
    for (String peer : PEERS) {
      JsonNode output = runScript(peer + "_query.py", arguments);
      figures.json.put(peer + "_version", output.path("version").textValue());
      for (int i = 0; i < jobs.size(); i++) {
        put(figures, peer, output.path("networks").path(i), jobs.get(i));
      }
    }
    for (Job job : jobs) {
      for (String time : List.of("_us", "_paced_us")) {
        figures.put(
            "peer_" + job.name() + time,
            PEERS.stream()
                .mapToDouble(peer -> figures.get(peer + "_" + job.name() + time))
                .filter(Double::isFinite)
                .min()
                .orElse(Double.NaN));
      }
    }
  }

  private static void put(Figures figures, String peer, JsonNode result, Job job) {
    String name = peer + "_" + job.name();
    figures.json.put(name + "_mode", result.path("mode").textValue());
    for (String time : List.of("us", "paced_us", "eager_us")) {
      figures.put(name + "_" + time, result.path(time).asDouble(Double.NaN));
    }
    if (result.isMissingNode()) {
      return;
    }
    NetworkBenchmark.Query query = new NetworkBenchmark.Query(job.network());
    float value = query.run();
    boolean gradient = job.points() == Job.WITH_GRADIENT;
    for (int i = 0; i < (gradient ? 1 + query.gradient.length : job.points()); i++) {
      float ours = gradient && i > 0 ? query.gradient[i - 1] : value;
      double difference = Math.abs(ours - result.required("answer").required(i).asDouble());
      if (!(difference <= TOLERANCE)) {
        throw new IllegalStateException(name + " differs from our answer by " + difference);
      }
    }
  }

  /** Runs a script of {@code bench/} in the first interpreter that has its library. */
  static JsonNode runScript(String name, List<String> arguments) throws InterruptedException {
    System.err.println("bench: " + name);
    String script = Path.of(System.getProperty("space2time.home"), "bench", name).toString();
    String pythons = System.getenv().getOrDefault("PYTHON", "") + ":/usr/bin/python3:python3";
    for (String python :
        Pattern.compile(":").splitAsStream(pythons).filter(p -> !p.isEmpty()).toList()) {
      List<String> command = new ArrayList<>(List.of(python, "-B", script));
      command.addAll(arguments);
      ProcessBuilder builder = new ProcessBuilder(command);
      // Presets can hold OpenBLAS to an older CPU's kernels, which would triple PyTorch's time.
      builder.environment().keySet().removeIf(key -> key.startsWith("OPENBLAS_"));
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
    }
    System.err.println(
        "bench: "
            + name
            + " was left out. Set PYTHON to interpreters, separated by colons,"
            + " of which one has its library.");
    return MissingNode.getInstance();
  }
}
