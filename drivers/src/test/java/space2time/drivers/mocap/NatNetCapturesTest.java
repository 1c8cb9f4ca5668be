package space2time.drivers.mocap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import space2time.drivers.SharedFiles;
import space2time.drivers.io.Datagrams;

/** Packets from real Motive servers, against values from other decoders. */
class NatNetCapturesTest {
  private static final String DATA = "data/natnet/";

  @ParameterizedTest
  @CsvSource({"'', 19", "reencoded/, 4"})
  void everyPacketDecodesToItsExpectedValues(String directory, int files) throws IOException {
    JsonNode entries = SharedFiles.json(DATA + directory + "expected.json");
    assertThat(entries).hasSize(files);
    for (JsonNode entry : entries) {
      byte[] packet = SharedFiles.bytes(DATA + directory + entry.get("file").asText());
      NatNetPackets layout = NatNetPackets.of(entry.get("natnet_version").asText());
      NatNetVersion version = new NatNetVersion(layout.major(), layout.minor());
      switch (entry.get("kind").asText()) {
        case "server_info", "connect", "discovery" -> checkInfo(packet, entry);
        case "frame_of_data" -> checkFrame(packet, version, entry);
        case "frame_stream" -> {
          List<byte[]> frames = split(packet);
          assertThat(frames).hasSameSizeAs(entry.get("frames"));
          for (int i = 0; i < frames.size(); i++) {
            checkFrame(frames.get(i), version, entry.get("frames").get(i));
          }
        }
        case "model_definitions" -> {
          Map<Integer, String> names = new HashMap<>();
          entry
              .get("rigid_bodies")
              .forEach(b -> names.put(b.get("id").asInt(), b.get("name").asText()));
          Cursor in = payload(packet);
          assertThat(NatNetModels.decode(in, version)).isEqualTo(names);
          assertThat(in.remaining()).isZero();
        }
        default -> {
          MockMotive motive = new MockMotive("3.0", "cf").run(50);
          motive.deliver(packet, 0);
          assertThat(motive.run(50).client.badPackets()).isZero();
          assertThat(motive.client.state()).isEqualTo(MocapState.TRACKING);
        }
      }
    }
  }

  @Test
  void requestsAndEchoesMatchTheVendorsClient() throws IOException {
    List<byte[]> sent = new ArrayList<>();
    List<Long> echo = new ArrayList<>();
    Deque<byte[]> replies = new ArrayDeque<>();
    replies.add(SharedFiles.bytes(DATA + "v3.0_server_info.bin"));
    replies.add(SharedFiles.bytes(DATA + "v3.0_echo_response.bin"));
    Datagrams server =
        new Datagrams() {
          @Override
          public void send(ByteBuffer datagram) {
            sent.add(new byte[datagram.remaining()]);
            datagram.get(sent.get(sent.size() - 1));
          }

          @Override
          public boolean receive(ByteBuffer datagram) {
            return !replies.isEmpty()
                && datagram.clear().put(replies.remove()).flip().hasRemaining();
          }

          @Override
          public void close() {}
        };
    MocapSource.Sink sink =
        new MocapSource.Sink() {
          @Override
          public void onFrame(MocapFrame frame, long nowNs) {}

          @Override
          public void onEcho(long sentNs, long serverNs) {
            echo.addAll(List.of(sentNs, serverNs / 1000));
          }

          @Override
          public void onBadPacket() {}
        };
    new NatNetSource(server, new NatNetDataPort(null), sink).poll(278_554_190);
    assertThat(sent)
        .contains(SharedFiles.bytes(DATA + "v3.0_request_modeldef.bin"))
        .contains(SharedFiles.bytes(DATA + "v3.0_echo_request.bin"));
    assertThat(echo).containsExactly(278_554_190L, 1_416_498_545_924L * 1_000_000 / 3_312_787);
  }

