package space2time.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import space2time.cli.Invocation;
import space2time.cli.Main;
import space2time.daemon.pipeline.PipelineHooks;
import space2time.daemon.service.Product;
import space2time.filter.ConstraintValue;
import space2time.filter.Method;
import space2time.filter.NetworkFile;
import space2time.filter.ValueFunction;
import space2time.filter.ValueSample;
import space2time.filter.network.Backend;
import space2time.filter.network.Evaluators;
import space2time.filter.network.SineNetwork;
import space2time.filter.site.Config;
import space2time.filter.site.Progress;
import space2time.flight.EventType;
import space2time.flight.FlightEvent;
import space2time.flight.Mission;
import space2time.flight.Phase;
import space2time.flight.Recorder;
import space2time.flight.TickField;
import space2time.flight.TickRecord;
import space2time.sim.Simulation;

/**
 * Replays a flight of the whole pipeline, on the shipped network, toward a goal inside a building.
 */
class ReplayTest {
  private static final Config CONFIG = MadeUpFlight.config();
  private static final NetworkFile NETWORK = CONFIG.readNetwork(Method.ADAPTIVE);

  @TempDir static Path flown;
  @TempDir Path scratch;

  @BeforeAll
  static void flyOnTheNetwork() {
    fly(flown, Method.ADAPTIVE, NETWORK.open());
  }

  private static void fly(Path directory, Method method, ValueFunction values) {
    try (JournalWriter writer = JournalWriter.simulated(directory, CONFIG, method, values)) {
      Simulation simulation =
          new Simulation(CONFIG, method, writer.values(), 1, writer.recorder(), PipelineHooks.NONE);
      simulation.awaitReady();
      simulation.control().fly(new Mission(List.of(new Mission.Waypoint(-1.5, 0.8, 3))));
      Phase phase = Phase.PREFLIGHT;
      for (int i = 0; i < 5000 && phase != Phase.IDLE; i++) {
        phase = simulation.tick().phase();
      }
    }
  }

  /** The bare constraint, as from a GPU whose values are off by this much. */
  private static ValueFunction gpu(double error) {
    ValueFunction cpu = new ConstraintValue(CONFIG.site().problem());
    InvocationHandler handler =
        (proxy, method, args) -> {
          Object answer = method.invoke(cpu, args);
          if (method.getName().equals("evaluate")) {
            ((ValueSample) args[3]).value += error;
          }
          return method.getName().equals("backend") ? Backend.CUDA : answer;
        };
    return (ValueFunction)
        Proxy.newProxyInstance(
            ReplayTest.class.getClassLoader(), new Class<?>[] {ValueFunction.class}, handler);
  }

  private static Replay.Result replay(Path journal, String... overrides) {
    Variation variation = new Variation(null, List.of(overrides), null, null);
    return new Replay(JournalReader.open(journal), variation, Progress.SILENT).run((was, is) -> {});
  }

  /** The number of the first tick on which the filter had a say. */
  private static int firstFilteredTick() {
    List<Phase> phases = new ArrayList<>();
    JournalReader.open(flown)
        .read(
            new JournalReader.Visitor() {
              @Override
              public void tick(TickRecord record) {
                phases.add(record.phase());
              }
            });
    return phases.indexOf(Phase.FLYING) + 2;
  }

  /** Copies the flight, with good checksums, letting these two alter what belongs to one tick. */
  private Path forge(int tick, Consumer<FlightEvent> events, Consumer<TickRecord> outcome) {
    try (JournalWriter writer =
        JournalWriter.simulated(scratch, CONFIG, Method.ADAPTIVE, NETWORK.open())) {
      Recorder copy = writer.recorder();
      copy.begin();
      JournalReader.open(flown)
          .read(
              new JournalReader.Visitor() {
                private int next = 1;

                @Override
                public void event(FlightEvent event) {
                  if (next == tick) {
                    events.accept(event);
                  }
                  copy.event(event);
                }

                @Override
                public void tick(TickRecord record) {
                  if (next++ == tick) {
                    outcome.accept(record);
                  }
                  copy.tick(record);
                }
              });
      copy.end();
    }
    return scratch;
  }

  /** The command line, once the vector loops have taken over from the scalar ones. */
  static final class OnVectors {
    public static void main(String[] args) {
      Evaluators.awaitWarm();
      Main.main(args);
    }
  }

  private Product replayUnder(String flag) throws IOException {
    return new Product(
        scratch,
        Map.of(),
        Product.java(
            List.of(flag, OnVectors.class.getName(), "replay", flown.toString(), "--json")));
  }

