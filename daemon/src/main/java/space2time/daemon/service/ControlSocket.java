package space2time.daemon.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Comparator;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import space2time.filter.config.BadInputException;

/**
 * The Unix socket on which the daemon answers a line with a line. Only its owner and group may
 * connect. Each client has a thread of its own, so a stuck one holds up nobody else.
 */
final class ControlSocket implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ControlSocket.class);
  private static final int MAX_CLIENTS = 64;
  private static final int MAX_PATH_BYTES = 104;
  private static final int FILE_TYPE_MASK = 0xF000;
  private static final int FILE_TYPE_SOCKET = 0xC000;
  private static final long RETRY_PAUSE_NS = 100_000_000;

  private final Path path;
  private final DaemonLock lock;
  private final Set<LineChannel> clients = ConcurrentHashMap.newKeySet();

  private @Nullable ServerSocketChannel server;

  /** Claims the path, unless another daemon has it. The socket appears with {@link #serve}. */
  ControlSocket(Path path) {
    this.path = path;
    if (path.toString().getBytes(UTF_8).length > MAX_PATH_BYTES) {
      throw new BadInputException(
          path + ": a socket's path can have " + MAX_PATH_BYTES + " bytes. Give a shorter one.");
    }
    lock = new DaemonLock(Path.of(path + ".lock"), "the socket " + path, "--socket");
    try {
      refuseUnlessStale(path);
    } catch (IOException e) {
      lock.close();
      throw cannotListen(e);
    }
  }

  Path path() {
    return path;
  }

  private BadInputException cannotListen(IOException e) {
    return new BadInputException(
        "cannot listen on " + path + " (" + e.getMessage() + "). Give --socket another path.");
  }

  private static void refuseUnlessStale(Path path) throws IOException {
    if (!Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
      return;
    }
    int mode = (Integer) Files.getAttribute(path, "unix:mode", LinkOption.NOFOLLOW_LINKS);
    if ((mode & FILE_TYPE_MASK) != FILE_TYPE_SOCKET) {
      throw new IOException("it exists and is not a socket");
    }
    try {
      SocketChannel.open(UnixDomainSocketAddress.of(path)).close();
    } catch (IOException e) {
      LOG.info("Replacing the stale socket {}", path);
      return;
    }
    throw new IOException("another program listens there");
  }

  /** Binds under another name, so that nobody gets in before the permissions are set. */
  private static ServerSocketChannel bind(Path path) throws IOException {
    Path unguarded = Path.of(path + "~");
    refuseUnlessStale(unguarded);
    Files.deleteIfExists(unguarded);
    ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
    try {
      server.bind(UnixDomainSocketAddress.of(unguarded), MAX_CLIENTS);
      Files.setPosixFilePermissions(unguarded, PosixFilePermissions.fromString("rw-rw----"));
      server.configureBlocking(false);
      for (SocketChannel early = server.accept(); early != null; early = server.accept()) {
        early.close();
      }
      server.configureBlocking(true);
      Files.move(unguarded, path, StandardCopyOption.ATOMIC_MOVE);
      return server;
    } catch (IOException e) {
      server.close();
      throw e;
    }
  }

  /** Starts to answer. {@code sessions} makes the function that answers one client's lines. */
  void serve(Function<LineChannel, UnaryOperator<String>> sessions) {
    try {
      ServerSocketChannel bound = bind(path);
      server = bound;
      startThread("control-socket", () -> acceptClients(bound, sessions));
    } catch (IOException e) {
      throw cannotListen(e);
    }
  }

  private void acceptClients(
      ServerSocketChannel bound, Function<LineChannel, UnaryOperator<String>> sessions) {
    while (true) {
      try {
        LineChannel client = new LineChannel(bound.accept());
        if (clients.size() >= MAX_CLIENTS) {
          // The newcomer may be bringing an emergency stop, so the most silent client gives way.
          clients.stream().min(Comparator.comparing(LineChannel::heardAtNs)).ifPresent(this::drop);
        }
        clients.add(client);
        startThread("control-client", () -> converse(client, sessions.apply(client)));
      } catch (ClosedChannelException e) {
        return;
      } catch (IOException e) {
        LOG.warn("Cannot accept a client on {}: {}", path, e.getMessage());
        LockSupport.parkNanos(RETRY_PAUSE_NS);
      }
    }
  }

  private void converse(LineChannel client, UnaryOperator<String> session) {
    try {
      for (String line = client.readLine(); line != null; line = client.readLine()) {
        if (!line.isBlank()) {
          client.writeLine(session.apply(line));
        }
      }
    } catch (IOException e) {
      LOG.debug("A client has gone: {}", e.toString());
    } finally {
      drop(client);
    }
  }

  private void drop(LineChannel client) {
    clients.remove(client);
    CloseHelper.quietClose(client);
  }

  private static void startThread(String name, Runnable body) {
    Thread thread = new Thread(body, name);
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() {
    try (lock) {
      if (server != null) {
        server.close();
        clients.forEach(this::drop);
        Files.deleteIfExists(path);
      }
    } catch (IOException e) {
      LOG.warn("Cannot remove the socket {}: {}", path, e.getMessage());
    }
  }
}
