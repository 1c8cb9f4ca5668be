package space2time.synthesis.deepreach;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import space2time.filter.config.TextFiles;
import space2time.filter.network.Safetensors.Tensor;
import space2time.synthesis.deepreach.Pickle.Node;

/**
 * What {@code torch.save} wrote: a pickle whose tensors are views of storages that lie outside it.
 * Each method throws {@link IllegalArgumentException} with the cause of any damage.
 *
 * <pre>
 * zip      NAME/data.pkl | NAME/data/KEY, for each storage
 * legacy   pickles: magic number, version, platform, contents, keys | per key: count, elements
 * </pre>
 */
final class TorchFile {
  /** The limit on a file, and on its unpacked contents. */
  private static final int MAX_BYTES = 256 << 20;

  private static final int MAX_ELEMENTS = 1 << 24;
  private static final int LEGACY_PREAMBLE_PICKLES = 3;
  private static final byte PICKLE_START = (byte) 0x80;

  private final Map<String, ByteBuffer> storages = new HashMap<>();
  private final Object contents;

  TorchFile(Path file) {
    byte[] bytes = TextFiles.readBytes(file, MAX_BYTES);
    String start = new String(bytes, 0, Math.min(bytes.length, 32), US_ASCII);
    if (start.startsWith("PK")) {
      contents = unzip(file);
    } else if (bytes.length > 0 && bytes[0] == PICKLE_START) {
      contents = readLegacy(ByteBuffer.wrap(bytes));
    } else if (start.startsWith("version https://git-lfs")) {
      throw new IllegalArgumentException("it is a Git LFS pointer, which `git lfs pull` replaces");
    } else {
      throw new IllegalArgumentException("torch.save did not write it");
    }
  }

  /** The object that was saved. */
  Object contents() {
    return contents;
  }

  /** Copies out a vector or a matrix among the {@link #contents}, in row-major order. */
  Tensor tensor(Object value) {
    Node view = Pickle.as(value, Node.class);
    if (view.name.startsWith("torch._utils._rebuild_parameter")) {
      view = view.item(0, Node.class);
    }
    if (!view.name.equals("torch._utils._rebuild_tensor_v2")) {
      throw new IllegalArgumentException("it is not a plain tensor");
    }
    Node id = view.item(0, Node.class);
    Storage type = typeOf(id);
    ByteBuffer data = storages.get(id.item(2, String.class));
    long offset = view.item(1, Long.class);
    int[] shape = sizes(view.item(2, Node.class));
    int[] strides = sizes(view.item(3, Node.class));
    int last = shape.length - 1;
    if (data == null || shape.length != strides.length || last < 0 || last > 1) {
      throw new IllegalArgumentException("its numbers are missing, or it is no vector or matrix");
    }
    int columns = shape[last];
    long count = (long) columns * (last == 0 ? 1 : shape[0]);
    if (count > MAX_ELEMENTS) {
      throw new IllegalArgumentException("it has more than " + MAX_ELEMENTS + " elements");
    }
    float[] elements = new float[(int) count];
    for (int i = 0; i < elements.length; i++) {
      long index =
          offset + (long) (i / columns) * strides[0] + (long) (i % columns) * strides[last];
      if (index < 0 || index >= data.limit() / type.bytes) {
        throw new IllegalArgumentException("its numbers are cut off");
      }
      elements[i] = type.get(data, (int) index);
    }
    return new Tensor(shape, elements);
  }

  private Object unzip(Path file) {
    byte[] pickle = null;
    int budget = MAX_BYTES;
    try (ZipFile zip = new ZipFile(file.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        byte[] bytes = unpack(zip, entry, budget);
        budget -= bytes.length;
        String name = entry.getName().substring(entry.getName().indexOf('/') + 1);
        if (name.equals("data.pkl")) {
          pickle = bytes;
        } else if (name.startsWith("data/")) {
          storages.put(name.substring("data/".length()), littleEndian(ByteBuffer.wrap(bytes)));
        } else if (name.equals("byteorder") && new String(bytes, US_ASCII).equals("big")) {
          throw new IllegalArgumentException("a big-endian machine wrote it");
        }
      }
    } catch (IOException e) {
      throw new IllegalArgumentException("its zip archive is damaged or cut off", e);
    }
    if (pickle == null) {
      throw new IllegalArgumentException("it is a zip archive with no data.pkl");
    }
    return Pickle.read(ByteBuffer.wrap(pickle));
  }

  /** {@link ZipFile} does not check the checksum, and one flipped bit makes another network. */
  private static byte[] unpack(ZipFile zip, ZipEntry entry, int budget) throws IOException {
    try (InputStream in = zip.getInputStream(entry)) {
      byte[] bytes = in.readNBytes(budget + 1);
      if (bytes.length > budget) {
        throw new IllegalArgumentException("it unpacks to more than " + MAX_BYTES + " bytes");
      }
      CRC32 crc = new CRC32();
      crc.update(bytes);
      // PyTorch can be told to leave checksums at 0.
      if (entry.getCrc() != 0 && entry.getCrc() != crc.getValue()) {
        throw new IllegalArgumentException("a checksum in its zip archive is wrong");
      }
      return bytes;
    }
  }

  private Object readLegacy(ByteBuffer in) {
    for (int i = 0; i < LEGACY_PREAMBLE_PICKLES; i++) {
      Pickle.read(in);
      if (!in.hasRemaining()) {
        throw new IllegalArgumentException("it is a pickle that torch.save did not write");
      }
    }
    Map<String, Storage> types = new HashMap<>();
    Object saved = Pickle.read(in, id -> types.put(id.item(2, String.class), typeOf(id)));
    for (Object key : Pickle.as(Pickle.read(in), Node.class).items) {
      Storage type = types.get(Pickle.as(key, String.class));
      long count = in.remaining() < Long.BYTES ? -1 : in.getLong();
      if (type == null || count < 0 || count > in.remaining() / type.bytes) {
        throw new IllegalArgumentException("its numbers are damaged or cut off");
      }
      int length = (int) count * type.bytes;
      storages.put((String) key, littleEndian(in.slice(in.position(), length)));
      in.position(in.position() + length);
    }
    return saved;
  }

  /** A storage's id is ("storage", class, key, device, count). */
  private static Storage typeOf(Node id) {
    return Storage.named(id.item(1, Node.class).name);
  }

  private static int[] sizes(Node tuple) {
    int[] sizes = tuple.items.stream().mapToInt(n -> Pickle.as(n, Long.class).intValue()).toArray();
    if (Arrays.stream(sizes).anyMatch(size -> size < 0)) {
      throw new IllegalArgumentException("it has a negative size");
    }
    return sizes;
  }

  private static ByteBuffer littleEndian(ByteBuffer buffer) {
    return buffer.order(ByteOrder.LITTLE_ENDIAN);
  }
}
