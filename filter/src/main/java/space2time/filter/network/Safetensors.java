package space2time.filter.network;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;

/**
 * The contents of a safetensors file whose tensors are all 32-bit floats.
 *
 * <pre>
 * | u64 n | n bytes of JSON: name -> dtype, shape, data_offsets | tensor data |   little-endian
 * </pre>
 *
 * <p>A file that is written here carries a checksum of its tensors and metadata, which reading
 * checks and removes. A file without one is read unchecked.
 */
public record Safetensors(Map<String, Tensor> tensors, Map<String, String> metadata) {
  private static final String METADATA = "__metadata__";
  private static final String CHECKSUM = "checksum";
  private static final String CHECKSUM_PREFIX = "sha256:";
  private static final ObjectMapper JSON = new ObjectMapper();

  /** An array in row-major order. */
  public record Tensor(int[] shape, float[] data) {
    /** Checks that the data fills the shape. */
    public Tensor {
      if (elements(shape) != data.length) {
        throw new IllegalArgumentException(
            data.length + " values do not fill the shape " + Arrays.toString(shape));
      }
    }
  }

  /**
   * Decodes a whole file.
   *
   * @throws IllegalArgumentException with the cause; the caller adds the file's name
   */
  public static Safetensors parse(byte[] bytes) {
    ByteBuffer file = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    long headerBytes = bytes.length < Long.BYTES ? -1 : file.getLong();
    if (headerBytes < 2 || headerBytes > file.remaining()) {
      throw damaged("its header does not fit in its " + bytes.length + " bytes");
    }
    JsonNode header;
    try {
      header = JSON.readTree(bytes, Long.BYTES, (int) headerBytes);
    } catch (IOException e) {
      throw damaged("its header is not JSON");
    }
    if (!header.isObject()) {
      throw damaged("its header is not a JSON object");
    }
    file.position(Long.BYTES + (int) headerBytes);
    Map<String, Tensor> tensors = new TreeMap<>();
    long unclaimedBytes = file.remaining();
    for (Map.Entry<String, JsonNode> entry : header.properties()) {
      if (!entry.getKey().equals(METADATA)) {
        Tensor tensor = tensor(entry.getKey(), entry.getValue(), file);
        unclaimedBytes -= (long) Float.BYTES * tensor.data().length;
        if (unclaimedBytes < 0) {
          throw damaged("its tensors overlap");
        }
        tensors.put(entry.getKey(), tensor);
      }
    }
    Map<String, String> metadata = new TreeMap<>();
    for (Map.Entry<String, JsonNode> entry : header.path(METADATA).properties()) {
      if (!entry.getValue().isTextual()) {
        throw damaged("its metadata " + entry.getKey() + " is not a string");
      }
      metadata.put(entry.getKey(), entry.getValue().textValue());
    }
    String stored = metadata.remove(CHECKSUM);
    Safetensors contents = new Safetensors(tensors, metadata);
    if (stored == null ? hasRenamedChecksum(metadata) : !stored.equals(contents.checksum())) {
      throw damaged("its checksum is wrong, so it has changed since it was written");
    }
    return contents;
  }

  private static boolean hasRenamedChecksum(Map<String, String> metadata) {
    return metadata.entrySet().stream()
        .anyMatch(
            entry ->
                entry.getKey().length() == CHECKSUM.length()
                    && entry.getValue().startsWith(CHECKSUM_PREFIX));
  }

  /** Covers the contents and not their layout, so it survives a copy made by another library. */
  private String checksum() {
    MessageDigest digest;
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
    new TreeMap<>(metadata)
        .forEach((key, text) -> digest.update((key + '\0' + text + '\0').getBytes(UTF_8)));
    new TreeMap<>(tensors)
        .forEach(
            (name, tensor) -> {
              digest.update((name + '\0' + Arrays.toString(tensor.shape()) + '\0').getBytes(UTF_8));
              ByteBuffer data = ByteBuffer.allocate(Float.BYTES * tensor.data().length);
              data.order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().put(tensor.data());
              digest.update(data);
            });
    return CHECKSUM_PREFIX + HexFormat.of().formatHex(digest.digest());
  }

  /** Encodes the file. Names are sorted, so equal contents give equal bytes. */
  public byte[] toBytes() {
    Map<String, Tensor> sorted = new TreeMap<>(tensors);
    ObjectNode header = JSON.createObjectNode();
    new TreeMap<>(metadata).forEach(header.putObject(METADATA).put(CHECKSUM, checksum())::put);
    long end = 0;
    for (Map.Entry<String, Tensor> entry : sorted.entrySet()) {
      ObjectNode node = header.putObject(entry.getKey()).put("dtype", "F32");
      Arrays.stream(entry.getValue().shape()).forEach(node.putArray("shape")::add);
      long start = end;
      end += (long) Float.BYTES * entry.getValue().data().length;
      node.putArray("data_offsets").add(start).add(end);
    }
    byte[] json = header.toString().getBytes(UTF_8);
    byte[] padding = " ".repeat(-json.length & 7).getBytes(UTF_8);
    int headerBytes = json.length + padding.length;
    byte[] bytes = new byte[Math.toIntExact(Long.BYTES + headerBytes + end)];
    ByteBuffer file = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    var floats = file.putLong(headerBytes).put(json).put(padding).asFloatBuffer();
    sorted.values().forEach(tensor -> floats.put(tensor.data()));
    return bytes;
  }

  private static Tensor tensor(String name, JsonNode node, ByteBuffer data) {
    if (!node.path("dtype").asText().equals("F32")) {
      throw damaged("tensor " + name + " is not of type F32");
    }
    int[] shape = sizes(name, node, "shape");
    int[] offsets = sizes(name, node, "data_offsets");
    if (offsets.length != 2 || offsets[1] - offsets[0] != Float.BYTES * elements(shape)) {
      throw damaged("the shape and offsets of tensor " + name + " disagree");
    }
    if (offsets[1] > data.remaining()) {
      throw damaged("it is cut off in or before tensor " + name);
    }
    float[] values = new float[(int) elements(shape)];
    data.slice(data.position() + offsets[0], offsets[1] - offsets[0])
        .order(ByteOrder.LITTLE_ENDIAN)
        .asFloatBuffer()
        .get(values);
    return new Tensor(shape, values);
  }

  private static int[] sizes(String name, JsonNode tensor, String field) {
    JsonNode array = tensor.path(field);
    if (!array.isArray()) {
      throw damaged("tensor " + name + " has no " + field);
    }
    int[] sizes = new int[array.size()];
    for (int i = 0; i < sizes.length; i++) {
      sizes[i] = array.get(i).isInt() ? array.get(i).intValue() : -1;
      if (sizes[i] < 0) {
        throw damaged("tensor " + name + " has an impossible " + field);
      }
    }
    return sizes;
  }

  /** The product of the sizes, held just above the int range so that it cannot wrap. */
  private static long elements(int[] shape) {
    long product = 1;
    for (int size : shape) {
      product = Math.min(product * size, 1L << 31);
    }
    return product;
  }

  private static IllegalArgumentException damaged(String cause) {
    return new IllegalArgumentException("not a usable safetensors file: " + cause);
  }
}
