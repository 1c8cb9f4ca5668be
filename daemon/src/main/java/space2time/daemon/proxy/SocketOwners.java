package space2time.daemon.proxy;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Scanner;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Finds out who has sent a datagram over loopback, from Linux's tables of sockets, and whether that
 * user could use the control socket. UDP itself says nothing of its sender.
 */
final class SocketOwners {
  private static final int LOCAL_ADDRESS = 1;
  private static final int UID = 7;
  private static final int INODE = 9;
  private static final int SEARCH = 1;
  private static final int WRITE = 2;
  private static final int MAX_CACHED_USERS = 256;
  private static final Pattern SPACE = Pattern.compile(" +");

  /** An open socket. Its inode tells it from a later one on the same port. */
  record Owner(int uid, long inode) {}

  private final List<Path> tables;
  private final Path controlSocket;
  private final int ownUid;
  private final Map<Integer, Set<Integer>> groupsByUid = new HashMap<>();

  /** Reads {@code udp} and {@code udp6} in a directory such as {@code /proc/net}. */
  SocketOwners(Path directory, Path controlSocket, int ownUid) {
    tables = List.of(directory.resolve("udp"), directory.resolve("udp6"));
    this.controlSocket = controlSocket.toAbsolutePath();
    this.ownUid = ownUid;
  }

  /** For this process on this machine. */
  static SocketOwners ofSystem(Path controlSocket) throws IOException {
    Path net = Path.of("/proc/net");
    if (!Files.isReadable(net.resolve("udp"))) {
      throw new IOException(
          "the cflib proxy cannot read /proc/net/udp, which tells it who sends a packet");
    }
    return new SocketOwners(
        net, controlSocket, (Integer) Files.getAttribute(Path.of("/proc/self"), "unix:uid"));
  }

  /** Every open UDP socket's line, for {@link #find}. */
  List<String> read() throws IOException {
    List<String> lines = new ArrayList<>();
    for (Path table : tables) {
      if (Files.exists(table)) {
        lines.addAll(Files.readAllLines(table, StandardCharsets.US_ASCII));
      }
    }
    return lines;
  }

  /** The sockets that could have sent from an IPv4 address; none if it has been closed. */
  static List<Owner> find(List<String> lines, InetSocketAddress sender) {
    String port = ":%04X ".formatted(sender.getPort());
    // The kernel prints each four bytes of an address as a number in the machine's byte order.
    String host = word(sender.getAddress().getAddress());
    String mapped = "0".repeat(16) + word(new byte[] {0, 0, -1, -1}) + host;
    List<Owner> owners = new ArrayList<>();
    for (String line : lines) {
      String[] fields = line.contains(port) ? SPACE.split(line.strip(), -1) : new String[0];
      if (fields.length > INODE && (fields[LOCAL_ADDRESS] + " ").endsWith(port)) {
        String bound = fields[LOCAL_ADDRESS].substring(0, fields[LOCAL_ADDRESS].indexOf(':'));
        if (bound.equals(host) || bound.equals(mapped) || bound.matches("0+")) {
          owners.add(
              new Owner(Integer.parseUnsignedInt(fields[UID]), Long.parseLong(fields[INODE])));
        }
      }
    }
    return owners;
  }

  /** Whether a user may write to the control socket, through all the directories above it. */
  boolean mayControl(int uid) {
    if (uid == ownUid || uid == 0) {
      return true;
    }
    try {
      Path socket = controlSocket.toRealPath();
      boolean allowed = may(uid, socket, WRITE);
      for (Path above = socket.getParent(); allowed && above != null; above = above.getParent()) {
        allowed = may(uid, above, SEARCH);
      }
      return allowed;
    } catch (IOException e) {
      return false;
    }
  }

  private boolean may(int uid, Path path, int right) throws IOException {
    int mode = (Integer) Files.getAttribute(path, "unix:mode");
    boolean owns = Files.getAttribute(path, "unix:uid").equals(uid);
    boolean inGroup = groups(uid).contains((Integer) Files.getAttribute(path, "unix:gid"));
    return ((mode >> (owns ? 6 : inGroup ? 3 : 0)) & right) != 0;
  }

  /** {@code id} asks the system's name service, which may know more than {@code /etc/group}. */
  private Set<Integer> groups(int uid) throws IOException {
    Set<Integer> groups = groupsByUid.get(uid);
    if (groups == null) {
      Process id =
          new ProcessBuilder("id", "-G", Integer.toUnsignedString(uid))
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      try (Scanner words = new Scanner(id.getInputStream(), StandardCharsets.US_ASCII)) {
        groups =
            words
                .tokens()
                .filter(word -> word.matches("\\d{1,9}"))
                .map(Integer::valueOf)
                .collect(Collectors.toSet());
      }
      if (groupsByUid.size() < MAX_CACHED_USERS) {
        groupsByUid.put(uid, groups);
      }
    }
    return groups;
  }

  private static String word(byte[] bytes) {
    return "%08X".formatted(ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder()).getInt());
  }
}
