package space2time.drivers.emulator;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.management.ManagementFactory;
import java.util.List;
import org.junit.jupiter.api.Test;
import space2time.drivers.link.LinkSettings;

/** The emulated vehicle against closed forms. */
class PhysicsTest {
  private static final double G = 9.81;

  @Test
  void aFallFollowsLinearDragAndEndsOnTheSurface() {
    Wire wire = new Wire();
    wire.body.place(0, 0, 6, 0);
    wire.lab.surface((x, y, z) -> 1);
    wire.run(1);
    double c = 0.15;
    assertEquals(-G / c * (1 - Math.exp(-c)), wire.body.vz(), 0.002);
    assertEquals(6 - G / c * (1 - (1 - Math.exp(-c)) / c), wire.body.z(), 0.002);
    assertFalse(wire.body.isOnGround());
    wire.run(1);
    assertEquals(1, wire.body.z());
    assertEquals(9.4, wire.body.hardestImpactMps(), 0.1);
    assertEquals(1, wire.read("acc.z"), 0.015);
  }

  @Test
  void windAcceleratesALevelDroneAndTheAccelerometerFeelsIt() {
    Wire wire = new Wire().hover();
    double startMps = wire.body.vx();
    wire.lab.wind((timeS, x, y, z, wind) -> wind[0] = 3);
    wire.stream(Wire.rpyt(0, 0, 0, wire.drone.hoverThrust()), 0.2);
    assertEquals(3 / 0.3 * (1 - Math.exp(-0.3 * 0.2)), wire.body.vx() - startMps, 0.02);
    assertEquals(3 / G, wire.read("acc.x"), 0.07);
  }

  @Test
  void windDoesNotMoveAParkedDrone() {
    Wire wire = new Wire();
    wire.lab.wind((timeS, x, y, z, wind) -> wind[0] = 2);
    wire.run(2);
    assertEquals(0, wire.body.x());
    assertEquals(0, wire.read("acc.x"), 0.015);
  }

  @Test
  void thrustLagsItsCommand() {
    Wire wire = new Wire();
    wire.ask(Wire.rpyt(0, 0, 0, 0));
    wire.ask(Wire.rpyt(0, 0, 0, 20_000));
    wire.run(0.03);
    double earlyN = wire.body.thrustN();
    wire.run(0.3);
    assertEquals(1 - Math.exp(-1), earlyN / wire.body.thrustN(), 0.02);
  }

  /** The figures are those derived from each release's source. */
  @Test
  void hoverThrustDependsOnFirmwareAndAirframe() {
    record Case(Airframe airframe, Firmware firmware, int hover) {}
    for (Case c :
        List.of(
            new Case(Airframe.BRUSHED, Firmware.V2025_02, 31_700),
            new Case(Airframe.BRUSHED, Firmware.V2025_09, 41_400),
            new Case(Airframe.BRUSHED, Firmware.V2026_08, 38_800),
            new Case(Airframe.BRUSHLESS, Firmware.V2026_08, 31_600))) {
      Wire wire = new Wire(c.airframe(), c.firmware());
      wire.ask("dc0101");
      wire.stream(Wire.rpyt(0, 0, 0, 0), 0.2);
      wire.stream(Wire.rpyt(0, 0, 0, 0.98 * c.hover()), 1);
      assertTrue(wire.body.isOnGround(), c.toString());
      wire.stream(Wire.rpyt(0, 0, 0, 1.02 * c.hover()), 1);
      assertFalse(wire.body.isOnGround(), c.toString());
    }
  }

  @Test
  void theBatterySagsDrainsAndAtLastCannotCarryTheDrone() {
    Rig rig = new Rig().prepare();
    assertEquals(4.2, rig.batteryV, 0.01);
    rig.faults.batteryLifeS = 40;
    rig.takeOff();
    assertEquals(4.2 - 0.08 - 0.64, rig.batteryV, 0.05);
    rig.await(40, () -> rig.batteryV < 3);
    assertFalse(rig.body.isOnGround());
    rig.await(30, rig.body::isOnGround);
  }

  @Test
  void aSeedFixesTheFlight() {
    assertEquals(trace(5), trace(5));
    assertNotEquals(trace(5), trace(6));
  }

  @Test
  void neitherEmulatorNorLinkAllocatesInFlight() {
    Rig rig = new Rig().takeOff();
    MocapRig mocap = new MocapRig(rig.lab);
    rig.faults.ackLoss = 0.05;
    rig.faults.mocapJitterS = 0.02;
    com.sun.management.ThreadMXBean threads =
        (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long allocated = 0;
    // The first round loads the classes.
    for (int round = 0; round < 2; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int ms = 0; ms < 5_000; ms++) {
        rig.run(0.001);
        mocap.client.doWork(rig.clock.nanoTime());
      }
      allocated = threads.getCurrentThreadAllocatedBytes() - before;
    }
    assertEquals(0, allocated);
    assertTrue(mocap.poses > 500);
  }

  private static List<Double> trace(long seed) {
    Rig rig = new Rig(seed, Airframe.BRUSHED, Firmware.V2026_08, LinkSettings.DEFAULT);
    rig.faults.uplinkLoss = 0.2;
    rig.takeOff();
    return List.of(rig.body.x(), rig.body.z(), rig.imu[0], rig.imu[4]);
  }
}
