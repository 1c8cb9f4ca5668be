package space2time.sim;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import space2time.flight.Failsafe;

/** What a {@link Soak} measured, shortest flight first, and the verdict on it. */
public record SoakReport(List<Flown> flights, List<Replayed> replays) {
  /** Over ten hours, a leak of two bytes a tick would exceed this. */
  private static final double HEAP_SLACK_MB = 2;

  /** The JIT and the journal's memory map come and go within this. */
  private static final double RESIDENT_SLACK_MB = 25;

  /** Quadratic time would make it ten. */
  private static final double MAX_SLOWDOWN = 2;

  /** The live heap after a collection, and the whole process; NaN where Linux does not say. */
  public record Memory(double heapMb, double residentMb) {
    static Memory now() {
      // The serial collector leaves some dead objects in place, but for every fourth time.
      double heapMb = Double.POSITIVE_INFINITY;
      for (int i = 0; i < 4; i++) {
        System.gc();
        heapMb = Math.min(heapMb, liveHeap());
      }
      return new Memory(heapMb, resident());
    }

    private static double liveHeap() {
      return ManagementFactory.getMemoryPoolMXBeans().stream()
          .filter(pool -> pool.getType() == MemoryType.HEAP)
          .mapToDouble(pool -> pool.getCollectionUsage().getUsed() / 1e6)
          .sum();
    }

    private static double resident() {
      try {
        return Files.readAllLines(Path.of("/proc/self/status")).stream()
            .filter(line -> line.startsWith("VmRSS:"))
            .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1e6)
            .findFirst()
            .orElse(Double.NaN);
      } catch (IOException e) {
        return Double.NaN;
      }
    }

    Memory max(Memory other) {
      return new Memory(Math.max(heapMb, other.heapMb), Math.max(residentMb, other.residentMb));
    }

    private boolean exceeds(Memory earlier) {
      return heapMb > earlier.heapMb + HEAP_SLACK_MB
          || residentMb > earlier.residentMb + RESIDENT_SLACK_MB;
    }
  }

  /**
   * One flight.
   *
   * @param durationS the time under the filter
   * @param stampWraps how often the firmware's 24-bit clock wrapped in that time
   * @param memory the most that was in use at any sample
   */
  public record Flown(
      double durationS,
      long ticks,
      long stampWraps,
      double minClearanceM,
      List<Failsafe> failsafes,
      Memory memory) {}

  /** One journal's replay, with the memory in use at its last tick. */
  public record Replayed(
      long ticks, long mismatches, boolean truncated, double cpuS, Memory memory) {
    public double tickUs() {
      return 1e6 * cpuS / (double) ticks;
    }
  }

  /** What went wrong. Growth is judged from the second flight to the third, with the JIT warm. */
  public List<String> failures() {
    List<String> failures = new ArrayList<>();
    for (int i = 0; i < flights.size(); i++) {
      Flown flight = flights.get(i);
      Replayed replay = replays.get(i);
      String name = "flight " + (i + 1);
      if (!flight.failsafes().isEmpty()) {
        failures.add(name + " met a failsafe, " + flight.failsafes().get(0).explain());
      }
      if (flight.minClearanceM() <= 0) {
        failures.add(name + " collided");
      }
      if (replay.mismatches() > 0 || replay.truncated() || replay.ticks() != flight.ticks()) {
        failures.add(name + " does not replay exactly");
      }
    }
    if (flights.stream().allMatch(flight -> flight.stampWraps() == 0)) {
      failures.add("no flight crossed the wrap of the firmware's clock");
    }
    if (flights.get(2).memory().exceeds(flights.get(1).memory())) {
      failures.add("memory grows in flight");
    }
    if (replays.get(2).memory().exceeds(replays.get(1).memory())) {
      failures.add("replay's memory grows with the journal");
    }
    if (replays.get(2).tickUs() > MAX_SLOWDOWN * replays.get(1).tickUs()) {
      failures.add("replay's time grows faster than the journal");
    }
    return failures;
  }

  public ObjectNode toJson() {
    ObjectNode result = JsonNodeFactory.instance.objectNode();
    for (int i = 0; i < flights.size(); i++) {
      Flown flight = flights.get(i);
      Replayed replay = replays.get(i);
      ObjectNode json = result.withArray("flights").addObject();
      json.put("duration_s", flight.durationS()).put("ticks", flight.ticks());
      json.put("stamp_wraps", flight.stampWraps()).put("min_clearance_m", flight.minClearanceM());
      json.put("heap_mb", flight.memory().heapMb())
          .put("resident_mb", flight.memory().residentMb());
      json.put("mismatches", replay.mismatches()).put("replay_s", replay.cpuS());
      json.put("replay_heap_mb", replay.memory().heapMb());
      json.put("replay_resident_mb", replay.memory().residentMb());
    }
    failures().forEach(result.put("passed", failures().isEmpty()).putArray("failures")::add);
    return result;
  }

  public String toText() {
    StringBuilder text = new StringBuilder();
    text.append("             in flight                                    replay\n");
    text.append(
        "  hours      ticks  wraps  clearance    heap  resident    us/tick    heap  resident\n");
    for (int i = 0; i < flights.size(); i++) {
      Flown flight = flights.get(i);
      Replayed replay = replays.get(i);
      text.append(
          String.format(
              Locale.ROOT,
              "%7.2f %10d %6d %8.2f m %4.1f MB %6.0f MB %10.1f %4.1f MB %6.0f MB%n",
              flight.durationS() / 3600,
              flight.ticks(),
              flight.stampWraps(),
              flight.minClearanceM(),
              flight.memory().heapMb(),
              flight.memory().residentMb(),
              replay.tickUs(),
              replay.memory().heapMb(),
              replay.memory().residentMb()));
    }
    return text
        + (failures().isEmpty() ? "Passed." : "Failed: " + String.join("; ", failures()) + ".");
  }
}
