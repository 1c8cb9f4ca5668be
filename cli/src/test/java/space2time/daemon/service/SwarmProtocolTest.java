package space2time.daemon.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import space2time.cli.Sites;
import space2time.daemon.pipeline.FlightControl;
import space2time.filter.site.Config;

class SwarmProtocolTest {
  private final List<NotingControl> drones = Stream.generate(NotingControl::new).limit(4).toList();
  private final UnaryOperator<String> client;

  SwarmProtocolTest() {
    Config config = Sites.load(Config.shipped("swarm"), List.of());
    List<FlightControl> controls = drones.stream().map(NotingControl::proxy).toList();
    for (int i = 0; i < drones.size(); i++) {
      drones.get(i).name = "cf" + (i + 1);
      drones.get(i).swarm = controls;
    }
    client =
        new SwarmProtocol(
                controls.get(0), new TickFeed(config), config, status -> status, System::nanoTime)
            .session(() -> false);
  }

  private JsonNode ask(String line) throws IOException {
    return Protocol.JSON.readTree(client.apply(line.replace('\'', '"')));
  }

  private List<Integer> commandCounts() {
    return drones.stream().map(drone -> drone.commands.size()).toList();
  }

  @Test
  void aNamedRequestReachesThatDroneAloneAndAnUnnamedOneAll() throws IOException {
    assertThat(ask("{'request':'land','drone':'cf3'}").path("name").asText()).isEqualTo("cf3");
    assertThat(commandCounts()).containsExactly(0, 0, 1, 0);
    assertThat(ask("{'request':'land'}").path("drones").findValuesAsText("name"))
        .containsExactly("cf1", "cf2", "cf3", "cf4");
    assertThat(commandCounts()).containsExactly(1, 1, 2, 1);
  }

  @Test
  void aStopReachesAllAndNamesTheDroneThatDidNotAcknowledge() throws IOException {
    drones.get(0).acknowledges = false;
    assertThat(ask("{'request':'stop'}").path("error").asText())
        .startsWith("cf1: ")
        .doesNotContain("cf2");
    assertThat(drones).allMatch(drone -> drone.commands.contains("stop"));
  }

  @Test
  void aStepCarriesEachDronesOwnCommand() throws IOException {
    JsonNode reply =
        ask(
            "{'request':'step','drones':[{'name':'cf2','nominal':[0.1,0,0]},{'name':'cf4','goal':[1,1,1]}]}");
    assertThat(reply.path("drones").findValuesAsText("name")).containsExactly("cf2", "cf4");
    assertThat(drones.get(1).commands)
        .singleElement()
        .asString()
        .startsWith("controllerCommand[0.1");
    assertThat(drones.get(3).commands).singleElement().asString().startsWith("controllerGoal");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'request':'goto','goal':[0,0,1]}",
        "{'request':'land','drone':'cf9'}",
        "{'request':'land','drone':null}",
        "{'request':'goto','drones':[1]}",
        "{'request':'goto','drones':[{'name':'cf1','goal':[0,0,1]},{'name':'cf1','goal':[0,0,1]}]}",
        "{'request':'mission','drones':[{'name':'cf1','goals':[[0,0,1,5]]},{'name':'cf2','goals':[[9,0,1,5]]}]}",
        "{'request':'hover'}",
        "[]"
      })
  void aBadRequestMovesNoDrone(String line) throws IOException {
    assertThat(ask(line).path("bad_request").asBoolean()).isTrue();
    assertThat(commandCounts()).containsOnly(0);
  }
}
