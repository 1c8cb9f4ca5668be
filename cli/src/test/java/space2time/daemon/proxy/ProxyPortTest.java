package space2time.daemon.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProxyPortTest {
  private static final String LOOPBACK =
      ByteOrder.nativeOrder() == ByteOrder.LITTLE_ENDIAN ? "0100007F" : "7F000001";

  private final ScriptRig rig = new ScriptRig();
  private final List<String> log = new ArrayList<>();

  @TempDir Path directory;

  private ProxyPort open(SocketOwners owners) throws IOException {
    return new ProxyPort(
        0,
        owners,
        log::add,
        socket -> new VirtualDrone(rig.simulation.control(), true, 400, socket, log::add));
  }

  private static DatagramChannel connect(ProxyPort port) throws IOException {
    DatagramChannel socket = DatagramChannel.open().connect(port.socket().getLocalAddress());
    socket.configureBlocking(false);
    return socket;
  }

  private void send(ProxyPort port, DatagramChannel from, String hex, double thenS)
      throws IOException {
    from.write(ByteBuffer.wrap(HexFormat.of().parseHex(hex)));
    run(port, thenS, null);
  }

  private void run(ProxyPort port, double durationS, @Nullable List<String> sockets)
      throws IOException {
    for (long left = Math.round(50 * durationS); left > 0; left--) {
      port.doWork(Math.round(1e9 * rig.simulation.timeS()), sockets);
      rig.tick = rig.simulation.tick();
    }
  }

  @Test
  void oneScriptFliesASecondIsIgnoredAndAClosedSocketLands() throws IOException {
    assumeTrue(Files.isReadable(Path.of("/proc/net/udp")), "needs Linux");
    SocketOwners owners = SocketOwners.ofSystem(directory.resolve("control.sock"));
    try (ProxyPort port = open(owners);
        DatagramChannel second = connect(port)) {
      try (DatagramChannel first = connect(port)) {
        send(port, first, ScriptRig.takeOff(0.5, 1), 2);
        send(port, second, ScriptRig.goTo(-1, 0, 0.5, 1), 1);
        run(port, 0.5, owners.read());
        assertThat(rig.body.z()).isGreaterThan(0.4);
        assertThat(rig.body.x()).isCloseTo(0, within(0.05));
        assertThat(port.dropped()).isEqualTo(1);
        send(port, second, "ff", 0.02);
        assertThat(second.read(ByteBuffer.allocate(8))).as("a scan is answered").isEqualTo(1);
      }
      run(port, 0.02, owners.read());
      rig.assertLands();
    }
  }

  @Test
  void aUserWhoCannotUseTheControlSocketIsNotObeyed() throws IOException {
    Path control = Files.createFile(directory.resolve("control.sock"));
    Files.setPosixFilePermissions(control, PosixFilePermissions.fromString("rw-rw----"));
    try (ProxyPort port = open(new SocketOwners(directory, control, 1_000));
        DatagramChannel stranger = connect(port)) {
      Files.writeString(
          directory.resolve("udp"),
          " 7: %s:%04X 00000000:0000 07 00000000:00000000 00:00000000 00000000 54321 0 99 2 0 0%n"
              .formatted(LOOPBACK, stranger.socket().getLocalPort()));
      send(port, stranger, ScriptRig.takeOff(0.5, 1), 1.5);
      send(port, stranger, "9d03", 0.1);
      assertThat(rig.drone.wireThrust()).isZero();
      assertThat(rig.tick.failsafes()).isEmpty();
      assertThat(port.dropped()).isEqualTo(2);
      assertThat(log).singleElement().asString().contains("user 54321");
    }
  }

  @Test
  void everyDirectoryAboveTheControlSocketCounts() throws IOException {
    Path control = Files.createFile(directory.resolve("control.sock"));
    Files.setPosixFilePermissions(control, PosixFilePermissions.fromString("rw-rw-rw-"));
    Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwx------"));
    SocketOwners owners = new SocketOwners(directory, control, 1_000);
    assertThat(owners.mayControl(54_321)).isFalse();
    assertThat(owners.mayControl(1_000)).isTrue();
  }
}
