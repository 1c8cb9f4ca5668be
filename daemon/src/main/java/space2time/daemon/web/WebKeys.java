package space2time.daemon.web;

import java.util.List;
import space2time.filter.config.Key;

/** The {@code [web]} table. */
public final class WebKeys {
  static final Key<String> ADDRESS =
      Key.text(
          "web.address",
          "127.0.0.1",
          "The address of the live page and the metrics. Whoever can reach it can watch.");
  static final Key<Integer> PORT =
      Key.integer("web.port", 8642, 0, 65535, "Its port. If 0 or taken, a free one is used.");
  static final Key<String> HOST_NAME =
      Key.text(
          "web.host_name",
          "",
          "A name by which browsers may ask for the page, besides localhost and its address.");

  /** Every key of the table. */
  public static final List<Key<?>> ALL = List.of(ADDRESS, PORT, HOST_NAME);

  private WebKeys() {}
}
