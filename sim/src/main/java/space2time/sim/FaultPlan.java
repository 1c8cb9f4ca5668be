package space2time.sim;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import space2time.drivers.emulator.Airframe;
import space2time.drivers.emulator.Faults;
import space2time.drivers.emulator.Firmware;
import space2time.filter.scenario.WindShape;
import space2time.sim.EmulatedLab.Equipment;

/**
 * All that a seed decides about a {@link FaultFlight}. The ranges here are the stated limits.
 *
 * @param wind takes over from the canyon wind at the hand-over to the filter
 * @param hostile whether an external controller aims at walls, in place of the mission
 * @param linkShare how bad the links are throughout, from 0 to 1 of the limits
 * @param onsetS from the start of take-off or, if the fault needs a cruise, from the hand-over
 */
record FaultPlan(
    Fault fault,
    Equipment equipment,
    WindShape wind,
    boolean hostile,
    double linkShare,
    double onsetS,
    double durationS) {
  /** How long the pilot has the drone. */
  static final double CRUISE_S = 10;

  /** Of mass, drag and inertia. */
  private static final double MODEL_ERROR = 0.2;

  /** Of the attitude loop's speed and gain. */
  private static final double LOOP_ERROR = 0.3;

  /** At 3.1 V the motors cannot give a heavier drone the lift that a room's network counts on. */
  private static final double HEAVIEST_ON_LOW_BATTERY = 0.05;

  private static final double LEAST_LAG_S = 0.02;
  private static final double LONGEST_LAG_S = 0.05;
  private static final double LONGEST_ROOM_LAG_S = 0.08;

  /** Take-off, cruise and landing last about this long together. */
  private static final double FLIGHT_S = 17;

  private static final List<WindShape> WINDS =
      List.of(
          WindShape.CANYON, WindShape.MIRRORED, WindShape.STEADY, WindShape.WAVES, WindShape.GUSTS);

  /**
   * Seeds take the faults in turn, so that any run of them covers all. A room has no plane to be
   * blown off.
   */
  static FaultPlan draw(long seed, boolean room) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Fault> faults =
        Arrays.stream(Fault.values()).filter(each -> !room || each != Fault.CROSSWIND).toList();
    Fault fault = faults.get(Math.floorMod(seed, faults.size()));
    Airframe airframe =
        (random.nextInt(4) == 0 ? Airframe.BRUSHLESS : Airframe.BRUSHED)
            .scaled(
                1
                    + random.nextDouble(
                        -MODEL_ERROR,
                        room && fault == Fault.LOW_BATTERY ? HEAVIEST_ON_LOW_BATTERY : MODEL_ERROR),
                1 + random.nextDouble(-MODEL_ERROR, MODEL_ERROR))
            .retuned(
                1 + random.nextDouble(-LOOP_ERROR, LOOP_ERROR),
                1 + random.nextDouble(-LOOP_ERROR, LOOP_ERROR));
    airframe =
        airframe.withInertiaAndLag(
            airframe.inertiaKgM2() * (1 + random.nextDouble(-MODEL_ERROR, MODEL_ERROR)),
            random.nextDouble(LEAST_LAG_S, room ? LONGEST_ROOM_LAG_S : LONGEST_LAG_S));
    Firmware firmware = Firmware.values()[random.nextInt(Firmware.values().length)];
    return new FaultPlan(
        fault,
        new Equipment(airframe, firmware, Equipment.STOCK.mocapHz()),
        WINDS.get(random.nextInt(WINDS.size())),
        random.nextBoolean() || fault.needsController(),
        random.nextDouble(),
        random.nextDouble(fault.needsCruise() ? CRUISE_S / 2 : FLIGHT_S),
        fault.shortestS + random.nextDouble() * (fault.longestS - fault.shortestS));
  }

  /** Makes both links lose, delay and reorder packets. */
  void degrade(Faults links) {
    links.mocapLoss = 0.1 * linkShare;
    links.mocapDelayS = 0.02 * linkShare;
    links.mocapJitterS = 0.015 * linkShare;
    links.uplinkLoss = 0.15 * linkShare;
    links.ackLoss = 0.15 * linkShare;
    links.radioDelayS = 0.005 * linkShare;
  }
}
