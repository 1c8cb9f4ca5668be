package space2time.drivers.emulator;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** A unicast NatNet server, apart from its sockets: it answers requests and makes frames. */
final class NatNetServer {
  /** A client that has sent neither connect nor keep-alive for this long gets no more frames. */
  static final int SUBSCRIPTION_MS = 5_000;

  private static final int CONNECT = 0;
  private static final int REQUEST = 2;
  private static final int RESPONSE = 3;
  private static final int DEFINITIONS = 4;
  private static final int KEEP_ALIVE = 10;
  private static final int ECHO = 12;
  private static final int DISCOVERY = 14;
  private static final int UNRECOGNISED = 100;
  private static final int HEADER_BYTES = 4;

  /** From the middle of the exposure until the frame is sent. */
  private static final int LATENCY_MS = 5;

  private static final int FRAMES_UNDER_WAY = 512;

  final Cameras cameras;

  private final Faults faults;
  private final Noise noise;

  private final NatNetWriter writer;
  private final double rateHz;
  private final long startMs;

  private final ByteBuffer frame = NatNetWriter.buffer();
  private DelayLine frames;
  private long nowMs;
  private long frameNumber;
  private long wantedUntilMs = -1;

  NatNetServer(double rateHz, List<Vehicle> vehicles, Noise noise) {
    this.rateHz = rateHz;
    faults = vehicles.get(0).faults;
    this.noise = noise;
    cameras = new Cameras(vehicles, noise);
    writer = new NatNetWriter(faults, cameras);
    frames = new DelayLine(FRAMES_UNDER_WAY, writer.maxFrameBytes());
    startMs = (long) noise.uniform(1e4, 1e6);
  }

  /** Makes room for longer frames. Those under way are lost. */
  void onBodiesChanged() {
    frames = new DelayLine(FRAMES_UNDER_WAY, writer.maxFrameBytes());
  }

  void step() {
    nowMs++;
    if (nowMs * rateHz < (frameNumber + 1) * 1000.0) {
      return;
    }
    frameNumber++;
    cameras.expose(nowMs * Quadrotor.STEP_S);
    if (nowMs > wantedUntilMs
        || faults.mocapOffline
        || faults.mocapPaused
        || noise.chance(faults.mocapLoss)) {
      return;
    }
    writer.frame(frame, (int) frameNumber, ticks(nowMs), ticks(nowMs + LATENCY_MS));
    if (noise.chance(faults.mocapCorruption)) {
      noise.mangle(frame);
    }
    long dueMs =
        nowMs
            + LATENCY_MS
            + Math.round(1000 * (faults.mocapDelayS + noise.uniform(0, faults.mocapJitterS)));
    long burstMs = Math.round(1000 * faults.mocapBurstS);
    frames.offer(frame, burstMs > 0 ? dueMs + Math.floorMod(-dueMs, burstMs) : dueMs);
  }

  /** Replaces the buffer's content with the next frame that has arrived. */
  boolean nextFrame(ByteBuffer datagram) {
    return frames.poll(datagram, nowMs);
  }

  /** Whether the request starts or renews its sender's stream of frames. */
  boolean subscribes(ByteBuffer request) {
    int id = id(request);
    return id == CONNECT || id == KEEP_ALIVE;
  }

  /** Both buffers are little-endian. Returns whether there is a reply. */
  boolean answer(ByteBuffer request, ByteBuffer reply) {
    if (subscribes(request)) {
      wantedUntilMs = nowMs + SUBSCRIPTION_MS;
    }
    int id = id(request);
    if (id == CONNECT || id == DISCOVERY) {
      writer.serverInfo(reply);
    } else if (id == DEFINITIONS) {
      writer.definitions(reply);
    } else if (id == ECHO
        && request.limit() >= HEADER_BYTES + Long.BYTES
        && faults.natNetMajor >= 3) {
      NatNetWriter.end(
          NatNetWriter.begin(reply, ECHO + 1)
              .putLong(request.getLong(HEADER_BYTES))
              .putLong(ticks(nowMs)));
    } else if (id == REQUEST && asksForFrameRate(request)) {
      NatNetWriter.end(NatNetWriter.begin(reply, RESPONSE).putFloat((float) rateHz));
    } else if (id == REQUEST || id == ECHO) {
      NatNetWriter.end(NatNetWriter.begin(reply, UNRECOGNISED));
    } else {
      return false;
    }
    return true;
  }

  private int id(ByteBuffer request) {
    return request.limit() < HEADER_BYTES || faults.mocapOffline ? -1 : request.getShort(0);
  }

  private static boolean asksForFrameRate(ByteBuffer request) {
    ByteBuffer text = request.slice(HEADER_BYTES, request.limit() - HEADER_BYTES);
    return StandardCharsets.US_ASCII.decode(text).toString().startsWith("FrameRate\0");
  }

  private long ticks(long ms) {
    return (startMs + ms) * NatNetWriter.TICKS_PER_MS;
  }
}
