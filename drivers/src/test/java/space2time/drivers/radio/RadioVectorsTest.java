package space2time.drivers.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import space2time.drivers.SharedFiles;

/** The dongle's protocol, safelink and addresses against what cflib did with a stand-in dongle. */
class RadioVectorsTest {
  private static final HexFormat HEX = HexFormat.of();

  private final Recorder usb = new Recorder();
  private final Crazyradio radio = new Crazyradio(usb);
  private final ByteBuffer payload = ByteBuffer.allocate(32);

  @Test
  void controlTransfersMatch() throws IOException, DongleException {
    for (JsonNode vector : vectors("usb_control")) {
      usb.sent.clear();
      if (vector.has("uri")) {
        radio.select(RadioUri.parse(vector.get("uri").asText()));
      } else {
        radio.open("0");
      }
      List<String> expected = new ArrayList<>();
      for (JsonNode each : vector.get("transfers")) {
        expected.add(
            each.get("bRequest") + " " + each.get("wValue") + " " + each.get("data_hex").asText());
      }
      assertThat(usb.sent).isEqualTo(expected);
    }
  }

  @Test
  void acksDecode() throws IOException, DongleException {
    for (JsonNode vector : vectors("ack_decode")) {
      JsonNode out = vector.get("out");
      usb.reply = vector.get("hex").asText();
      assertThat(radio.send(buffer("ff"), payload)).isEqualTo(out.get("ack").asBoolean());
      assertThat(hex(payload)).isEqualTo(out.get("payload_hex").asText());
      assertThat(radio.retries()).isEqualTo(out.path("retries").asInt());
    }
  }

  @Test
  void safelinkSetsTheSameBits() throws IOException, DongleException {
    Safelink safelink = new Safelink(radio);
    usb.reply = "01ff0501";
    safelink.shakeHands(payload);
    List<String> expected = new ArrayList<>(List.of("ff0501"));
    int down = 0;
    for (JsonNode step : vectors("safelink")) {
      usb.reply = step.get("usb_in_hex").asText();
      safelink.send(buffer(step.get("packet_hex").asText()), payload);
      expected.add(step.get("usb_out_hex").asText());
      boolean fresh = step.get("down_after").asInt() != down;
      assertThat(hex(payload)).isEqualTo(fresh ? usb.reply.substring(2) : "");
      down = step.get("down_after").asInt();
    }
    assertThat(usb.sent).isEqualTo(expected);
  }

  /** A mistake that cflib lets pass is refused, or else read as it was meant. */
  @Test
  void addressesMeanWhatTheyDoToCflib() throws IOException {
    JsonNode serials = vectors("uri_dongle_serials");
    for (JsonNode vector : vectors("uri")) {
      String text = vector.get("uri").asText();
      if (text.endsWith("250k")) {
        assertThat(RadioUri.parse(text).rateCode()).isZero();
      } else if (text.contains("NOSUCH")) {
        assertThat(dongleIndex(RadioUri.parse(text), serials)).isNegative();
      } else if (vector.has("error") || vector.has("lenient")) {
        assertThatThrownBy(() -> RadioUri.parse(text), text)
            .isInstanceOf(IllegalArgumentException.class);
      } else {
        RadioUri uri = RadioUri.parse(text);
        JsonNode out = vector.get("out");
        long address = HexFormat.fromHexDigitsToLong(out.get("address_hex").asText());
        assertThat(dongleIndex(uri, serials)).isEqualTo(out.get("dongle").asInt());
        assertThat(uri)
            .isEqualTo(
                new RadioUri(
                    uri.dongle(),
                    out.get("channel").asInt(),
                    out.get("rate_code").asInt(),
                    address,
                    out.get("rate_limit").asInt()));
      }
    }
  }

  @Test
  void aMangledAddressIsRefusedOrReadsBackAsItPrints() {
    Random random = new Random(11);
    String alphabet = "0123456789EeKkMm/?=:-+ é";
    int accepted = 0;
    for (int i = 0; i < 3000; i++) {
      StringBuilder text = new StringBuilder("radio://0/80/2M/E7E7E7E7E7?rate_limit=100");
      int at = random.nextInt(text.length());
      text.replace(
          at,
          at + random.nextInt(4),
          alphabet.substring(random.nextInt(alphabet.length())).substring(0, 1));
      try {
        RadioUri uri = RadioUri.parse(text.toString());
        assertThat(RadioUri.parse(uri.toString())).isEqualTo(uri);
        assertThat(uri.channel()).isBetween(0, 125);
        assertThat(uri.address()).isBetween(0L, 0xFF_FFFF_FFFFL);
        accepted++;
      } catch (IllegalArgumentException e) {
        assertThat(e).hasMessageContaining("is not a radio address: ");
      }
    }
    assertThat(accepted).isBetween(100, 1500);
  }

  private static int dongleIndex(RadioUri uri, JsonNode serials) {
    for (int i = 0; i < serials.size(); i++) {
      if (LibUsbDongle.selects(uri.dongle(), i, serials.get(i).asText())) {
        return i;
      }
    }
    return -1;
  }

  private static JsonNode vectors(String kind) throws IOException {
    JsonNode vectors = SharedFiles.json("reference/crtp-vectors.json").get(kind);
    assertThat(vectors).isNotEmpty();
    return vectors;
  }

  private static ByteBuffer buffer(String hex) {
    return ByteBuffer.wrap(HEX.parseHex(hex));
  }

  private static String hex(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.limit()];
    buffer.get(0, bytes);
    return HEX.formatHex(bytes);
  }

  private static final class Recorder implements UsbDongle {
    final List<String> sent = new ArrayList<>();
    String reply = "00";

    @Override
    public int open(String selector) {
      return 0x0053;
    }

    @Override
    public void control(int request, int value, ByteBuffer data) {
      sent.add(request + " " + value + " " + hex(data));
    }

    @Override
    public void transfer(ByteBuffer out, ByteBuffer in) {
      sent.add(hex(out));
      in.clear().put(HEX.parseHex(reply)).flip();
    }

    @Override
    public void close() {}
  }
}
