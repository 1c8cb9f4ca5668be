package space2time.daemon.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.agrona.concurrent.CachedNanoClock;
import org.junit.jupiter.api.Test;
import space2time.filter.site.Config;
import space2time.flight.Goal;
import space2time.flight.Phase;
import space2time.journal.MadeUpFlight;

class ProtocolTest {
  private final NotingControl control = new NotingControl();
  private final List<String> commands = control.commands;
  private final Config config = MadeUpFlight.config();
  private final CachedNanoClock clock = new CachedNanoClock();
  private final SwarmProtocol protocol =
      new SwarmProtocol(control.proxy(), new TickFeed(config), config, status -> status, clock);
  private final UnaryOperator<String> client = protocol.session(() -> false);

  private static JsonNode ask(UnaryOperator<String> session, String line) throws IOException {
    return Protocol.JSON.readTree(session.apply(line.replace('\'', '"')));
  }

  private String error(String line) throws IOException {
    return ask(client, line).path("error").asText();
  }

  @Test
  void whateverIsNotTwoFiniteNumbersReachesTheLogicAsAFault() throws IOException {
    assertThat(error("{'request':'step','nominal':[0.1,9]}")).isEmpty();
    for (String nominal :
        List.of(
            "[NaN,9]",
            "[0,Infinity]",
            "[0,1e999]",
            "[null,9]",
            "['1',9]",
            "[1]",
            "7",
            "null",
            "{'a':1,'b':2}")) {
      assertThat(error("{'request':'step','nominal':" + nominal + "}")).contains("finite");
    }
    assertThat(commands.remove(0)).isEqualTo("controllerCommand[0.1, 0.0, 9.0, 0.0]");
    assertThat(commands)
        .hasSize(9)
        .allMatch(call -> call.matches("controllerCommand.*(NaN|Infinity).*"));
  }

  @Test
  void badGoalsAreNamedAndGoNoFurther() throws IOException {
    assertThat(error("{'request':'goto','goal':[9,1]}")).contains("x from -3.2 to 3.2");
    assertThat(error("{'request':'goto','goal':[NaN,1]}")).contains("lie in the arena");
    assertThat(error("{'request':'mission','goals':[[0,1,2],[0,7,2]]}")).startsWith("goal 2");
    assertThat(error("{'request':'mission','goals':[[0,1,0]]}")).contains("seconds above 0");
    assertThat(error("{'request':'mission','goals':[]}")).contains("1 to 1024");
    control.phase = Phase.IDLE;
    assertThat(error("{'request':'goto','goal':[0,1]}")).contains("Take off first");
    assertThat(commands).isEmpty();
  }

  @Test
  void aSecondClientMayLandOrStopButNotSteer() throws IOException {
    UnaryOperator<String> other = protocol.session(() -> false);
    ask(client, "{'request':'step','goal':[0,1]}");
    clock.advance(499_000_000);
    assertThat(ask(other, "{'request':'goto','goal':[1,1]}").path("error").asText())
        .contains("another controller");
    ask(other, "{'request':'land'}");
    ask(other, "{'request':'stop'}");
    assertThat(commands).endsWith("controllerGoal[" + new Goal(0, 1) + "]", "land", "stop");
    clock.advance(2_000_000);
    assertThat(ask(other, "{'request':'goto','goal':[1,1]}").path("ok").asBoolean()).isTrue();
  }

  @Test
  void aStopThatTheDroneDoesNotAcknowledgeIsNotCalledDone() throws IOException {
    control.acknowledges = false;
    assertThat(error("{'request':'stop'}")).contains("has not acknowledged");
    assertThat(commands).containsExactly("stop");
  }

  @Test
  void whatIsIgnoredOrInTheWrongUnitIsWarnedOf() throws IOException {
    assertThat(warnings("{'request':'step','nominall':[0,9]}"))
        .contains("'nominall' is ignored", "nominal, goal");
    assertThat(warnings("{'request':'land','wiat':true}")).contains("'wiat'");
    assertThat(warnings("{'request':'step','nominal':[0,38000]}")).contains("65535");
    assertThat(warnings("{'request':'step','nominal':[15,9]}")).contains("radians");
    assertThat(warnings("{'request':'step','nominal':[0.3,20]}")).isEmpty();
  }

  private String warnings(String line) throws IOException {
    JsonNode reply = ask(client, line);
    assertThat(reply.path("ok").asBoolean()).isTrue();
    return reply.path("warnings").toString();
  }

  @Test
  void nothingTakesOffDuringShutdown() throws IOException {
    control.phase = Phase.IDLE;
    protocol.beginShutdown();
    assertThat(error("{'request':'takeoff'}")).contains("shutting down");
    assertThat(error("{'request':'mission','goals':[[0,1,2]]}")).contains("shutting down");
    assertThat(commands).isEmpty();
  }

  @Test
  void eachMangledLineGetsOneLineOfJson() throws IOException {
    List<String> seeds =
        List.of(
            "{'request':'step','nominal':[0.1,9]}",
            "{'request':'goto','goal':[0,1]}",
            "{'request':'mission','goals':[[0,1,2]]}",
            "[".repeat(5000));
    String letters = "{}[]',:-.e019 \\\0é";
    Random random = new Random(1);
    for (int trial = 0; trial < 3000; trial++) {
      StringBuilder line = new StringBuilder(seeds.get(trial % seeds.size()));
      int at = random.nextInt(line.length());
      line.replace(
          at, at + random.nextInt(4), "" + letters.charAt(random.nextInt(letters.length())));
      JsonNode reply = ask(client, line.toString());
      assertThat(reply.path("ok").asBoolean()).as("%s", line).isNotEqualTo(reply.has("error"));
    }
  }
}
