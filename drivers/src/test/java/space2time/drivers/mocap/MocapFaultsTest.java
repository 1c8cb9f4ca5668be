package space2time.drivers.mocap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What goes wrong with motion capture in the field. */
class MocapFaultsTest {
  private static final long MS = MockMotive.MS;

  @Test
  void noServerNoFramesAndNoSuchBodyAreToldApart() {
    MockMotive motive = new MockMotive("4.1", "CF");
    motive.answers = false;
    motive.streams = false;
    assertThat(motive.run(1000).client.state()).isEqualTo(MocapState.NO_SERVER);
    assertThat(motive.client.diagnosis()).contains("no mocap server", "Local Interface");
    motive.answers = true;
    assertThat(motive.run(1000).client.state()).isEqualTo(MocapState.NO_FRAMES);
    assertThat(motive.client.diagnosis()).contains("sends no frames", "NatNet 4.1", "firewall");
    motive.streams = true;
    motive.ids = List.of(MockMotive.DRONE, 5);
    assertThat(motive.run(1000).client.state()).isEqualTo(MocapState.NO_BODY);
    assertThat(motive.client.diagnosis())
        .contains("'CF'", "'wand' (id 2, not in the frames), id 5, 'cf' (id 1006)");
    assertThat(motive.heard.poses).isEmpty();
  }

  @Test
  void anAmbiguousChoiceChoosesNothing() {
    assertThat(new MockMotive("4.1", "").run(500).heard.poses).isEmpty();
    MockMotive twins = new MockMotive("4.1", "cf");
    twins.names = Map.of(2, "cf", MockMotive.DRONE, "cf");
    assertThat(twins.run(500).heard.poses).isEmpty();
    MockMotive sameId = new MockMotive("4.1", "2");
    sameId.ids = List.of(2, 2);
    assertThat(sameId.run(500).heard.poses).isEmpty();
  }

  @Test
  void theOnlyBodyIsKeptWhenAnotherAppears() {
    MockMotive motive = new MockMotive("4.1", "");
    motive.ids = List.of(MockMotive.DRONE);
    motive.run(500).ids = List.of(2, MockMotive.DRONE);
    assertThat(motive.run(4500).heard.lastPose().values()[0]).isCloseTo(4.995, within(1e-6));
    assertThat(motive.client.diagnosis()).contains("tracking the body 'cf'");
  }

  /** NatNet 2.5 has no flag, so only the frozen pose shows it. */
  @ParameterizedTest
  @ValueSource(strings = {"2.5", "2.9", "4.1"})
  void aHiddenBodysLastPoseIsNeverPassedOn(String version) {
    MockMotive motive = new MockMotive(version, "cf").run(500);
    int poses = motive.heard.poses.size();
    motive.tracked = false;
    assertThat(motive.run(1000).heard.poses).hasSize(poses);
    assertThat(motive.client.state()).isEqualTo(MocapState.UNTRACKED);
    assertThat(motive.client.diagnosis()).contains("in view");
    motive.tracked = true;
    assertThat(motive.run(10).heard.poses).hasSize(poses + 1);
  }

  @Test
  void aSplitSecondDropoutCostsOnlyItsOwnFrames() {
    MockMotive motive = new MockMotive("4.1", "cf").run(500);
    motive.streams = false;
    assertThat(motive.run(200).client.state()).isEqualTo(MocapState.TRACKING);
    motive.streams = true;
    assertThat(motive.run(300).heard.poses).hasSize(80);
  }

  @ParameterizedTest
  @CsvSource({"2.9, 5", "4.1, 0"})
  void burstsAreTimedByTheServersStamps(String version, double unseenMs) {
    MockMotive motive = new MockMotive(version, "cf").run(100);
    motive.frameDelayNs = sentNs -> Math.floorMod(-sentNs, 80 * MS);
    assertThat(motive.run(1900).heard.poses).hasSize(200);
    motive.heard.poses.forEach(
        pose -> assertThat(MockMotive.errorMs(pose)).isCloseTo(unseenMs, within(0.1)));
  }

  @Test
  void ofABurstWithoutStampsOnlyTheNewestCounts() {
    MockMotive motive = new MockMotive("2.5", "cf");
    motive.frameDelayNs = sentNs -> Math.floorMod(-sentNs, 80 * MS);
    assertThat(motive.run(2000).heard.poses).hasSize(25);
    motive.heard.poses.forEach(
        pose -> assertThat(MockMotive.errorMs(pose)).isCloseTo(5, within(0.1)));
  }

  @ParameterizedTest
  @CsvSource({"40, 0", "0, 150"})
  void echoesRevealADelayThatAllFramesShare(long wireMs, long queueMs) {
    MockMotive motive = new MockMotive("4.1", "cf");
    motive.wireNs = wireMs * MS;
    motive.frameDelayNs = sentNs -> queueMs * MS;
    Heard.Pose pose = motive.run(2000).heard.lastPose();
    // An echo is read one poll after it was sent.
    assertThat(MockMotive.errorMs(pose)).isCloseTo(0, within(1.1));
    assertThat(motive.nowNs - pose.sampleNs()).isGreaterThan((wireMs + queueMs) * MS);
  }

