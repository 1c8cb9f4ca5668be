package space2time.drivers.mocap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** NatNet's layouts and its conversation. */
class NatNetTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "2.5", "2.6", "2.7", "2.8", "2.9", "2.10", "2.11", "3.0", "3.1", "4.0", "4.1", "4.2", "4.3",
        "4.4", "4.5"
      })
  void everyVersionIsFollowedByNameAndWithoutAnswersById(String version) {
    MockMotive named = new MockMotive(version, "cf").run(200);
    assertThat(named.client.diagnosis()).contains("tracking", "NatNet " + version);
    assertThat(named.client.bodyNames()).isEqualTo(named.names);
    assertThat(named.client.badPackets()).isZero();
    assertThat(named.heard.lastPose().values())
        .containsExactly(new double[] {0.195, 2, 3, 0, 0.6, 0, -0.8}, within(1e-6));

    MockMotive mute = new MockMotive(version.equals("4.5") ? "4.3" : version, "1006");
    mute.answers = false;
    assertThat(mute.run(200).heard.frames).hasSize(20);
    assertThat(mute.heard.lastPose().values()).isEqualTo(named.heard.lastPose().values());
  }

  @Test
  void aFutureVersionIsReadUpToItsBodies() {
    MockMotive motive = new MockMotive("5.0", "cf").run(5);
    motive.damage = frame -> frame[0] != 7 ? frame : payloadCut(frame, frame.length - 9);
    assertThat(motive.run(200).client.state()).isEqualTo(MocapState.TRACKING);
    assertThat(motive.heard.lastPose().values()[0]).isCloseTo(0.195, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"2.5", "2.9", "3.0", "4.1"})
  void aFrameOfAnyOtherLengthIsDroppedAndCounted(String version) {
    MockMotive motive = new MockMotive(version, "cf").run(5);
    motive.streams = false;
    byte[] frame =
        motive.packets.frame(1, 1, 0, List.of(new Heard.Body(1, true, 1, 2, 3, 0, 0, 0, 1)));
    for (int length = 0; length < frame.length; length++) {
      motive.deliver(Arrays.copyOf(frame, length), 0);
      motive.deliver(payloadCut(frame, Math.max(4, length)), 0);
    }
    motive.deliver(payloadCut(frame, frame.length + 4), 0);
    assertThat(motive.run(5).client.badPackets()).isEqualTo(2L * frame.length + 1);
    assertThat(motive.heard.frames).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"2.5", "2.10", "3.0", "4.0", "4.3", "4.5"})
  void mangledPacketsLeaveNoTrace(String version) {
    Random random = new Random(version.hashCode());
    MockMotive motive = new MockMotive(version, "cf");
    motive.damage = packet -> Bytes.mangle(packet, random);
    for (int i = 0; i < 1500; i++) {
      motive.deliver(motive.packets.models(motive.names), 0);
      if (i % 10 == 0) {
        motive.deliver(motive.packets.serverInfo(1511, false), 0);
      }
      motive.run(10);
      assertThat(motive.client.diagnosis()).doesNotContainPattern("\\p{Cc}");
    }
    assertThat(motive.client.badPackets()).isGreaterThan(500);
    motive.damage = UnaryOperator.identity();
    motive.run(3000).heard.assertPosesAreSound();
    assertThat(motive.client.state()).isEqualTo(MocapState.TRACKING);
    assertThat(motive.heard.lastPose().values()[0]).isCloseTo(17.995, within(1e-5));
    assertThat(MockMotive.errorMs(motive.heard.lastPose())).isCloseTo(0, within(10.0));
  }

  @Test
  void aSteadyStreamIsKeptAliveAndNotConnectedAgain() {
    MockMotive motive = new MockMotive("4.1", "cf").run(100);
    motive.requests.clear();
    motive.run(5000).client.close();
    assertThat(motive.requests).containsOnly(10, 12, 9).endsWith(9);
    assertThat(motive.requests.stream().filter(id -> id == 10)).hasSize(5);
  }

  @Test
  void aBodyIsFollowedToItsNewId() {
    MockMotive motive = new MockMotive("3.1", "cf").run(1000);
    motive.names = Map.of(2, "wand", 44, "cf");
    motive.ids = List.of(44, 2);
    assertThat(motive.run(30).heard.lastPose().values()[0]).isCloseTo(1.025, within(1e-6));
  }

  @Test
  void namesAreReadAgainWhenAFrameSaysTheyChanged() {
    MockMotive motive = new MockMotive("3.1", "cf").run(1000);
    motive.names = Map.of(2, "wand", MockMotive.DRONE, "box");
    motive.flags = 2;
    motive.run(10).flags = 0;
    assertThat(motive.run(600).client.state()).isEqualTo(MocapState.NO_BODY);
  }

  @Test
  void playbackIsNotFlownOnUnlessTheServerSaysItIsLive() {
    MockMotive motive = new MockMotive("4.1", "cf");
    motive.flags = 4;
    assertThat(motive.run(1000).heard.poses).isEmpty();
    assertThat(motive.client.diagnosis()).contains("recording", "live mode");
    motive.mode = 0;
    assertThat(motive.run(600).client.state()).isEqualTo(MocapState.TRACKING);
  }

  @Test
  void aMulticastServerIsNamedAsTheCauseOfSilence() {
    MockMotive motive = new MockMotive("3.0", "cf");
    motive.answers = false;
    motive.streams = false;
    motive.deliver(motive.packets.serverInfo(1511, true), 0);
    assertThat(motive.run(10).client.diagnosis()).contains("natnet+multicast://");
  }

  private static byte[] payloadCut(byte[] frame, int length) {
    return NatNetPackets.message(7, Bytes.little().raw(Arrays.copyOfRange(frame, 4, length)));
  }
}
