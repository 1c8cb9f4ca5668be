package space2time.daemon.proxy;

import java.util.Arrays;
import java.util.Set;

/**
 * Passes a script's memory traffic on, but for the trajectory memory, which is kept here because
 * trajectories are planned on the ground.
 *
 * <pre>
 * details  | 02 | id |                      answer | 02 | id | type | u32 size | u64 serial |
 * read     | id | u32 address | length |    answer | id | address | error | bytes |
 * write    | id | u32 address | bytes |     answer | id | address | error |
 * </pre>
 */
final class ScriptMemories {
  private static final int COUNT = 1;
  private static final int DETAILS = 2;
  private static final int TRAJECTORIES = 0x12;
  private static final int HEAD_BYTES = 6;
  private static final int MAX_READ_BYTES = 24;
  private static final int IO_ERROR = 5;

  /** The LED ring, its timings and the test memory. The others can change how the drone flies. */
  private static final Set<Integer> WRITABLE_IN_FLIGHT = Set.of(0x10, 0x15, 0x17);

  private final DroneRequests drone;
  private final Client client;
  private final ScriptFlight flight;
  private final byte[] trajectories;

  /** By id, as the drone has told a script; -1 before that. */
  private final int[] types = new int[256];

  ScriptMemories(DroneRequests drone, Client client, ScriptFlight flight, byte[] trajectories) {
    this.drone = drone;
    this.client = client;
    this.flight = flight;
    this.trajectories = trajectories;
    Arrays.fill(types, -1);
  }

  /** Returns false if the request is malformed. */
  boolean answer(Packet request) {
    if (request.route() == Packet.MEMORY_INFO) {
      return describe(request);
    }
    boolean reads = request.route() == Packet.MEMORY_READ;
    if (reads
        ? request.length() != HEAD_BYTES + 1 || request.u8(HEAD_BYTES) > MAX_READ_BYTES
        : request.length() < HEAD_BYTES) {
      return false;
    }
    int type = types[request.u8(1)];
    if (type == TRAJECTORIES) {
      keep(request, reads);
    } else if (!reads && flight.isFlying() && !WRITABLE_IN_FLIGHT.contains(type)) {
      client.tellOnce(
          "a write to memory "
              + request.u8(1)
              + " was refused: in flight only LEDs and trajectories can be written");
      client.send(client.reply().begin(request, HEAD_BYTES).add(IO_ERROR));
    } else {
      drone.pass(request, HEAD_BYTES - 1);
    }
    return true;
  }

  private boolean describe(Packet request) {
    if (request.command() == COUNT) {
      drone.pass(request, 1);
    } else if (request.command() == DETAILS && request.length() > 2) {
      drone.ask(
          request,
          2,
          reply -> {
            types[reply.u8(2)] = reply.length() > 3 ? reply.u8(3) : -1;
            client.send(reply);
          });
    } else {
      return false;
    }
    return true;
  }

  private void keep(Packet request, boolean reads) {
    long address = Integer.toUnsignedLong(request.bytes.getInt(2));
    int count = reads ? request.u8(HEAD_BYTES) : request.length() - HEAD_BYTES;
    Packet reply = client.reply().begin(request, HEAD_BYTES);
    if (address + count > trajectories.length) {
      reply.add(IO_ERROR);
    } else if (reads) {
      reply.add(0).add(trajectories, (int) address, count);
    } else {
      request.bytes.get(HEAD_BYTES, trajectories, (int) address, count);
      reply.add(0);
    }
    client.send(reply);
  }
}
