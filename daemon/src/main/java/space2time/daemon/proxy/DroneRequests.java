package space2time.daemon.proxy;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import space2time.drivers.io.Deadline;
import space2time.drivers.link.Relay;

/**
 * Asks the real drone one thing at a time, so that a script cannot crowd the radio or overflow the
 * firmware's queues. It repeats what goes unanswered, because cflib does not on UDP.
 */
final class DroneRequests {
  private static final long RETRY_NS = 500_000_000;
  private static final int ATTEMPTS = 6;

  private record Request(Packet packet, int echoedBytes, Consumer<Packet> onReply) {}

  private final Relay relay;
  private final Client client;
  private final Deque<Request> queue = new ArrayDeque<>();
  private final Deadline retry = new Deadline();
  private int attempts;

  DroneRequests(Relay relay, Client client) {
    this.relay = relay;
    this.client = client;
  }

  /** Queues a copy of a request whose reply repeats so many bytes after the header. */
  void ask(Packet request, int echoedBytes, Consumer<Packet> onReply) {
    queue.add(new Request(request.copy(), echoedBytes, onReply));
  }

  /** The same, with the reply going to the script as it is. */
  void pass(Packet request, int echoedBytes) {
    ask(request, echoedBytes, client::send);
  }

  /** Whether a request would go out at once. */
  boolean isIdle() {
    return queue.isEmpty() && relay.isConnected();
  }

  boolean isWaiting() {
    return !queue.isEmpty();
  }

  /** Drops all requests, and with them their replies. */
  void clear() {
    queue.clear();
    attempts = 0;
    retry.expire();
  }

  void doWork(long nowNs) {
    Request request = queue.peek();
    if (request == null || !retry.hasPassed(nowNs) || !relay.isConnected()) {
      return;
    }
    if (attempts == ATTEMPTS) {
      client.tellOnce(
          "the drone has not answered a request on CRTP port " + (request.packet().route() >> 4));
      finish();
    } else if (relay.send(request.packet().bytes)) {
      attempts++;
      retry.set(nowNs, RETRY_NS);
    }
  }

  /** Returns whether a packet from the drone was the reply that is awaited. */
  boolean onPacket(Packet reply) {
    Request request = queue.peek();
    if (request == null
        || attempts == 0
        || !reply.echoes(request.packet(), request.echoedBytes())) {
      return false;
    }
    finish();
    request.onReply().accept(reply);
    return true;
  }

  private void finish() {
    queue.remove();
    attempts = 0;
    retry.expire();
  }
}
