package space2time.daemon.proxy;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import space2time.drivers.link.Relay;

/**
 * A script's log blocks. On the drone they have ids of their own, so a script can neither delete
 * nor change the link's, and its reset deletes only them.
 *
 * <pre>
 * create, append  | 06 or 07 | block | up to 9 of (type, u16 id) |    answer | command | block | error |
 * start           | 03 | block | period in 10 ms |  or  | 08 | block | u16 ms |
 * delete, stop    | 02 or 04 | block |
 * </pre>
 */
final class ScriptLogs {
  private static final int DELETE = 2;
  private static final int START = 3;
  private static final int STOP = 4;
  private static final int RESET = 5;
  private static final int CREATE = 6;
  private static final int APPEND = 7;
  private static final int START_IN_MS = 8;
  private static final int NO_SUCH = 2;
  private static final int UNKNOWN_COMMAND = 8;
  private static final int NO_SLOT = 12;
  private static final int EXISTS = 17;
  private static final int MAX_BLOCKS = 16;
  private static final int LAST_TYPE = 8;
  private static final int SLOWEST_MS = 1_000;

  private static final class Block {
    final int scriptId;

    /** The requests that the drone took, to repeat when it has lost its blocks. */
    final List<Packet> definition = new ArrayList<>();

    @Nullable Packet start;
    double rateHz;

    Block(int scriptId) {
      this.scriptId = scriptId;
    }
  }

  private final Relay relay;
  private final DroneRequests drone;
  private final Client client;
  private final double budgetHz;
  private final @Nullable Block[] blocks = new Block[MAX_BLOCKS];
  private final Packet own = new Packet();

  /** {@code budgetHz} is the most samples a second that leave the link's own telemetry on time. */
  ScriptLogs(Relay relay, DroneRequests drone, Client client, double budgetHz) {
    this.relay = relay;
    this.drone = drone;
    this.client = client;
    this.budgetHz = budgetHz;
  }

  /** Takes a request on the control channel, and returns false if it is malformed. */
  boolean control(Packet request) {
    int command = request.command();
    if (command == RESET) {
      clear();
      client.send(client.reply().begin(request, 2).add(0).add(0));
      return true;
    } else if (request.length() < (command == START_IN_MS ? 5 : command == START ? 4 : 3)) {
      return false;
    }
    int slot = command == CREATE ? slotOf(-1) : slotOf(request.u8(2));
    int error = check(request, slot);
    if (error != 0) {
      client.send(client.reply().begin(request, 3).add(error));
      return true;
    }
    Block block = Objects.requireNonNullElseGet(blocks[slot], () -> new Block(request.u8(2)));
    blocks[slot] = block;
    Packet sent = request.copy();
    sent.bytes.put(2, (byte) (Relay.FIRST_LOG_BLOCK + slot));
    if (command == START || command == START_IN_MS) {
      fitBudget(block, sent);
    }
    drone.ask(sent, 2, reply -> onReply(slot, block, sent, reply));
    return true;
  }

  /** Passes a sample on under the script's id for its block. */
  void onData(Packet sample) {
    int slot = sample.command() - Relay.FIRST_LOG_BLOCK;
    Block block = slot >= 0 && slot < MAX_BLOCKS ? blocks[slot] : null;
    if (block != null && block.start != null) {
      sample.bytes.put(1, (byte) block.scriptId);
      client.send(sample);
    }
  }

  /** Deletes the script's blocks. */
  void clear() {
    for (int slot = 0; slot < MAX_BLOCKS; slot++) {
      if (blocks[slot] != null) {
        delete(slot);
      }
    }
  }

  /** Makes the blocks again, after the link has deleted them in reconnecting. */
  void restore() {
    for (Block block : blocks) {
      if (block != null) {
        block.definition.forEach(request -> drone.ask(request, 2, reply -> {}));
        if (block.start != null && block.rateHz > 0) {
          drone.ask(block.start, 2, reply -> {});
        }
      }
    }
  }

  /** The firmware's error for a request that must not reach it; 0 for one that may. */
  private int check(Packet request, int slot) {
    int command = request.command();
    if (command < DELETE || command > START_IN_MS) {
      return UNKNOWN_COMMAND;
    } else if (command == CREATE && slotOf(request.u8(2)) >= 0) {
      return EXISTS;
    } else if (slot < 0) {
      return command == CREATE ? NO_SLOT : NO_SUCH;
    }
    // The firmware would read any address that it is given, and trusts the type.
    for (int at = 3;
        (command == CREATE || command == APPEND) && at + 3 <= request.length();
        at += 3) {
      int type = request.u8(at) & 0x0F;
      if (type == 0 || type > LAST_TYPE || request.u16(at + 1) >= relay.logVariables().size()) {
        return NO_SUCH;
      }
    }
    return 0;
  }

  private void fitBudget(Block block, Packet start) {
    boolean inMs = start.command() == START_IN_MS;
    int periodMs = inMs ? start.u16(3) : 10 * start.u8(3);
    double leftHz = budgetHz;
    for (Block other : blocks) {
      leftHz -= other != null && other.scriptId != block.scriptId ? other.rateHz : 0;
    }
    int shortestMs = leftHz > 1 ? (int) Math.ceil(1000 / leftHz) : SLOWEST_MS;
    if (periodMs > 0 && periodMs < shortestMs) {
      periodMs = (shortestMs + 9) / 10 * 10;
      start.bytes.limit(inMs ? 5 : 4).put(3, (byte) (inMs ? periodMs : periodMs / 10));
      if (inMs) {
        start.bytes.put(4, (byte) (periodMs >> 8));
      }
      client.tellOnce(
          "a log block comes every %d ms, which is slower than asked: the link has room for %.0f samples a second"
              .formatted(periodMs, budgetHz));
    }
    block.rateHz = periodMs > 0 ? 1000.0 / periodMs : 0;
  }

  private void onReply(int slot, Block block, Packet sent, Packet reply) {
    int command = sent.command();
    int error = reply.length() > 3 ? reply.u8(3) : NO_SUCH;
    // A request that was repeated finds its work done.
    error = (command == CREATE && error == EXISTS) || command == DELETE ? 0 : error;
    if (error != 0 && command == CREATE) {
      delete(slot);
    } else if (command == DELETE) {
      blocks[slot] = null;
    } else if (error == 0 && (command == CREATE || command == APPEND)) {
      if (command == CREATE || sent.length() >= 6) {
        block.definition.add(sent);
      }
    } else if (command != APPEND) {
      boolean running = error == 0 && command != STOP;
      block.start = running ? sent : null;
      block.rateHz = running ? block.rateHz : 0;
    }
    client.send(client.reply().begin(sent, 2).add(block.scriptId).add(error));
  }

  private void delete(int slot) {
    blocks[slot] = null;
    drone.ask(
        own.begin(Packet.LOG_CONTROL).add(DELETE).add(Relay.FIRST_LOG_BLOCK + slot),
        2,
        reply -> {});
  }

  /** The slot of a script's block, or for -1 a free one; -1 if there is none. */
  private int slotOf(int scriptId) {
    for (int slot = 0; slot < MAX_BLOCKS; slot++) {
      Block block = blocks[slot];
      if ((block == null ? -1 : block.scriptId) == scriptId) {
        return slot;
      }
    }
    return -1;
  }
}
