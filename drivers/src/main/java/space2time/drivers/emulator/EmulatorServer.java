package space2time.drivers.emulator;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.DatagramChannel;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Serves an emulator on the loopback interface, from one thread that wakes for each step: each
 * drone on a port of its own by cflib's {@code udp://} link to whoever spoke last, and NatNet to up
 * to eight clients.
 */
public final class EmulatorServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EmulatorServer.class);
  private static final String HOST = "127.0.0.1";
  private static final int MAX_CLIENTS = 8;
  private static final int MAX_DATAGRAMS_PER_STEP = 64;

  private final Emulator lab;
  private final DatagramChannel[] droneSockets;
  private final @Nullable SocketAddress[] pilots;
  private final DatagramChannel mocapSocket;
  private final ByteBuffer in = direct();
  private final ByteBuffer out = direct();
  private final @Nullable SocketAddress[] clients = new SocketAddress[MAX_CLIENTS];
  private final double[] subscribedUntilS = new double[MAX_CLIENTS];
  private final Thread thread = new Thread(this::run, "emulator");

  private volatile boolean running = true;

  /**
   * Binds the ports; 0 takes free ones. Drone i gets {@code dronePort + i}. The emulator's clock
   * must run in real time.
   *
   * @throws IOException naming the port, if it is taken
   */
  public EmulatorServer(Emulator lab, int dronePort, int natNetPort) throws IOException {
    this(
        lab,
        IntStream.range(0, lab.drones()).map(i -> dronePort == 0 ? 0 : dronePort + i).toArray(),
        natNetPort);
  }

  /** The same with a port for each drone. */
  public EmulatorServer(Emulator lab, int[] dronePorts, int natNetPort) throws IOException {
    this.lab = lab;
    droneSockets = new DatagramChannel[lab.drones()];
    pilots = new SocketAddress[lab.drones()];
    try {
      for (int i = 0; i < droneSockets.length; i++) {
        droneSockets[i] = bind(dronePorts[i]);
      }
      mocapSocket = bind(natNetPort);
    } catch (IOException e) {
      CloseHelper.quietCloseAll(droneSockets);
      throw e;
    }
    thread.setDaemon(true);
  }

  public String droneUri() {
    return droneUri(0);
  }

  public String droneUri(int drone) {
    return "udp://" + HOST + ":" + droneSockets[drone].socket().getLocalPort();
  }

  public String mocapUri() {
    return "natnet://" + HOST + ":" + mocapSocket.socket().getLocalPort();
  }

  public void start() {
    thread.start();
  }

  /** Whether it has been started, and has neither been closed nor failed. */
  public boolean isServing() {
    return thread.isAlive();
  }

  /** Whether it has stopped serving without being closed. */
  public boolean hasFailed() {
    return running && thread.getState() == Thread.State.TERMINATED;
  }

  @Override
  public void close() {
    running = false;
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    CloseHelper.quietCloseAll(droneSockets);
    CloseHelper.quietClose(mocapSocket);
  }

  private void run() {
    try {
      while (running) {
        synchronized (lab) {
          lab.advance();
          for (int drone = 0; drone < droneSockets.length; drone++) {
            serveDrone(drone);
          }
          serveMocap();
        }
        LockSupport.parkNanos(lab.untilNextStepNs());
      }
    } catch (IOException e) {
      LOG.error("the emulator's sockets have failed: {}", e.toString());
    }
  }

  private void serveDrone(int drone) throws IOException {
    Faults faults = lab.faults(drone);
    DatagramChannel droneSocket = droneSockets[drone];
    for (int i = 0; i < MAX_DATAGRAMS_PER_STEP; i++) {
      SocketAddress sender = droneSocket.receive(in.clear());
      if (sender == null) {
        break;
      }
      in.flip();
      if (in.limit() == 0
          || in.limit() >= PacketQueue.MAX_BYTES
          || faults.radioOutage
          || lab.air().chance(faults.uplinkLoss)) {
        continue;
      }
      // cflib scans with a null packet, which must not take the drone from its pilot.
      boolean isNull = (in.get(0) & 0xF3) == 0xF3;
      if (!isNull || sender.equals(pilots[drone])) {
        pilots[drone] = sender;
        lab.drone(drone).receiveDirectly(in);
      }
      if (isNull) {
        droneSocket.send(in.limit(1), sender);
      }
    }
    SocketAddress pilot = pilots[drone];
    while (pilot != null && lab.drone(drone).push(out)) {
      if (lab.air().chance(faults.radioCorruption)) {
        lab.air().mangle(out);
      }
      if (!faults.radioOutage && !lab.air().chance(faults.ackLoss)) {
        droneSocket.send(out, pilot);
      }
    }
  }

  private void serveMocap() throws IOException {
    NatNetServer server = lab.mocap();
    for (int i = 0; i < MAX_DATAGRAMS_PER_STEP; i++) {
      SocketAddress sender = mocapSocket.receive(in.clear());
      if (sender == null) {
        break;
      }
      if (server.subscribes(in.flip())) {
        subscribe(sender);
      }
      if (server.answer(in, out)) {
        mocapSocket.send(out, sender);
      }
    }
    while (server.nextFrame(out)) {
      for (int i = 0; i < MAX_CLIENTS; i++) {
        if (subscribedUntilS[i] > lab.timeS()) {
          mocapSocket.send(out.rewind(), clients[i]);
        }
      }
    }
  }

  /** A new client takes the place of the one that has been silent longest. */
  private void subscribe(SocketAddress client) {
    int place = 0;
    for (int i = 0; i < MAX_CLIENTS && !client.equals(clients[place]); i++) {
      if (client.equals(clients[i]) || subscribedUntilS[i] < subscribedUntilS[place]) {
        place = i;
      }
    }
    clients[place] = client;
    subscribedUntilS[place] = lab.timeS() + NatNetServer.SUBSCRIPTION_MS / 1000.0;
  }

  private static DatagramChannel bind(int port) throws IOException {
    DatagramChannel socket = DatagramChannel.open(StandardProtocolFamily.INET);
    try {
      socket
          .bind(new InetSocketAddress(InetAddress.getAllByName(HOST)[0], port))
          .configureBlocking(false);
      return socket;
    } catch (IOException | IllegalArgumentException e) {
      socket.close();
      throw new IOException("cannot listen on UDP port " + port + ": " + e.getMessage(), e);
    }
  }

  private static ByteBuffer direct() {
    return ByteBuffer.allocateDirect(NatNetWriter.MAX_BYTES).order(ByteOrder.LITTLE_ENDIAN);
  }
}