  /** These frames were exposed 8.33 ms apart, and arrived between 3.8 and 12.8 ms apart. */
  @Test
  void aRealStreamIsTimedByItsExposures() throws IOException {
    MockMotive motive = new MockMotive("3.0", "RaceQuad");
    motive.answers = false;
    motive.streams = false;
    motive.deliver(SharedFiles.bytes(DATA + "v3.0_server_info.bin"), 0);
    motive.deliver(SharedFiles.bytes(DATA + "v3.0_modeldef.bin"), 0);
    List<byte[]> frames = split(SharedFiles.bytes(DATA + "v3.0_stream.bin"));
    JsonNode expected = SharedFiles.json(DATA + "expected.json").findValue("frames");
    for (int i = 0; i < frames.size(); i++) {
      motive.deliver(frames.get(i), expected.get(i).get("arrival_us").asLong() * 1000 + 5_000_000);
    }
    List<Heard.Pose> poses = motive.run(2900).heard.poses;
    assertThat(poses).hasSameSizeAs(frames);
    for (int i = 20; i < poses.size(); i++) {
      double stepMs = (poses.get(i).sampleNs() - poses.get(i - 1).sampleNs()) / 1e6;
      assertThat(stepMs).isCloseTo(8.333, within(0.5));
    }
  }

  private static void checkInfo(byte[] packet, JsonNode entry) {
    NatNetServerInfo info = NatNetServerInfo.decode(payload(packet));
    JsonNode app = entry.get("app_version");
    JsonNode natNet = entry.get("natnet_version_field");
    assertThat(info)
        .isEqualTo(
            new NatNetServerInfo(
                entry.get("app_name").asText() + " " + app.get(0) + "." + app.get(1),
                new NatNetVersion(natNet.get(0).asInt(), natNet.get(1).asInt()),
                entry.path("clock_frequency").asLong(),
                entry.path("data_port").asInt(),
                entry.path("multicast_group").asText()));
  }

  private static void checkFrame(byte[] packet, NatNetVersion version, JsonNode entry) {
    MocapFrame frame = new MocapFrame();
    assertThat(new NatNetFrames(frame).decodeAnyLayout(payload(packet))).isTrue();
    checkBodies(frame, entry);
    assertThat((double) frame.exposureNs)
        .isCloseTo(entry.path("timestamp").asDouble() * 1e9, within(2.0));
    // One tick a nanosecond leaves the ticks as they are.
    assertThat(new NatNetFrames(frame).decode(payload(packet), version, 1_000_000_000)).isTrue();
    checkBodies(frame, entry);
    if (entry.has("transmit_ticks")) {
      assertThat(frame.exposureNs).isCloseTo(entry.get("mid_exposure_ticks").asLong(), within(1L));
      assertThat(frame.transmitNs).isCloseTo(entry.get("transmit_ticks").asLong(), within(1L));
    }
  }

  private static void checkBodies(MocapFrame frame, JsonNode entry) {
    assertThat(frame.number()).isEqualTo(entry.get("frame_number").asLong());
    assertThat(frame.bodies()).isEqualTo(entry.get("rigid_bodies").size());
    assertThat(frame.playback).isFalse();
    for (int body = 0; body < frame.bodies(); body++) {
      JsonNode expected = entry.get("rigid_bodies").get(body);
      assertThat(frame.id(body)).isEqualTo(expected.get("id").asInt());
      for (int i = 0; i < 3; i++) {
        assertThat(frame.position(body, i)).isEqualTo(expected.get("position").get(i).asDouble());
      }
      for (int i = 0; i < 4; i++) {
        assertThat(frame.quaternion(body, i))
            .isEqualTo(expected.get("quaternion_xyzw").get(i).asDouble());
      }
      assertThat(frame.reportsTracking()).isEqualTo(!expected.get("tracked").isNull());
      assertThat(frame.isTracked(body)).isEqualTo(expected.get("tracked").asBoolean(true));
    }
  }

  private static Cursor payload(byte[] packet) {
    return new Cursor(ByteBuffer.wrap(packet).order(ByteOrder.LITTLE_ENDIAN))
        .over(4, packet.length);
  }

  private static List<byte[]> split(byte[] stream) {
    List<byte[]> frames = new ArrayList<>();
    ByteBuffer in = ByteBuffer.wrap(stream).order(ByteOrder.LITTLE_ENDIAN);
    while (in.hasRemaining()) {
      frames.add(new byte[4 + in.getShort(in.position() + 2)]);
      in.get(frames.get(frames.size() - 1));
    }
    return frames;
  }
}
