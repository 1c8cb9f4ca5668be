package space2time.journal.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;

/**
 * Writes JSON messages to an indexed, checksummed MCAP file, holding one chunk in memory.
 *
 * <pre>
 * magic, header
 * schemas, channels, metadata, and chunks that are each followed by their message indexes
 * data end
 * summary: schemas, channels, statistics, chunk indexes, metadata indexes
 * summary offsets, footer, magic
 * </pre>
 */
final class McapWriter implements Closeable {
  private static final byte[] MAGIC = {(byte) 0x89, 'M', 'C', 'A', 'P', '0', '\r', '\n'};
  private static final int HEADER = 0x01;
  private static final int FOOTER = 0x02;
  private static final int SCHEMA = 0x03;
  private static final int CHANNEL = 0x04;
  private static final int MESSAGE = 0x05;
  private static final int CHUNK = 0x06;
  private static final int MESSAGE_INDEX = 0x07;
  private static final int CHUNK_INDEX = 0x08;
  private static final int STATISTICS = 0x0B;
  private static final int METADATA = 0x0C;
  private static final int METADATA_INDEX = 0x0D;
  private static final int SUMMARY_OFFSET = 0x0E;
  private static final int DATA_END = 0x0F;
  private static final int FOOTER_BYTES = 20;
  private static final int CHUNK_BYTES = 1 << 20;

  /** A topic, whose schema has the same id. */
  static final class Channel {
    private final int id;
    private final McapBytes indexOfChunk = new McapBytes();
    private long messages;

    private Channel(int id) {
      this.id = id;
    }
  }

  private final OutputStream out;
  private final CRC32 sectionCrc = new CRC32();
  private final List<Channel> channels = new ArrayList<>();
  private final McapBytes chunk = new McapBytes();
  private final McapBytes schemaRecords = new McapBytes();
  private final McapBytes channelRecords = new McapBytes();
  private final McapBytes chunkIndexes = new McapBytes();
  private final McapBytes metadataIndexes = new McapBytes();
  private long position;
  private int chunks;
  private int metadataRecords;
  private long messages;
  private long firstNs;
  private long lastNs;
  private long chunkFirstNs;

  McapWriter(OutputStream out, String library) throws IOException {
    this.out = out;
    write(new McapBytes().raw(MAGIC).record(HEADER, new McapBytes().string("").string(library)));
  }

  Channel addChannel(String topic, String schemaName, String jsonSchema) throws IOException {
    Channel channel = new Channel(channels.size() + 1);
    channels.add(channel);
    McapBytes schema = new McapBytes().u16(channel.id).string(schemaName);
    schema.string("jsonschema").string(jsonSchema);
    McapBytes description = new McapBytes().u16(channel.id).u16(channel.id);
    description.string(topic).string("json").sized(new McapBytes());
    schemaRecords.record(SCHEMA, schema);
    channelRecords.record(CHANNEL, description);
    write(new McapBytes().record(SCHEMA, schema).record(CHANNEL, description));
    return channel;
  }

  void addMetadata(String name, Map<String, String> entries) throws IOException {
    McapBytes map = new McapBytes();
    entries.forEach((key, value) -> map.string(key).string(value));
    McapBytes record = new McapBytes().record(METADATA, new McapBytes().string(name).sized(map));
    metadataIndexes.record(
        METADATA_INDEX, new McapBytes().u64(position).u64(record.size()).string(name));
    metadataRecords++;
    write(record);
  }

  /** Adds a message. Times must not decrease. */
  void addMessage(Channel channel, long timeNs, String json) throws IOException {
    if (messages++ == 0) {
      firstNs = timeNs;
    }
    if (chunk.size() == 0) {
      chunkFirstNs = timeNs;
    }
    lastNs = timeNs;
    channel.indexOfChunk.u64(timeNs).u64(chunk.size());
    McapBytes message = new McapBytes().u16(channel.id).u32(channel.messages++);
    chunk.record(MESSAGE, message.u64(timeNs).u64(timeNs).raw(json.getBytes(UTF_8)));
    if (chunk.size() >= CHUNK_BYTES) {
      writeChunk();
    }
  }

  private void writeChunk() throws IOException {
    long start = position;
    McapBytes body = new McapBytes().u64(chunkFirstNs).u64(lastNs).u64(chunk.size());
    body.u32(chunk.crc()).string("").u64(chunk.size()).raw(chunk);
    write(new McapBytes().record(CHUNK, body));
    long end = position;
    McapBytes offsets = new McapBytes();
    for (Channel channel : channels) {
      if (channel.indexOfChunk.size() > 0) {
        offsets.u16(channel.id).u64(position);
        McapBytes index = new McapBytes().u16(channel.id).sized(channel.indexOfChunk);
        write(new McapBytes().record(MESSAGE_INDEX, index));
        channel.indexOfChunk.clear();
      }
    }
    McapBytes index = new McapBytes().u64(chunkFirstNs).u64(lastNs).u64(start).u64(end - start);
    index.sized(offsets).u64(position - end).string("").u64(chunk.size()).u64(chunk.size());
    chunkIndexes.record(CHUNK_INDEX, index);
    chunks++;
    chunk.clear();
  }

  private McapBytes statistics() {
    McapBytes counts = new McapBytes();
    channels.forEach(channel -> counts.u16(channel.id).u64(channel.messages));
    McapBytes body = new McapBytes().u64(messages).u16(channels.size()).u32(channels.size());
    body.u32(0).u32(metadataRecords).u32(chunks).u64(firstNs).u64(lastNs).sized(counts);
    return new McapBytes().record(STATISTICS, body);
  }

  private void writeGroup(int opcode, McapBytes records, McapBytes offsets) throws IOException {
    if (records.size() > 0) {
      offsets.record(SUMMARY_OFFSET, new McapBytes().u8(opcode).u64(position).u64(records.size()));
      write(records);
    }
  }

  private void write(McapBytes bytes) throws IOException {
    sectionCrc.update(bytes.array(), 0, bytes.size());
    out.write(bytes.array(), 0, bytes.size());
    position += bytes.size();
  }

  @Override
  public void close() throws IOException {
    try (out) {
      if (chunk.size() > 0) {
        writeChunk();
      }
      write(new McapBytes().record(DATA_END, new McapBytes().u32(sectionCrc.getValue())));
      sectionCrc.reset();
      long summaryStart = position;
      McapBytes offsets = new McapBytes();
      writeGroup(SCHEMA, schemaRecords, offsets);
      writeGroup(CHANNEL, channelRecords, offsets);
      writeGroup(STATISTICS, statistics(), offsets);
      writeGroup(CHUNK_INDEX, chunkIndexes, offsets);
      writeGroup(METADATA_INDEX, metadataIndexes, offsets);
      long offsetsStart = position;
      write(offsets.u8(FOOTER).u64(FOOTER_BYTES).u64(summaryStart).u64(offsetsStart));
      write(new McapBytes().u32(sectionCrc.getValue()).raw(MAGIC));
    }
  }
}
