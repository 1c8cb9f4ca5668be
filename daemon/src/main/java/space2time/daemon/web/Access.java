package space2time.daemon.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetSocketAddress;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;

/** Who may watch, and who may command. Immutable. */
final class Access {
  private final String token = randomHex();
  private final String run = randomHex();
  private final List<String> hostNames;

  Access(String address, String hostName) {
    hostNames = List.of("localhost", "127.0.0.1", "[::1]", address, hostName);
  }

  String token() {
    return token;
  }

  /** No secret: it tells an open page that the daemon has restarted. */
  String run() {
    return run;
  }

  /**
   * Whether the request names this server. A foreign site whose name resolves to this computer does
   * not. Any port will do, so that a tunnel works.
   */
  boolean knowsHost(Request request) {
    String host = request.getHttpURI().getHost();
    if (host == null || host.isEmpty() || !request.getHeaders().contains(HttpHeader.HOST)) {
      return false;
    }
    return hostNames.stream().anyMatch(host::equalsIgnoreCase)
        || (request.getConnectionMetaData().getLocalSocketAddress() instanceof InetSocketAddress at
            && host.equals(at.getAddress().getHostAddress()));
  }

  /** Whether the request comes from this server's own page, or from no page at all. */
  static boolean sameOrigin(Request request) {
    String origin = request.getHeaders().get(HttpHeader.ORIGIN);
    return origin == null
        || origin.equalsIgnoreCase("http://" + request.getHeaders().get(HttpHeader.HOST));
  }

  boolean hasToken(Request request) {
    String given = request.getHeaders().get(HttpHeader.AUTHORIZATION);
    return given != null
        && MessageDigest.isEqual(("Bearer " + token).getBytes(UTF_8), given.getBytes(UTF_8));
  }

  private static String randomHex() {
    byte[] bytes = new byte[16];
    new SecureRandom().nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }
}
