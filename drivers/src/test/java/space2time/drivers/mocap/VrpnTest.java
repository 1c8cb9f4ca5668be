package space2time.drivers.mocap;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The VRPN client against messages as VRPN's own server lays them out. */
class VrpnTest {
  static final byte[] COOKIE = "vrpn: ver. 07.33  0\0\0\0\0\0".getBytes(StandardCharsets.US_ASCII);
  static final byte[] POSE_TYPE = name(-2, 4, "vrpn_Tracker Pos_Quat");

  private final MockStream server = new MockStream(mock -> new VrpnSource(mock, mock));

  static byte[] name(int type, int id, String name) {
    return message(0, id, type, Bytes.big().i32(name.length() + 1).string(name));
  }

  static byte[] pose(int micros, int sender, int sensor, double x) {
    return message(
        micros, sender, 4, Bytes.big().i32(sensor).filler(4).f64(x, 2 * x, 3 * x, 0, 0.6, 0, 0.8));
  }

  private static byte[] message(int micros, int sender, int type, Bytes payload) {
    Bytes out = Bytes.big().i32(24 + payload.size(), 1_700_000_000, micros, sender, type).filler(4);
    return out.raw(payload.array()).filler(-payload.size() & 7).array();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 1000})
  void posesAreReadHoweverTheStreamIsCut(int bytesPerRead) {
    server.mostBytesPerRead = bytesPerRead;
    server.serve(
        COOKIE,
        name(-1, 0, "VRPN Control"),
        name(-2, 5, "vrpn_Tracker Velocity"),
        POSE_TYPE,
        message(0, 3, 5, Bytes.big().filler(64)),
        message(0, 3883, -3, Bytes.big().string("127.0.0.1")),
        pose(250, 3, 0, 1),
        name(-1, 3, "cf"));
    assertThat(server.written.toString(StandardCharsets.US_ASCII))
        .isEqualTo("vrpn: ver. 07.38  0\0\0\0\0\0");
    assertThat(server.source.names()).isEqualTo(Map.of(3, "cf"));
    assertThat(server.source.server()).isEqualTo("VRPN 07.33");
    assertThat(server.heard.frames).hasSize(1);
    assertThat(server.heard.lastFrame().bodies().get(0).pose())
        .containsExactly(1, 2, 3, 0, 0.6, 0, 0.8);
    assertThat(server.exposureNs).isEqualTo(1_700_000_000_000_250_000L);
    assertThat(server.badPackets).isZero();
  }

  @Test
  void zerosMeanLostAndOnlyTheLowestSensorCounts() {
    server.serve(COOKIE, POSE_TYPE, pose(1, 3, 0, 1), pose(1, 3, 1, 5), pose(2, 3, 0, 0));
    assertThat(server.heard.frames)
        .extracting(frame -> frame.bodies().get(0).tracked())
        .containsExactly(true, false);
  }

  @Test
  void idsDoNotOutliveTheirConnection() {
    server.serve(COOKIE, POSE_TYPE, name(-1, 3, "cf"), pose(1, 3, 0, 1)).reconnect();
    assertThat(server.serve(COOKIE, pose(2, 3, 0, 1)).heard.frames).hasSize(1);
    assertThat(server.serve(POSE_TYPE, pose(3, 3, 0, 1)).heard.frames).hasSize(2);
    assertThat(server.source.names()).isEmpty();
  }

  @Test
  void aSilentConnectionIsReplacedBeforeTheServerCountsAsGone() {
    assertThat(server.serve(COOKIE).run(2500).connections).isEqualTo(2);
    assertThat(server.hasServer()).isTrue();
    assertThat(server.run(1000).hasServer()).isFalse();
  }

  @Test
  void anotherProtocolIsNamed() {
    server.serve("HTTP/1.1 400 Bad Request\r\n\r\n".getBytes(StandardCharsets.US_ASCII));
    assertThat(server.hasServer()).isFalse();
    assertThat(server.source.adviceWithoutServer()).contains("another protocol");
  }

  @Test
  void mangledMessagesLeaveNoTrace() {
    server.assertSurvivesMangling(COOKIE, POSE_TYPE, name(-1, 3, "cf"), pose(1, 3, 0, 1));
  }
}
