package space2time.daemon.service;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import space2time.cli.Main;

/** A child process, with its output kept in files. Closing kills it. */
public final class Product implements AutoCloseable {
  /** The checkout. */
  public static final Path HOME = Path.of(System.getProperty("space2time.home")).toAbsolutePath();

  final Process process;
  private final Path out;
  private final Path err;

  /** Starts a command, keeping its output in {@code directory}. */
  public Product(Path directory, Map<String, String> environment, List<String> command)
      throws IOException {
    out = Files.createTempFile(directory, "", ".out");
    err = Files.createTempFile(directory, "", ".err");
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectOutput(out.toFile()).redirectError(err.toFile());
    builder.environment().keySet().removeIf(name -> name.matches("NOTIFY_SOCKET|WATCHDOG_.*"));
    builder.environment().putAll(environment);
    process = builder.start();
  }

  /** The command that runs a JVM on the tests' class path, with the launcher's flags. */
  public static List<String> java(List<String> arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("@" + HOME.resolve("jvm.options"), "-Dspace2time.home=" + HOME));
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(arguments);
    return command;
  }

  /** The command that runs space2time under further JVM flags. */
  public static List<String> space2time(List<String> flags, Object... arguments) {
    List<String> command = java(flags);
    command.add(Main.class.getName());
    for (Object argument : arguments) {
      command.add(argument.toString());
    }
    return command;
  }

  /** Waits for the end, and returns the exit code. */
  public int exitCode() throws IOException, InterruptedException {
    if (!process.waitFor(3, TimeUnit.MINUTES)) {
      throw new AssertionError("the process does not end. Its log:\n" + err());
    }
    return process.exitValue();
  }

  public String out() throws IOException {
    return Files.readString(out);
  }

  public String err() throws IOException {
    return Files.readString(err);
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
