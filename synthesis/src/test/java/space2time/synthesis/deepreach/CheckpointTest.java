package space2time.synthesis.deepreach;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import space2time.filter.config.BadInputException;
import space2time.filter.network.SineNetwork;

/** PyTorch 1.13 wrote the samples: layers of 6, 3, 3 and 1, whose numbers count up in 64ths. */
class CheckpointTest {
  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"zip.pth", "legacy.pth"})
  void readsBothOfTorchsFormats(String name) throws IOException {
    SineNetwork network = read(sample(name));
    assertThat(network.inputs()).isEqualTo(6);
    assertThat(network.biases()[0]).containsExactly(30 * 18f / 64, 30 * 19f / 64, 30 * 20f / 64);
    assertThat(network.weights()[1]).startsWith(30 * 21f / 64, 30 * 22f / 64);
    assertThat(network.weights()[2]).containsExactly(33f / 64, 34f / 64, 35f / 64);
  }

  @ParameterizedTest
  @CsvSource({
    "'', torch.save did not write it",
    "version https://git-lfs.example/spec/v1, git lfs pull",
    "PK, zip archive is damaged",
    "\u0080\u0002N., a pickle that torch.save did not write",
    "\u0080\u0002Xÿÿÿ\u007f., cut off"
  })
  void namesWhatElseAFileIs(String contents, String cause) {
    assertRefused(contents.getBytes(ISO_8859_1), cause);
  }

  @ParameterizedTest
  @CsvSource({
    "net.net.1.0.weight, net.net.1.1.weight, it has the key 'net.net.1.1.weight'",
    "net.net.2.0.weight, net.net.7.0.weight, do not fit together",
    "net.net.0.0.bias, net.net.7.0.bias, no tensor layers.0.bias",
    "FloatStorage, QInt8Storage, unknown element type"
  })
  void refusesAnotherKindOfNetwork(String text, String replacement, String cause)
      throws IOException {
    String changed = new String(sample("legacy.pth"), ISO_8859_1).replace(text, replacement);
    assertRefused(changed.getBytes(ISO_8859_1), cause);
  }

  @Test
  void aChangedWeightFailsTheArchivesChecksum() throws IOException {
    String half = "\0\0\0?";
    String zip = new String(sample("zip.pth"), ISO_8859_1);
    assertRefused(zip.replace(half, "\0\0\1?").getBytes(ISO_8859_1), "checksum");
  }

  @ParameterizedTest
  @ValueSource(strings = {"zip.pth", "legacy.pth"})
  void aCutFileIsRefusedAndAMangledOneReadOrRefused(String name) throws IOException {
    byte[] whole = sample(name);
    for (int length = 0; length < whole.length; length += 7) {
      assertRefused(Arrays.copyOf(whole, length), "not a usable DeepReach checkpoint");
    }
    Random random = new Random(1);
    for (int trial = 0; trial < 2000; trial++) {
      byte[] bytes = whole.clone();
      for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
        bytes[random.nextInt(bytes.length)] =
            random.nextBoolean() ? whole[random.nextInt(whole.length)] : (byte) random.nextInt();
      }
      Throwable thrown = catchThrowable(() -> read(bytes));
      if (thrown != null) {
        assertThat(thrown).as("trial %d", trial).isInstanceOf(BadInputException.class);
      }
    }
  }

  private void assertRefused(byte[] bytes, String cause) {
    assertThatThrownBy(() -> read(bytes))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("model.pth", cause);
  }

  private SineNetwork read(byte[] bytes) throws IOException {
    Path file = directory.resolve("model.pth");
    Files.deleteIfExists(file);
    return Checkpoint.read(Files.write(file, bytes));
  }

  private static byte[] sample(String name) throws IOException {
    try (InputStream in = CheckpointTest.class.getResourceAsStream(name)) {
      return in.readAllBytes();
    }
  }
}
