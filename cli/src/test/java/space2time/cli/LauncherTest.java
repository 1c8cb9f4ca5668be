package space2time.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import space2time.daemon.service.Product;

/** The shell script, in a package whose one jar points to the tests' class path. */
class LauncherTest {
  @TempDir Path home;

  private Product launch(String... arguments) throws IOException {
    for (String name : List.of("space2time", "jvm.options")) {
      Files.copy(Product.HOME.resolve(name), home.resolve(name));
    }
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
    manifest
        .getMainAttributes()
        .putValue(
            "Class-Path",
            Pattern.compile(":")
                .splitAsStream(System.getProperty("java.class.path"))
                .map(entry -> Path.of(entry).toUri().toString())
                .collect(Collectors.joining(" ")));
    Path jar = Files.createDirectory(home.resolve("lib")).resolve("all.jar");
    new JarOutputStream(Files.newOutputStream(jar), manifest).close();
    List<String> command = new ArrayList<>(List.of("bash", home + "/space2time"));
    command.addAll(List.of(arguments));
    return new Product(
        home,
        Map.of("JAVA_HOME", System.getProperty("java.home"), "JAVA_OPTS", "-Xlog:module+load"),
        command);
  }

  @Test
  void theVectorModuleIsLoadedWithoutAWarning() throws Exception {
    try (Product version = launch("--version")) {
      assertThat(version.exitCode()).isZero();
      assertThat(version.out()).contains("jdk.incubator.vector");
      assertThat(version.err()).isEmpty();
    }
  }

  @Test
  void aStopThatReachesNoDaemonFails() throws Exception {
    try (Product stop = launch("ctl", "--socket=" + home.resolve("s"), "stop", "--json")) {
      assertThat(stop.exitCode()).isOne();
      assertThat(stop.out()).as("a JVM would list its modules").isEmpty();
      assertThat(stop.err()).contains("nothing was stopped", home.resolve("s").toString());
    }
  }
}
