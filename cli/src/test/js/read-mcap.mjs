// Reads an MCAP file twice with @mcap/core, as a stream and by its index, checking every checksum.
// Prints what it holds as JSON.
import { readFileSync } from "node:fs";
import { McapIndexedReader, McapStreamReader } from "@mcap/core";

const bytes = readFileSync(process.argv[2] ?? "");
const stream = new McapStreamReader({ validateCrcs: true });
stream.append(bytes);
let streamed = 0;
for (let record = stream.nextRecord(); record; record = stream.nextRecord()) {
  streamed += record.type === "Message" ? 1 : 0;
}

const reader = await McapIndexedReader.Initialize({
  readable: {
    size: async () => BigInt(bytes.length),
    read: async (offset, size) => bytes.subarray(Number(offset), Number(offset + size)),
  },
});
const text = new TextDecoder();
const topics = [];
for (const { topic, schemaId } of reader.channelsById.values()) {
  const schema = reader.schemasById.get(schemaId);
  const messages = [];
  for await (const message of reader.readMessages({ topics: [topic], validateCrcs: true })) {
    messages.push({ ns: String(message.logTime), body: JSON.parse(text.decode(message.data)) });
  }
  topics.push([topic, { name: schema?.name, schema: JSON.parse(text.decode(schema?.data)), messages }]);
}
const metadata = [];
for await (const record of reader.readMetadata()) {
  metadata.push(...record.metadata);
}
console.log(
  JSON.stringify({
    streamed: stream.done() ? streamed : null,
    counted: Number(reader.statistics?.messageCount),
    chunks: reader.chunkIndexes.length,
    metadata: Object.fromEntries(metadata),
    topics: Object.fromEntries(topics),
  }),
);
