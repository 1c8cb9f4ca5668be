package space2time.drivers.io;

import java.net.InetSocketAddress;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A network address of the form {@code scheme://host[:port][?query]}.
 *
 * @param scheme in lower case
 * @param port 0 when the address names none
 * @param query empty when the address has none
 */
public record Endpoint(String scheme, String host, int port, String query) {
  private static final Pattern FORM =
      Pattern.compile("([A-Za-z+]+)://([A-Za-z0-9._-]+)(?::([0-9]{1,9}))?/?(?:\\?(.*))?");

  /** Parses an address; {@code example} is shown when it is malformed. */
  public static Endpoint parse(String uri, String example) {
    Matcher match = FORM.matcher(uri.strip());
    if (!match.matches()) {
      throw new IllegalArgumentException(
          "'%s' is not an address; write it like %s".formatted(uri, example));
    }
    int port = match.group(3) == null ? 0 : Integer.parseInt(match.group(3));
    if (match.group(3) != null && (port < 1 || port > 65_535)) {
      throw new IllegalArgumentException(
          "'%s': the port must be between 1 and 65535".formatted(uri));
    }
    String query = match.group(4) == null ? "" : match.group(4);
    return new Endpoint(match.group(1).toLowerCase(Locale.ROOT), match.group(2), port, query);
  }

  /** The host and port, not yet looked up, so that a name server that is down is no error. */
  public InetSocketAddress address(int defaultPort) {
    return InetSocketAddress.createUnresolved(host, port == 0 ? defaultPort : port);
  }
}
