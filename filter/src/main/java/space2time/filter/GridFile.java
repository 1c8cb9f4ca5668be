package space2time.filter;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import space2time.filter.GridValue.Member;
import space2time.filter.config.BadInputException;

/**
 * Streams a grid ensemble, which may be gigabytes, to and from a file.
 *
 * <pre>
 * | "S2TGRID\n" | u32 n | n bytes of JSON | i16 values: by member, slice, cell | u32 CRC-32C |
 * </pre>
 *
 * <p>Numbers are little-endian. The checksum covers all that precedes it.
 */
public final class GridFile {
  private static final String FORMAT = "space2time-grid";
  private static final byte[] MAGIC = "S2TGRID\n".getBytes(StandardCharsets.US_ASCII);
  private static final int MAX_HEADER_BYTES = 2 << 20;
  private static final int CHUNK_CELLS = 1 << 15;
  private static final ObjectMapper JSON = new ObjectMapper();

  private GridFile() {}

  /** Whether a file starts as a grid file does. */
  public static boolean holdsGrid(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return Arrays.equals(in.readNBytes(MAGIC.length), MAGIC);
    } catch (IOException e) {
      throw BadInputException.cannot("read", file, e);
    }
  }

  /** Writes the file whole, or leaves the old one. */
  public static void write(GridValue grid, Path file) {
    byte[] header = header(grid).toString().getBytes(StandardCharsets.UTF_8);
    ValueFiles.replace(
        file,
        raw -> {
          CheckedOutputStream out = new CheckedOutputStream(raw, new CRC32C());
          out.write(MAGIC);
          out.write(littleEndian(4).putInt(header.length).array());
          out.write(header);
          ByteBuffer chunk = littleEndian(2 * CHUNK_CELLS);
          for (Member member : grid.members()) {
            for (short[] slice : member.slices()) {
              for (int cell = 0; cell < slice.length; cell += CHUNK_CELLS) {
                int count = Math.min(CHUNK_CELLS, slice.length - cell);
                chunk.asShortBuffer().put(slice, cell, count);
                out.write(chunk.array(), chunk.arrayOffset(), 2 * count);
              }
            }
          }
          raw.write(littleEndian(4).putInt((int) out.getChecksum().getValue()).array());
        });
  }

  /** Reads a whole file into memory, and checks it. */
  public static GridValue read(Path file) {
    if (!holdsGrid(file)) {
      throw ValueFiles.unusable(
          file.toString(), new IOException("it does not start as a grid file does"));
    }
    CRC32C checksum = new CRC32C();
    try (DataInputStream in =
        new DataInputStream(
            new CheckedInputStream(
                new BufferedInputStream(Files.newInputStream(file)), checksum))) {
      in.readFully(new byte[MAGIC.length]);
      int headerBytes = Integer.reverseBytes(in.readInt());
      if (headerBytes < 2 || headerBytes > MAX_HEADER_BYTES) {
        throw new IOException("its header is damaged");
      }
      JsonNode header = JSON.readTree(in.readNBytes(headerBytes));
      GridValue grid = readMembers(header, in, Files.size(file) - MAGIC.length - 8 - headerBytes);
      if ((int) checksum.getValue() != Integer.reverseBytes(in.readInt())) {
        throw new IOException("its checksum is wrong");
      }
      return grid;
    } catch (IOException | BadInputException | IllegalArgumentException e) {
      throw ValueFiles.unusable(file.toString(), e);
    }
  }

  private static ObjectNode header(GridValue grid) {
    ObjectNode header = JSON.createObjectNode();
    ValueFiles.describe(FORMAT, grid.problem(), grid.game()).forEach(header::put);
    header.put("margin", grid.verifiedMargin());
    Arrays.stream(grid.layout().nodes()).forEach(header.putArray("nodes")::add);
    for (Member member : grid.members()) {
      header
          .withArray("members")
          .addObject()
          .put("parameter", member.parameter())
          .put("duration_s", member.durationS())
          .put("slices", member.slices().length);
    }
    return header;
  }

  private static GridValue readMembers(JsonNode header, DataInputStream in, long dataBytes)
      throws IOException {
    Map<String, String> metadata = new HashMap<>();
    header.properties().forEach(entry -> metadata.put(entry.getKey(), entry.getValue().asText()));
    Game game = ValueFiles.readGame(metadata, FORMAT);
    JsonNode nodes = header.path("nodes");
    GridLayout layout =
        new GridLayout(
            ValueFiles.readProblem(metadata),
            IntStream.range(0, nodes.size()).map(i -> nodes.path(i).asInt()).toArray());
    List<Member> members = new ArrayList<>();
    long bytesLeft = dataBytes;
    for (JsonNode member : header.path("members")) {
      int count = member.path("slices").asInt();
      bytesLeft -= 2L * count * layout.cells();
      if (count < 1 || bytesLeft < 0) {
        throw new IOException("it is cut short");
      }
      short[][] slices = new short[count][layout.cells()];
      for (short[] slice : slices) {
        readSlice(in, slice);
      }
      members.add(
          new Member(
              member.path("parameter").asDouble(), member.path("duration_s").asDouble(), slices));
    }
    if (members.isEmpty() || bytesLeft != 0) {
      throw new IOException("its length does not match its header");
    }
    return new GridValue(layout, game, members, header.path("margin").asDouble());
  }

  private static void readSlice(DataInputStream in, short[] slice) throws IOException {
    ByteBuffer chunk = littleEndian(2 * CHUNK_CELLS);
    for (int cell = 0; cell < slice.length; cell += CHUNK_CELLS) {
      int count = Math.min(CHUNK_CELLS, slice.length - cell);
      in.readFully(chunk.array(), chunk.arrayOffset(), 2 * count);
      chunk.asShortBuffer().get(slice, cell, count);
    }
  }

  private static ByteBuffer littleEndian(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
