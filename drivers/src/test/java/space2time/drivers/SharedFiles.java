package space2time.drivers;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Real packets, which lie beside the checkout. A test that needs one skips where it is absent. */
public final class SharedFiles {
  private SharedFiles() {}

  public static byte[] bytes(String name) throws IOException {
    Path file = Path.of(System.getProperty("space2time.home"), "../shared", name);
    assumeTrue(Files.exists(file), "needs ../shared/" + name);
    return Files.readAllBytes(file);
  }

  public static JsonNode json(String name) throws IOException {
    return new ObjectMapper().readTree(bytes(name));
  }
}
