package space2time.daemon.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.agrona.CloseHelper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class ControlSocketTest {
  @TempDir Path directory;

  private Path path() {
    return directory.resolve("s");
  }

  private ControlSocket serveLengths() {
    ControlSocket socket = new ControlSocket(path());
    socket.serve(client -> line -> Integer.toString(line.strip().length()));
    return socket;
  }

  private LineChannel connect() throws IOException {
    return new LineChannel(SocketChannel.open(UnixDomainSocketAddress.of(path())));
  }

  private ServerSocketChannel listenThere() throws IOException {
    return ServerSocketChannel.open(StandardProtocolFamily.UNIX)
        .bind(UnixDomainSocketAddress.of(path()));
  }

  @Test
  void replacesAStaleSocketAdmitsOnlyOwnerAndGroupAndCleansUp() throws IOException {
    listenThere().close();
    try (ControlSocket socket = serveLengths();
        LineChannel client = connect()) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path())))
          .isEqualTo("rw-rw----");
      client.writeLine("x".repeat(3 * LineChannel.MAX_LINE_BYTES) + "\r\n\nabc");
      assertThat(client.readLine()).isEqualTo(LineChannel.MAX_LINE_BYTES + "\n");
      assertThat(client.readLine()).isEqualTo("3\n");
    }
    assertThat(path()).doesNotExist();
  }

  @Test
  void neverTakesThePlaceOfAFileOrOfAnotherProgram() throws IOException {
    Files.writeString(path(), "words");
    assertThatThrownBy(() -> new ControlSocket(path())).hasMessageContaining("not a socket");
    assertThat(path()).hasContent("words");
    Files.delete(path());
    try (ServerSocketChannel other = listenThere()) {
      assertThatThrownBy(() -> new ControlSocket(path())).hasMessageContaining("another program");
    }
  }

  @Test
  void forgottenConnectionsCannotKeepOutANewcomer() throws IOException {
    List<LineChannel> clients = new ArrayList<>();
    try (ControlSocket socket = serveLengths()) {
      for (int i = 0; i < 80; i++) {
        clients.add(connect());
        clients.get(i).writeLine("stop");
        assertThat(clients.get(i).readLine()).isEqualTo("4\n");
      }
      assertThat(clients.get(0).readLine()).isNull();
    } finally {
      CloseHelper.closeAll(clients);
    }
  }

  @Test
  void aClientExplainsAnAbsentOrSilentDaemon() throws IOException {
    assertThatThrownBy(() -> ControlClient.connect(List.of(path())))
        .hasMessageContaining("space2time run");
    try (ServerSocketChannel silent = listenThere();
        ControlClient client = ControlClient.connect(List.of(path()))) {
      assertThatThrownBy(() -> client.ask(Protocol.JSON.createObjectNode(), Duration.ZERO))
          .hasMessageContaining("no answer from the daemon");
    }
  }

  @Test
  void defaultPathsFollowSystemdButNotAnotherUnitsVariables() {
    Map<String, String> unit =
        Map.of("RUNTIME_DIRECTORY", "/run/space2time", "STATE_DIRECTORY", "/var/lib/space2time");
    DefaultPaths user = new DefaultPaths(Map.of("HOME", "/h", "STATE_DIRECTORY", "/var/lib/sshd"));
    assertThat(user.journals()).isEqualTo(Path.of("/h/.local/state/space2time/journals"));
    assertThat(user.socketsToTry()).containsExactly(user.socket(), new DefaultPaths(unit).socket());
    assertThat(user.journalsToList())
        .containsExactly(user.journals(), new DefaultPaths(unit).journals());
  }
}