  @Test
  @Tag("long")
  void isExactInTheInterpreterAndOnNarrowVectors() throws IOException, InterruptedException {
    Replay.Result here = replay(flown);
    assertThat(here.first()).isNull();
    assertThat(JournalSummary.of(JournalReader.open(flown)).outcome())
        .isEqualTo(JournalSummary.Outcome.LANDED);
    try (Product interpreted = replayUnder("-Xint");
        Product narrow = replayUnder("-XX:MaxVectorSize=16")) {
      for (Product replay : List.of(interpreted, narrow)) {
        assertThat(replay.exitCode()).as(replay.err()).isZero();
        assertThat(replay.err()).doesNotContain("stays on scalar code");
        JsonNode there = new ObjectMapper().readTree(replay.out());
        assertThat(there.get("ticks").asLong()).isEqualTo(here.ticks());
        assertThat(there.get("mismatches").asLong()).isZero();
        assertThat(there.get("truncated").asBoolean()).isFalse();
      }
    }
  }

  @Test
  void findsOneChangedBitInACommand() {
    int tick = firstFilteredTick() + 40;
    TickField field = TickField.COMMAND_PITCH;
    Path journal =
        forge(tick, event -> {}, record -> record.set(field, Math.nextUp(record.get(field))));
    Invocation replay = Invocation.of("replay", journal, "--json");
    assertThat(replay.exit()).isOne();
    JsonNode result = replay.json();
    assertThat(result.get("mismatches").asInt()).isOne();
    assertThat(result.at("/first_mismatch/tick").asInt()).isEqualTo(tick);
    assertThat(result.at("/first_mismatch/field").asText()).isEqualTo("command_pitch");
  }

  @Test
  void findsAPoseThatMovedByAMicron() {
    int tick = firstFilteredTick();
    Consumer<FlightEvent> nudge =
        event -> {
          FlightEvent was = new FlightEvent();
          was.copyFrom(event);
          event.begin(was.type(), was.timeNs());
          for (int i = 0; i < was.size(); i++) {
            event.add(was.value(i) + (was.type() == EventType.POSE && i == 1 ? 1e-6 : 0));
          }
        };
    Replay.Result result = replay(forge(tick, nudge, record -> {}));
    assertThat(result.first().tick()).isEqualTo(tick);
    assertThat(result.first().field()).isEqualTo(TickField.X);
  }

  @Test
  void anotherSettingChangesCommandsButNotTheEstimate() {
    Variation wider = new Variation(null, List.of("adaptive.margin=0.3"), null, null);
    List<Double> extraInterventions = new ArrayList<>();
    new Replay(JournalReader.open(flown), wider, Progress.SILENT)
        .run(
            (was, is) -> {
              assertThat((Double) is.get(TickField.WIND_X))
                  .isEqualTo((Double) was.get(TickField.WIND_X));
              extraInterventions.add(
                  is.get(TickField.INTERVENTIONS) - was.get(TickField.INTERVENTIONS));
            });
    assertThat(extraInterventions).last().matches(extra -> extra > 0);
    assertThat(replay(flown, "site.name=another").mismatches()).isZero();
  }

  @Test
  void anotherNetworkIsUsedIfItSolvesTheSameProblem() {
    SineNetwork net = NETWORK.network();
    float[][] biases = net.biases().clone();
    biases[biases.length - 1] = new float[] {biases[biases.length - 1][0] - 0.01f};
    Path file = scratch.resolve("other.safetensors");
    SineNetwork other = new SineNetwork(net.inputs(), net.width(), net.weights(), biases);
    new NetworkFile(
            NETWORK.problem(),
            NETWORK.game(),
            NETWORK.encoding(),
            other,
            NETWORK.margin(),
            Map.of())
        .write(file);
    Invocation whatIf =
        Invocation.of("replay", flown, "--json", "--set", "adaptive.network=" + file);
    assertThat(whatIf.exit()).isZero();
    assertThat(whatIf.json().get("changed_commands").asInt()).isPositive();
    assertThatThrownBy(() -> replay(flown, "bounds.wind_max=2")).hasMessageContaining("wind_max");
  }

  @Test
  void aGpuFlightReplaysWithinTheToleranceAndNotBeyondIt() {
    fly(scratch, Method.NONE, gpu(1e-5));
    Replay.Result close = replay(scratch);
    assertThat(close.mismatches()).isZero();
    assertThat(close.gpuDeviation()).isBetween(1e-6, 1e-5);
    fly(scratch, Method.NONE, gpu(0.01));
    assertThat(replay(scratch).first().field()).isEqualTo(TickField.VALUE);
  }

  @Test
  void aJournalCutAnywhereReplaysUpToTheCut() throws IOException {
    byte[] whole = Files.readAllBytes(JournalDirectory.resolve(flown));
    Path cut =
        Files.write(scratch.resolve("cut.cq4"), Arrays.copyOf(whole, whole.length - 100_001));
    Replay.Result result = replay(cut);
    assertThat(result.ending().truncated()).isTrue();
    assertThat(result.ending().damage()).isNull();
    assertThat(result.mismatches()).isZero();
    assertThat(result.ticks()).isBetween(replay(flown).ticks() - 200, replay(flown).ticks() - 1);
  }
}
