package space2time.drivers.mocap;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Collectors;
import space2time.drivers.io.Deadline;

/**
 * Finds the drone among the bodies, and remembers which others were seen. It allocates only when
 * the bodies change. One thread owns it; any may call the methods that return text.
 */
final class BodyChoice {
  private static final int MAX_REMEMBERED = 256;
  private static final int MAX_LISTED = 32;
  private static final long FORGET_NS = 2_000_000_000;

  /** VRPN reports one body at a time, so it takes a while to know that there is only one. */
  private static final long CENSUS_NS = 100_000_000;

  private final String configured;
  private final long[] seenNs = new long[MAX_REMEMBERED];
  private final Deadline census = new Deadline();
  private volatile int[] seenIds = {};
  private volatile Map<Integer, String> names = Map.of();
  private volatile String wanted;
  private boolean resolved;
  private int id;

  BodyChoice(String body) {
    configured = body.strip();
    wanted = configured;
    resolve();
  }

  /** The drone's index in the frame, or -1. */
  int find(MocapFrame frame, long nowNs) {
    if (seenIds.length == 0) {
      census.set(nowNs, CENSUS_NS);
    }
    for (int body = 0; body < frame.bodies; body++) {
      remember(frame.ids[body], nowNs);
    }
    if (wanted.isEmpty() && seenIds.length == 1 && census.hasPassed(nowNs)) {
      // From here on, a second body does not take the drone away.
      wanted = names.getOrDefault(seenIds[0], String.valueOf(seenIds[0]));
      resolve();
    }
    return resolved ? frame.indexOf(id) : -1;
  }

  /** Takes the server's current names. */
  @SuppressWarnings("ReferenceEquality") // A source replaces the map when names change.
  void name(Map<Integer, String> current) {
    if (current != names) {
      names = current;
      resolve();
    }
  }

  /** Forgets a body that has left the frames, and the choice of it if that was not configured. */
  void expire(long nowNs) {
    int[] ids = seenIds;
    for (int i = 0; i < ids.length; i++) {
      if (nowNs - seenNs[i] > FORGET_NS) {
        int last = ids.length - 1;
        int[] rest = Arrays.copyOf(ids, last);
        if (i < last) {
          rest[i] = ids[last];
          seenNs[i] = seenNs[last];
        }
        seenIds = rest;
        if (!resolved || ids[i] == id) {
          wanted = configured;
          resolve();
        }
        return;
      }
    }
  }

  /** The name or id that is looked for; empty while there is no only body. */
  String wanted() {
    return wanted;
  }

  /** The bodies that the server has named or sent, for a person to choose from. */
  String listing() {
    Map<Integer, String> known = names;
    TreeSet<Integer> sent =
        Arrays.stream(seenIds).boxed().collect(Collectors.toCollection(TreeSet::new));
    TreeSet<Integer> all = new TreeSet<>(known.keySet());
    all.addAll(sent);
    String listed =
        all.stream()
            .limit(MAX_LISTED)
            .map(
                each -> {
                  String detail = "id " + each + (sent.contains(each) ? "" : ", not in the frames");
                  return known.containsKey(each)
                      ? "'" + known.get(each) + "' (" + detail + ")"
                      : detail;
                })
            .collect(Collectors.joining(", "));
    return all.isEmpty() ? "none" : listed + (all.size() > MAX_LISTED ? ", and more" : "");
  }

  private void remember(int seenId, long nowNs) {
    int[] ids = seenIds;
    int at = 0;
    while (at < ids.length && ids[at] != seenId) {
      at++;
    }
    if (at < MAX_REMEMBERED) {
      seenNs[at] = nowNs;
      if (at == ids.length) {
        int[] more = Arrays.copyOf(ids, at + 1);
        more[at] = seenId;
        seenIds = more;
      }
    }
  }

  /** A name goes before an id, and a name that two bodies share chooses neither. */
  private void resolve() {
    List<Integer> named =
        names.entrySet().stream()
            .filter(entry -> !wanted.isEmpty() && entry.getValue().strip().equals(wanted.strip()))
            .map(Map.Entry::getKey)
            .toList();
    resolved = named.size() == 1 || (named.isEmpty() && wanted.matches("-?[0-9]{1,9}"));
    if (resolved) {
      id = named.isEmpty() ? Integer.parseInt(wanted) : named.get(0);
    }
  }
}
