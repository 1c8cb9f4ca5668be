package space2time.drivers.emulator;

import java.nio.ByteBuffer;

/**
 * The drone's nRF51: it acks, keeps the drone's half of safelink, and outlives the main processor.
 */
final class RadioChip {
  private static final int UP = 0x08;
  private static final int DOWN = 0x04;
  private static final int EMPTY = 0xF3;
  private static final int SAFELINK_COMMAND = 5;

  /** Packets that the main processor has released for the next acks. */
  final PacketQueue outgoing = new PacketQueue(8);

  private final ByteBuffer lastAck = PacketQueue.buffer().limit(0);
  private boolean safelink;
  private int up;
  private int down;

  void powerOn() {
    safelink = false;
    outgoing.clear();
    lastAck.limit(0);
  }

  /**
   * Takes a packet and appends the ack's payload to {@code ack}.
   *
   * @return whether the packet is new and meant for the main processor
   */
  boolean receive(ByteBuffer packet, ByteBuffer ack) {
    int header = packet.get(0);
    if (packet.limit() == 3 && (header & EMPTY) == EMPTY && packet.get(1) == SAFELINK_COMMAND) {
      return shakeHands(packet, ack);
    }
    if (!safelink || (header & DOWN) != down) {
      down ^= DOWN;
      if (!outgoing.poll(lastAck, 0)) {
        lastAck.clear().put((byte) EMPTY).flip();
      }
      if (safelink) {
        lastAck.put(0, (byte) ((lastAck.get(0) & EMPTY) | down));
      }
    }
    ack.put(lastAck.rewind());
    boolean fresh = !safelink || (header & UP) != up;
    up = header & UP;
    return fresh;
  }

  /** As on the real chip, a handshake that directly follows an answered one gets no echo. */
  private boolean shakeHands(ByteBuffer packet, ByteBuffer ack) {
    boolean repeated = lastAck.rewind().equals(packet);
    safelink = packet.get(2) != 0;
    up = UP;
    down = DOWN;
    lastAck.clear().put(0, packet, 0, 3).limit(repeated ? 0 : 3);
    ack.put(lastAck);
    return false;
  }
}
