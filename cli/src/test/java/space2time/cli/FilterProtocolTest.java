package space2time.cli;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import space2time.filter.Method;
import space2time.filter.site.Config;

class FilterProtocolTest {
  private static final String HOVER = "\"state\":[-0.5,0,0,0,1.4,0],\"nominal\":[0,11.8]";
  private static final String CALM = "{\"t\":1," + HOVER + ",\"disturbance\":[0,0]}";

  private final Config config = Sites.load(Config.shipped("canyon-6d"), List.of());
  private final FilterProtocol protocol = open(config);

  @Test
  void theTimeToReturnFollowsTheSamplesAndANewFlightForgetsThem() {
    assertThat(protocol.answer(CALM).get("status").asText()).isEqualTo("passed");
    assertThat(timeToReturn("{\"t\":1.1," + HOVER + "}")).isCloseTo(0.4, within(1e-9));
    assertThat(timeToReturn("{\"t\":1.2," + HOVER + ",\"disturbance\":[0,0.1,0,0,0,-0.3]}"))
        .isCloseTo(0.3, within(1e-9));
    assertThat(timeToReturn("{\"t\":1.2," + HOVER + "}")).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ``                                                   | one JSON object
          [1, 2]                                               | one JSON object
          {"t":1} {"t":2}                                      | one JSON object
          {"state":[0,0,0,0,1,0],"nominal":[0,9]}              | t must be
          {"t":1e999,"state":[0,0,0,0,1,0],"nominal":[0,9]}    | t must be
          {"t":2,"state":[0,1,0,0],"nominal":[0,9]}            | state must be a list of 6
          {"t":2,"state":[0,0,0,0,"1",0],"nominal":[0,9]}      | state must be a list of 6
          {"t":2,"state":[0,0,0,0,1,0],"nominal":[NaN,9]}      | nominal must be a list of 2
          {"t":2,"state":[0,0,0,0,1,0],"nominal":[0,9],"disturbance":0} | disturbance must be
          """)
  void aBadLineIsExplainedAndTheNextIsServed(String line, String cause) {
    JsonNode answer = protocol.answer(line);
    assertThat(answer.get("status").asText()).isEqualTo("invalid");
    assertThat(answer.get("error").asText()).contains(cause);
    assertInBounds(answer);
    assertThat(protocol.answer(CALM).get("status").asText()).isEqualTo("passed");
  }

  @Test
  void everyMangledLineGetsOneAnswerWithAUsableControl() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    ByteArrayOutputStream input = new ByteArrayOutputStream();
    for (String line : List.of(CALM, "[".repeat(5000), "9".repeat(3 << 16))) {
      input.writeBytes((line + "\n").getBytes(UTF_8));
    }
    for (int line = 3; line < 2000; line++) {
      byte[] bytes = CALM.getBytes(UTF_8);
      int odd = line % 2 == 0 ? "9e-.,[]\"".charAt(random.nextInt(8)) : random.nextInt(14, 256);
      bytes[random.nextInt(bytes.length)] = (byte) odd;
      input.write(bytes, 0, line % 7 == 0 ? random.nextInt(bytes.length) : bytes.length);
      input.write('\n');
    }
    assertThat(serve(input.toByteArray())).hasSize(2000).allSatisfy(this::assertInBounds);
  }

  @Test
  void linesReadTheSameHoweverTheyWereSaved() throws IOException {
    String text = CALM + "\n" + CALM;
    List<JsonNode> clean = serve((text + "\n").getBytes(UTF_8));
    assertThat(clean).hasSize(2);
    assertThat(serve(text.replace('\n', '\r').getBytes(UTF_8))).isEqualTo(clean);
    String fromWindows = "\uFEFF" + text.replace("\n", "\r\n");
    assertThat(serve(fromWindows.getBytes(UTF_8))).isEqualTo(clean);
    assertThat(serve(fromWindows.getBytes(UTF_16LE))).isEqualTo(clean);
  }

  /** Euler steps on the paper's equations: nothing here is shared with the product's models. */
  @ParameterizedTest
  @ValueSource(strings = {"canyon-6d", "canyon-4d"})
  void anOutsideSimulatorCannotCrashTheShippedFilter(String site) {
    Config own = Sites.load(Config.shipped(site), List.of());
    FilterProtocol filter = open(own);
    boolean six = site.endsWith("6d");
    double stepS = 1 / own.site().controlHz();
    for (int flight = 0; flight < 24; flight++) {
      double aimRad = flight * Math.PI / 4;
      double[] nominal = {0.3 * Math.cos(aimRad), 11 + 10 * Math.sin(aimRad)};
      double[] x = six ? new double[] {-0.4, 0, 0, 0, 1.5, 0} : new double[] {-0.5, 2, 0, 0};
      for (int step = 0; step < 400; step++) {
        double size = 0.75 * (flight < 8 ? 1 : Math.signum(Math.sin(step * stepS * flight / 4)));
        double dx = Math.copySign(1, nominal[0]) * size;
        double dz = Math.copySign(1, nominal[1] - 11) * size;
        String wind = Arrays.toString(six ? new double[] {dx, dz} : new double[] {dx, dz, dx, dz});
        JsonNode u =
            filter
                .answer(
                    "{\"t\":%s,\"state\":%s,\"nominal\":%s,\"disturbance\":%s}"
                        .formatted(
                            step * stepS,
                            Arrays.toString(x),
                            Arrays.toString(nominal),
                            step % 10 == 0 ? wind : null))
                .get("control");
        double[] slope = slope(x, u.get(0).asDouble(), u.get(1).asDouble(), dx, dz);
        Arrays.setAll(x, i -> x[i] + stepS * slope[i]);
        assertThat(own.site().problem().constraint(x)).as("flight %d", flight).isPositive();
      }
    }
  }

  private static double[] slope(double[] x, double pitch, double thrust, double dx, double dz) {
    return x.length == 4
        ? new double[] {x[2] + dx, x[3] + dz, 9.81 * pitch + dx, thrust - 9.81 + dz}
        : new double[] {
          x[1],
          9.81 * Math.tan(x[2]) + dx - 0.3 * x[1],
          x[3] - 4.5 * x[2],
          18 * pitch - 20 * x[2],
          x[5],
          0.83 * thrust - 9.81 + dz
        };
  }

  private static FilterProtocol open(Config config) {
    return new PlanarProtocol(
        config.site(), Method.ADAPTIVE, config.readNetwork(Method.ADAPTIVE).open());
  }

  private List<JsonNode> serve(byte[] input) throws IOException {
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    protocol.serve(new ByteArrayInputStream(input), new PrintStream(output, true, UTF_8));
    ObjectMapper strict = new ObjectMapper();
    List<JsonNode> answers = new ArrayList<>();
    for (String line : output.toString(UTF_8).lines().toList()) {
      answers.add(strict.readTree(line));
    }
    return answers;
  }

  private double timeToReturn(String line) {
    return protocol.answer(line).get("time_to_return").asDouble();
  }

  private void assertInBounds(JsonNode answer) {
    assertThat(answer.at("/control/0").asDouble(Double.NaN)).isBetween(-0.2, 0.2);
    assertThat(answer.at("/control/1").asDouble(Double.NaN)).isBetween(4.0, 16.0);
  }
}
