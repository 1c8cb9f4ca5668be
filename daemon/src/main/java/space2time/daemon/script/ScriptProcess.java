package space2time.daemon.script;

import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.agrona.CloseHelper;
import org.agrona.IoUtil;
import space2time.filter.config.BadInputException;

/**
 * A user's command, with an environment that leads cflib to the proxy. Python is given a {@code
 * sitecustomize} module that redirects any other address.
 */
final class ScriptProcess implements AutoCloseable {
  private static final String MODULE = "sitecustomize.py";
  private static final long GRACE_MS = 2_000;

  private final Path directory;
  private final Process process;
  private final Thread copier;

  /**
   * Starts a command.
   *
   * @param siteUris each drone's real address, in the order of {@code proxyUris}
   * @param anyAddress whether an address that is not the site's may stand for one of its drones
   * @param outputToError whether its standard output goes to standard error
   */
  ScriptProcess(
      List<String> command,
      List<String> proxyUris,
      List<String> siteUris,
      boolean anyAddress,
      boolean outputToError)
      throws IOException {
    directory = Files.createTempDirectory("space2time-fly-");
    ProcessBuilder builder = new ProcessBuilder(command).inheritIO();
    Map<String, String> environment = builder.environment();
    environment.put("CFLIB_URI", proxyUris.get(0));
    environment.put("CFLIB_URIS", String.join(",", proxyUris));
    environment.put("SPACE2TIME_SITE_URIS", String.join(",", siteUris));
    environment.put("SPACE2TIME_ANY_ADDRESS", anyAddress ? "1" : "");
    environment.merge(
        "PYTHONPATH",
        directory.toString(),
        (old, ours) -> old.isEmpty() ? ours : ours + File.pathSeparator + old);
    if (outputToError) {
      builder.redirectOutput(ProcessBuilder.Redirect.PIPE);
    }
    try (InputStream module = ScriptProcess.class.getResourceAsStream(MODULE)) {
      Files.copy(Objects.requireNonNull(module), directory.resolve(MODULE));
      process = builder.start();
    } catch (IOException e) {
      IoUtil.delete(directory.toFile(), true);
      throw e;
    }
    copier = new Thread(this::copyOutput, "script-output");
    copier.setDaemon(true);
    copier.start();
  }

  /** Refuses a command that cannot be started, before anything else is. */
  static void check(String program) {
    Stream<Path> places =
        program.contains("/")
            ? Stream.of(Path.of(program))
            : Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
                .map(place -> Path.of(place, program));
    if (places.noneMatch(file -> Files.isRegularFile(file) && Files.isExecutable(file))) {
      throw new BadInputException(
          "cannot run '"
              + program
              + "': there is no such program, or it is not executable. Write the command as in `space2time fly -- python3 my_flight.py`.");
    }
  }

  boolean isAlive() {
    return process.isAlive();
  }

  /** Asks the command and its children to end, kills what does not, and returns its exit code. */
  int finish() throws InterruptedException {
    List<ProcessHandle> children = process.descendants().toList();
    process.toHandle().destroy();
    children.forEach(ProcessHandle::destroy);
    if (!process.waitFor(GRACE_MS, TimeUnit.MILLISECONDS)) {
      process.toHandle().destroyForcibly();
      children.forEach(ProcessHandle::destroyForcibly);
    }
    int code = process.waitFor();
    copier.join(GRACE_MS);
    return code;
  }

  @Override
  public void close() {
    process.destroyForcibly();
    IoUtil.delete(directory.toFile(), true);
  }

  /** Straight to the descriptor: the daemon's own stream drops what a slow reader does not take. */
  private void copyOutput() {
    try {
      process.getInputStream().transferTo(new FileOutputStream(FileDescriptor.err));
    } catch (IOException e) {
      CloseHelper.quietClose(process.getInputStream());
    }
  }
}
