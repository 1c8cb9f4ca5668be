package space2time.daemon.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Phaser;
import java.util.function.Predicate;
import space2time.filter.config.BadInputException;

/** {@code emulate} and {@code run} as processes of their own, on free loopback ports. */
final class Lab implements AutoCloseable {
  /** Every failsafe and check has its default. The flights are brisk, to be short. */
  private static final List<String> SETTINGS =
      List.of("flight.climb_speed_mps=1", "flight.sink_speed_mps=0.7");

  /** Compiling a second time would take the CPU that the flights need. */
  static final List<String> QUICK_JVM = List.of("-XX:TieredStopAtLevel=1");

  final Path directory;
  final Path socket;
  final Path journals;
  final Product emulator;

  private final List<Product> processes = new ArrayList<>();
  private final JsonNode served;
  private final Phaser stages;

  Lab(Path directory, Phaser stages) throws IOException {
    this.stages = stages;
    this.directory = directory;
    socket = directory.resolve("s");
    journals = Files.createDirectories(directory.resolve("journals"));

    emulator =
        start(
            Map.of(),
            Product.space2time(QUICK_JVM, "emulate", "--json", "--drone-port=0", "--mocap-port=0"));
    Await.until("the emulator", () -> emulator.out().endsWith("\n") || !emulator.process.isAlive());
    served = Protocol.JSON.readTree(emulator.out());
  }

  Product start(Map<String, String> environment, List<String> command) throws IOException {
    Product product = new Product(directory, environment, command);
    processes.add(product);
    return product;
  }

  /** Waits until every lab that runs beside this one has come to the same stage. */
  void together() {
    stages.arriveAndAwaitAdvance();
  }

  String drone() {
    return served.get("drone").asText();
  }

  /** The command line of a daemon for this lab. */
  List<String> run(Path socketPath, Path journalPath, String... overrides) {
    List<String> command =
        Product.space2time(QUICK_JVM, "run", "--socket", socketPath, "--journal", journalPath);
    List<String> keys = new ArrayList<>(SETTINGS);
    keys.addAll(
        List.of("web.port=0", "drone.uri=" + drone(), "mocap.uri=" + served.get("mocap").asText()));
    keys.addAll(List.of(overrides));
    keys.forEach(key -> command.add("--set=" + key));
    return command;
  }

  /** Starts a daemon, and waits until it answers. */
  Product startDaemon(Map<String, String> environment, List<String> command) throws IOException {
    Map<String, String> all = new HashMap<>(environment);
    all.put("XDG_CACHE_HOME", directory.toString());
    Product daemon = start(all, command);
    Await.until("the daemon", () -> answers() || !daemon.process.isAlive());
    assertThat(daemon.process.isAlive()).as(daemon.err()).isTrue();
    return daemon;
  }

  private boolean answers() {
    try {
      return ask("{'request':'status'}").has("page");
    } catch (BadInputException | IOException e) {
      return false;
    }
  }

  /** Sends a signal by name to a process of this lab. */
  void signal(Product target, String name) throws IOException, InterruptedException {
    assertThat(
            start(Map.of(), List.of("sh", "-c", "kill -" + name + " " + target.process.pid()))
                .exitCode())
        .isZero();
  }

  /** Sends one request, written with single quotes, on a connection of its own. */
  JsonNode ask(String request) throws IOException {
    try (ControlClient client = ControlClient.connect(List.of(socket))) {
      return client.ask(Protocol.JSON.readTree(request.replace('\'', '"')), Duration.ofMinutes(3));
    }
  }

  /** The same for a request that must be granted. */
  JsonNode order(String request) throws IOException {
    JsonNode reply = ask(request);
    assertThat(reply.path("ok").asBoolean()).as("%s", reply).isTrue();
    return reply;
  }

  JsonNode status() throws IOException {
    return order("{'request':'status'}");
  }

  void awaitReady() {
    awaitStatus("ready", "true"::equals);
  }

  void awaitStatus(String field, Predicate<String> wanted) {
    Await.until(
        "a change in " + field,
        () -> wanted.test(status().path(field).toString().replace("\"", "")));
  }

  /** Fetches a route of the daemon's web server. */
  String get(String route) throws IOException {
    try (InputStream in =
        URI.create(status().get("page").asText()).resolve(route).toURL().openStream()) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  /** What each process has logged, for a failure's message. */
  String logs() throws IOException {
    StringBuilder text = new StringBuilder();
    for (Product product : processes) {
      text.append(product.err());
    }
    return text.toString();
  }

  @Override
  public void close() {
    processes.forEach(Product::close);
  }
}
