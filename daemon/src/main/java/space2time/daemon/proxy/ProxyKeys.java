package space2time.daemon.proxy;

import java.util.List;
import space2time.filter.config.Key;

/** The {@code [proxy]} table. */
public final class ProxyKeys {
  /** Whether the daemon serves the proxy. */
  public static final Key<Boolean> ENABLED =
      Key.flag(
          "proxy.enabled",
          false,
          "Whether `run` serves each drone to cflib scripts, on loopback. `fly` always does.");

  /** Where the first drone is served. */
  public static final Key<Integer> PORT =
      Key.integer(
          "proxy.port",
          19_870,
          0,
          65_500,
          "The first drone's UDP port; the others follow. 0 takes free ones, as `fly` does unless this key is set.");

  /** Every key of the table. */
  public static final List<Key<?>> ALL = List.of(ENABLED, PORT);

  private ProxyKeys() {}
}
