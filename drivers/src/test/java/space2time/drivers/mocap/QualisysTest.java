package space2time.drivers.mocap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The Qualisys client against a scripted QTM. */
class QualisysTest {
  static final byte[] GREETING = text(1, "QTM RT Interface connected");
  static final byte[] VERSION_SET = text(1, "Version set to 1.25");
  static final byte[] BODIES =
      text(
          2,
          """
          <QTM_Parameters_Ver_1.25><The_6D>
            <Body><Name>R&amp;D wand</Name><Mesh><Name>wand.obj</Name></Mesh></Body>
            <Body><Mesh><Name/></Mesh><Name>cf</Name></Body>
          </The_6D></QTM_Parameters_Ver_1.25>""");

  private final MockStream server = new MockStream(mock -> new QualisysSource(mock, mock));

  /** A lost body, then one with this pose, behind a component that nobody asked for. */
  static byte[] frame(int number, double xMm, double... quaternion) {
    Bytes out = Bytes.little().i64(number * 10_000L).i32(number, 2).i32(20, 1).filler(12);
    out.i32(16 + 2 * 48, 5, 2).filler(4);
    for (int i = 0; i < 12; i++) {
      out.f32(Double.NaN);
    }
    out.f32(xMm, -2000, 500);
    for (double[] axis : new double[][] {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}) {
      out.f32(AxesTest.rotate(quaternion, axis));
    }
    return packet(3, out);
  }

  private static byte[] text(int type, String text) {
    return packet(type, Bytes.little().string(text));
  }

  private static byte[] event(int event) {
    return packet(6, Bytes.little().raw((byte) event));
  }

  private static byte[] packet(int type, Bytes payload) {
    return Bytes.little().i32(8 + payload.size(), type).raw(payload.array()).array();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 1000})
  void bodiesAreNamedByPlaceAndGivenInMetres(int bytesPerRead) {
    server.mostBytesPerRead = bytesPerRead;
    server.serve(GREETING, event(13), VERSION_SET, BODIES, frame(7, 1250, 0, 0, 0, 1));
    assertThat(commands())
        .containsExactly(
            "Version 1.25", "GetState", "GetParameters 6D", "StreamFrames AllFrames 6D");
    assertThat(server.source.names()).isEqualTo(Map.of(1, "R&D wand", 2, "cf"));
    List<Heard.Body> bodies = server.heard.lastFrame().bodies();
    assertThat(bodies).extracting(Heard.Body::tracked).containsExactly(false, true);
    assertThat(bodies.get(1).pose()).containsExactly(1.25, -2, 0.5, 0, 0, 0, 1);
    assertThat(server.exposureNs).isEqualTo(70_000_000);
  }

  @Test
  void everyRotationComesBackFromItsMatrix() {
    server.serve(GREETING, VERSION_SET);
    Random random = new Random(3);
    for (int i = 0; i < 400; i++) {
      double[] sent = AxesTest.randomQuaternion(random);
      if (i < 3) {
        sent = new double[4];
        sent[i] = 1;
      }
      double[] pose = server.serve(frame(i, 0, sent)).heard.lastFrame().bodies().get(1).pose();
      double dot = pose[3] * sent[0] + pose[4] * sent[1] + pose[5] * sent[2] + pose[6] * sent[3];
      for (int k = 0; k < 4; k++) {
        assertThat(pose[3 + k]).isCloseTo(Math.signum(dot) * sent[k], within(1e-6));
      }
    }
  }

  @Test
  void anOlderServerIsOfferedOlderVersions() {
    byte[] refusal = text(0, "Version NOT supported");
    server.serve(GREETING, refusal, refusal, text(1, "Version set to 1.19"));
    assertThat(commands()).startsWith("Version 1.25", "Version 1.22", "Version 1.19", "GetState");
    assertThat(server.source.server()).endsWith("1.19");
    server.serve(text(0, "Parameters not available"));
    assertThat(server.source.adviceWithoutFrames()).contains("Parameters not available", "preview");
  }

  @Test
  void changedSettingsVoidTheNamesAndPlaybackIsMarked() {
    server.serve(GREETING, VERSION_SET, BODIES).written.reset();
    assertThat(server.serve(event(11)).source.names()).isEmpty();
    assertThat(commands()).contains("GetParameters 6D");
    assertThat(server.serve(event(8), frame(1, 0, 0, 0, 0, 1)).playback).isTrue();
    assertThat(server.serve(event(9), event(1), frame(2, 0, 0, 0, 0, 1)).playback).isFalse();
  }

  @Test
  void entitiesAreNotExpanded() {
    String xml =
        "<!DOCTYPE a [<!ENTITY e \"cf\">]><a><The_6D><Body><Name>&e;</Name></Body></The_6D></a>";
    assertThat(server.serve(GREETING, VERSION_SET, text(2, xml)).source.names()).isEmpty();
    assertThat(server.serve(text(2, "<!DOCTYPE a [\u0001]><a/>")).badPackets).isEqualTo(2);
  }

  @Test
  void mangledPacketsLeaveNoTrace() {
    server.assertSurvivesMangling(GREETING, VERSION_SET, event(1), BODIES, frame(1, 0, 0, 0, 0, 1));
  }

  private List<String> commands() {
    List<String> commands = new ArrayList<>();
    ByteBuffer in = ByteBuffer.wrap(server.written.toByteArray()).order(ByteOrder.LITTLE_ENDIAN);
    while (in.hasRemaining()) {
      byte[] text = new byte[in.getInt() - 9];
      assertThat(in.getInt()).isOne();
      assertThat(in.get(text).get()).isZero();
      commands.add(new String(text, StandardCharsets.US_ASCII));
    }
    return commands;
  }
}
