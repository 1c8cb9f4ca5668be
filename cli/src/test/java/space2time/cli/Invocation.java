package space2time.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** One command run in this JVM, as its user sees it. {@code errors} leaves out the log. */
public record Invocation(int exit, String out, String errors) {
  /** Runs a command; each argument is turned into text. */
  public static Invocation of(Object... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    StringWriter errors = new StringWriter();
    PrintStream usual = System.out;
    System.setOut(new PrintStream(out, true, UTF_8));
    try {
      int exit =
          CommandTree.create()
              .setErr(new PrintWriter(errors, true))
              .execute(Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
      return new Invocation(exit, out.toString(UTF_8), errors.toString());
    } finally {
      System.setOut(usual);
    }
  }

  /** The result under {@code --json}. */
  public JsonNode json() {
    try {
      return new ObjectMapper().readTree(out);
    } catch (JsonProcessingException e) {
      throw new AssertionError("not JSON: " + this, e);
    }
  }
}
