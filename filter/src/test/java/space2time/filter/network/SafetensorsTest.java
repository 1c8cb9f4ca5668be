package space2time.filter.network;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import space2time.filter.network.Safetensors.Tensor;

class SafetensorsTest {
  private static final SineNetwork NETWORK = Networks.random(3, 4, 2);
  private static final byte[] FILE =
      new Safetensors(NETWORK.toTensors("v."), Map.of("site", "Zürich \"A\"")).toBytes();

  @Test
  void readsAFileLaidOutByTheFormatsRules() {
    Safetensors file =
        Safetensors.parse(
            file(
                "{'b':{'dtype':'F32','shape':[1,2],'data_offsets':[4,12]},"
                    + "'a':{'dtype':'F32','shape':[],'data_offsets':[0,4]}}  "));
    assertThat(file.tensors().get("a").data()).containsExactly(1);
    assertThat(file.tensors().get("b").data()).containsExactly(2, 3);
    assertThat(file.tensors().get("b").shape()).containsExactly(1, 2);
  }

  @Test
  void aNetworkComesBackAsItWasWritten() {
    Safetensors file = Safetensors.parse(FILE);
    assertThat(SineNetwork.fromTensors(file.tensors(), "v."))
        .usingRecursiveComparison()
        .isEqualTo(NETWORK);
    assertThat(file.metadata()).containsExactly(Map.entry("site", "Zürich \"A\""));
    assertThat(file.toBytes()).isEqualTo(FILE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'a':                                                            | not JSON
          [1]                                                              | not a JSON object
          {'a':{'dtype':'F16','shape':[2],'data_offsets':[0,4]}}           | not of type F32
          {'a':{'dtype':'F32','data_offsets':[0,4]}}                       | has no shape
          {'a':{'dtype':'F32','shape':[-1],'data_offsets':[4,0]}}          | impossible shape
          {'a':{'dtype':'F32','shape':[65536,65536],'data_offsets':[0,0]}} | disagree
          {'a':{'dtype':'F32','shape':[4],'data_offsets':[0,16]}}          | cut off
          {'__metadata__':{'margin':1}}                                    | not a string
          """)
  void namesTheDamage(String header, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Safetensors.parse(file(header)))
        .withMessageContaining(cause);
  }

  @Test
  void refusesLayersThatAreTransposedMissingOrNotFinite() {
    assertRefused("layers.0.weight", new Tensor(new int[] {3, 4}, new float[12]), "a row for each");
    assertRefused("layers.1.weight", new Tensor(new int[] {4, 3}, new float[12]), "do not fit");
    assertRefused("layers.2.bias", new Tensor(new int[] {1}, new float[] {Float.NaN}), "NaN");
    assertRefused("layers.3.weight", new Tensor(new int[] {1, 1}, new float[1]), "layers.3.bias");
  }

  @Test
  void aFileCutAnywhereIsRefused() {
    for (int length = 0; length < FILE.length; length++) {
      byte[] cut = Arrays.copyOf(FILE, length);
      assertThatIllegalArgumentException().isThrownBy(() -> Safetensors.parse(cut));
    }
  }

  @Test
  void aMangledFileIsReadOrRefused() {
    Random random = new Random(1);
    byte[] likely = "0123456789-,[]{}\"e".getBytes(UTF_8);
    for (int trial = 0; trial < 3000; trial++) {
      byte[] bytes = FILE.clone();
      bytes[random.nextInt(bytes.length)] =
          random.nextBoolean() ? likely[random.nextInt(likely.length)] : (byte) random.nextInt();
      Throwable thrown =
          catchThrowable(() -> SineNetwork.fromTensors(Safetensors.parse(bytes).tensors(), "v."));
      if (thrown != null) {
        assertThat(thrown)
            .as("trial %d", trial)
            .isExactlyInstanceOf(IllegalArgumentException.class);
      }
    }
  }

  private static void assertRefused(String name, Tensor tensor, String cause) {
    Map<String, Tensor> tensors = NETWORK.toTensors("");
    tensors.put(name, tensor);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SineNetwork.fromTensors(tensors, ""))
        .withMessageContaining(cause);
  }

  /** A header with ' for ", followed by the floats 1, 2, 3. */
  private static byte[] file(String header) {
    byte[] json = header.replace('\'', '"').getBytes(UTF_8);
    ByteBuffer file = ByteBuffer.allocate(20 + json.length).order(ByteOrder.LITTLE_ENDIAN);
    return file.putLong(json.length).put(json).putFloat(1).putFloat(2).putFloat(3).array();
  }
}
