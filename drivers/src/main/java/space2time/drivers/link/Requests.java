package space2time.drivers.link;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import space2time.drivers.io.Deadline;

/**
 * Requests that the drone answers, one at a time, since the firmware asserts when its queues
 * overflow. An unanswered request is repeated. Used only while connecting, so it may allocate.
 */
final class Requests implements Sender {
  private static final long RETRY_NS = 100_000_000;

  /** Handles a reply, and may add further requests. */
  interface Handler {
    /** Returns false if the reply is malformed; the request is then repeated. */
    boolean accept(ByteBuffer reply) throws UnsupportedFirmwareException;
  }

  private record Request(ByteBuffer packet, int echoedBytes, Handler handler) {
    boolean isAnsweredBy(ByteBuffer reply) {
      return reply.limit() > echoedBytes
          && Crtp.route(reply) == Crtp.route(packet)
          && reply.slice(1, echoedBytes).equals(packet.slice(1, echoedBytes));
    }
  }

  private final Deque<Request> queue = new ArrayDeque<>();
  private final Deadline retry = new Deadline();
  private final LinkStatistics statistics;

  Requests(LinkStatistics statistics) {
    this.statistics = statistics;
  }

  /** Queues a request whose reply repeats its first {@code echoedBytes} of payload. */
  void add(Consumer<ByteBuffer> encoder, int echoedBytes, Handler handler) {
    ByteBuffer packet = Crtp.buffer();
    encoder.accept(packet);
    queue.add(new Request(packet, echoedBytes, handler));
  }

  /** The same for a reply that is kept for long: it counts once it has come twice alike. */
  void addConfirmed(Consumer<ByteBuffer> encoder, int echoedBytes, Handler handler) {
    add(encoder, echoedBytes, first -> confirm(encoder, echoedBytes, first, handler));
  }

  private boolean confirm(
      Consumer<ByteBuffer> encoder, int echoedBytes, ByteBuffer first, Handler handler) {
    ByteBuffer payload = Crtp.buffer().put(first.slice(1, first.limit() - 1)).flip();
    add(
        encoder,
        echoedBytes,
        second -> {
          boolean alike = payload.equals(second.slice(1, second.limit() - 1));
          if (!alike || !handler.accept(second)) {
            statistics.countBadPacket();
            addConfirmed(encoder, echoedBytes, handler);
          }
          return true;
        });
    return true;
  }

  void clear() {
    queue.clear();
    retry.expire();
  }

  boolean isEmpty() {
    return queue.isEmpty();
  }

  /** Returns whether the packet settled the outstanding request. */
  boolean onPacket(ByteBuffer reply) throws UnsupportedFirmwareException {
    Request request = queue.peek();
    if (request == null || !request.isAnsweredBy(reply)) {
      return false;
    }
    if (!request.handler().accept(reply)) {
      statistics.countBadPacket();
      return false;
    }
    queue.remove();
    retry.expire();
    return true;
  }

  @Override
  public boolean next(ByteBuffer packet, long nowNs) {
    Request request = queue.peek();
    if (request == null || !retry.hasPassed(nowNs)) {
      return false;
    }
    packet.clear().put(request.packet()).flip();
    request.packet().rewind();
    return true;
  }

  @Override
  public void onDelivered(long nowNs) {
    retry.set(nowNs, RETRY_NS);
  }
}