  @Test
  void overtakenAndRepeatedFramesAreLeftOut() {
    Random random = new Random(1);
    MockMotive motive = new MockMotive("4.1", "cf").run(100);
    motive.frameDelayNs = sentNs -> random.nextInt(30) * MS;
    motive.run(2000).heard.assertPosesAreSound();
    assertThat(motive.heard.poses).hasSizeBetween(120, 200);
    assertThat(motive.heard.poses)
        .isSortedAccordingTo(Comparator.comparing(pose -> pose.values()[0]));

    byte[] frame =
        motive.packets.frame(
            9999,
            motive.nowNs + motive.clockAheadNs,
            0,
            List.of(new Heard.Body(MockMotive.DRONE, true, 9, 9, 9, 0, 0, 0, 1)));
    motive.streams = false;
    int poses = motive.run(50).heard.poses.size();
    for (int i = 0; i < 100; i++) {
      motive.deliver(frame, 0);
      motive.run(10);
    }
    assertThat(motive.heard.poses).hasSize(poses + 1);
    assertThat(motive.client.diagnosis()).contains("repeats");
  }

  @ParameterizedTest
  @ValueSource(longs = {-3_600, -1, 1, 3_600})
  void aStepOfTheServersClockCostsNoMoreThanAFrame(long stepS) {
    MockMotive motive = new MockMotive("4.1", "cf");
    motive.clockAheadNs = 100_000_000 * MS;
    motive.run(1000).clockAheadNs += stepS * 1000 * MS;
    assertThat(motive.run(1000).heard.poses).hasSizeGreaterThanOrEqualTo(199);
    motive.heard.poses.forEach(
        pose -> assertThat(MockMotive.errorMs(pose)).isCloseTo(0, within(0.5)));
  }

  @Test
  void aPauseAfterReadingTheClockDoesNotAgeLaterPoses() {
    MockMotive motive = new MockMotive("2.9", "cf").run(500);
    long readNs = motive.nowNs;
    for (int i = 0; i < 40; i++) {
      motive.step();
    }
    motive.client.doWork(readNs);
    motive
        .run(500)
        .heard
        .poses
        .forEach(pose -> assertThat(MockMotive.errorMs(pose)).isCloseTo(5, within(1.1)));
  }

  @ParameterizedTest
  @CsvSource({"2.5, 0", "2.9, 0", "4.2, 0", "4.2, 5000"})
  void aRestartedOrUpgradedServerIsPickedUp(String version, int downMs) {
    MockMotive motive = new MockMotive("3.0", "cf");
    motive.number = 50_000;
    motive.run(1000).streams = false;
    motive.answers = false;
    assertThat(motive.run(downMs).client.state())
        .isEqualTo(downMs == 0 ? MocapState.TRACKING : MocapState.NO_SERVER);
    motive.packets = NatNetPackets.of(version);
    motive.number = 0;
    motive.clockAheadNs = 3000 * MS;
    motive.streams = true;
    motive.answers = true;
    assertThat(motive.run(700).client.diagnosis()).contains("tracking", "NatNet " + version);
    assertThat(MockMotive.errorMs(motive.heard.lastPose())).isBetween(-0.5, 5.5);
    assertThat(motive.client.badPackets() > 0).isEqualTo(downMs == 0);
    motive.heard.poses.forEach(pose -> assertThat(pose.values()[1]).isEqualTo(2));
  }

  @Test
  void axesScaleOriginAndLatencyAreApplied() {
    MockMotive motive =
        new MockMotive("4.1", new MocapSettings("cf", Axes.Y_UP, 1, 2, 3, 10, 0.02));
    Heard.Pose pose = motive.run(1000).heard.lastPose();
    assertThat(pose.values())
        .containsExactly(new double[] {8.95, -32, 17, 0, 0, 0.6, -0.8}, within(1e-5));
    assertThat((motive.nowNs - pose.sampleNs()) / 1e6).isCloseTo(25, within(0.1));
  }

  @ParameterizedTest
  @CsvSource({"NaN, 1", "Infinity, 1", "1, 0", "1, 1.1", "1, NaN"})
  void aPoseThatIsNoPoseIsWithheld(double x, double qw) {
    MockMotive motive = new MockMotive("4.1", "cf").run(5);
    motive.streams = false;
    motive.deliver(
        motive.packets.frame(
            1, MS, 0, List.of(new Heard.Body(MockMotive.DRONE, true, x, 0, 0, 0, 0, 0, qw))),
        0);
    assertThat(motive.run(20).heard.poses).isEmpty();
    assertThat(motive.client.diagnosis()).contains("not valid");
  }
}
