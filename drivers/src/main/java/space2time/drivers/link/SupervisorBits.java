package space2time.drivers.link;

import java.util.ArrayList;
import java.util.List;

/** Masks for the firmware's {@code supervisor.info}. */
public final class SupervisorBits {
  public static final int CAN_ARM = 1;
  public static final int ARMED = 1 << 1;
  public static final int AUTO_ARM = 1 << 2;
  public static final int CAN_FLY = 1 << 3;
  public static final int FLYING = 1 << 4;
  public static final int TUMBLED = 1 << 5;
  public static final int LOCKED = 1 << 6;
  public static final int CRASHED = 1 << 7;

  /** Reported for firmware before 2023.06, which has no such variable and needs no arming. */
  static final int WITHOUT_SUPERVISOR = CAN_ARM | ARMED | AUTO_ARM | CAN_FLY;

  private static final List<String> NAMES =
      List.of("can-arm", "armed", "auto-arm", "can-fly", "flying", "tumbled", "locked", "crashed");

  private SupervisorBits() {}

  /** The names of the bits that are set, such as {@code "armed can-fly"}. */
  public static String describe(int bits) {
    List<String> set = new ArrayList<>();
    for (int bit = 0; bit < NAMES.size(); bit++) {
      if ((bits & (1 << bit)) != 0) {
        set.add(NAMES.get(bit));
      }
    }
    return set.isEmpty() ? "not-ready" : String.join(" ", set);
  }
}
