package space2time.drivers.emulator;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.agrona.concurrent.CachedNanoClock;
import org.junit.jupiter.api.Test;
import space2time.drivers.link.LinkListener;
import space2time.drivers.link.LinkSettings;
import space2time.drivers.link.LinkState;
import space2time.drivers.link.Links;
import space2time.drivers.mocap.Axes;
import space2time.drivers.mocap.MocapClient;
import space2time.drivers.mocap.MocapListener;
import space2time.drivers.mocap.MocapSettings;
import space2time.drivers.mocap.MocapState;
import space2time.drivers.mocap.TrackedBody;
import space2time.drivers.radio.LibUsbDongle;

/** Several drones behind the real drivers: one mocap stream, shared dongles, each other's wash. */
class SwarmTest {
  private static final LinkSettings SETTINGS = new LinkSettings(20, 50, null, false);

  /** Drones 1 m apart along x, which hover at 1 m on their true state once {@code flying}. */
  private static final class Lab {
    final CachedNanoClock clock = new CachedNanoClock();
    final Emulator emulator = new Emulator(3, Airframe.BRUSHED, Firmware.V2026_08, 100, clock);
    final Links links;
    final MocapClient mocap;
    final List<TrackedBody> bodies = new ArrayList<>();
    final double[] seenX;
    final long[] worstDelayMs;
    final long[] imuSamples;
    boolean flying;
    long nowMs;

    Lab(int drones) {
      seenX = new double[drones];
      worstDelayMs = new long[drones];
      imuSamples = new long[drones];
      for (int i = 1; i < drones; i++) {
        emulator.addDrone(Airframe.BRUSHED, i == 2 ? Firmware.V2025_02 : Firmware.V2026_08);
        emulator.body(i).place(i, 0, 0, 0.7 * i);
      }
      links =
          Links.open(
              IntStream.range(0, drones).mapToObj(i -> emulator.radioUri(i).toString()).toList(),
              SETTINGS,
              50,
              IntStream.range(0, drones).mapToObj(this::telemetry).toList(),
              emulator::dongle);
      mocap =
          MocapClient.natNet(
              emulator.natNet(), new MocapSettings("cf1", Axes.Z_UP, 0, 0, 0, 1, 0), poses(0));
      bodies.add(mocap.body());
      for (int i = 1; i < drones; i++) {
        bodies.add(mocap.follow("cf" + (i + 1), poses(i)));
      }
    }

    MocapListener poses(int drone) {
      return (sampleNs, x, y, z, qx, qy, qz, qw) -> {
        seenX[drone] = x;
        links.link(drone).forwardPose(x, y, z, qx, qy, qz, qw);
      };
    }

    LinkListener telemetry(int drone) {
      return new LinkListener() {
        @Override
        public void onSetpointSent(long nowNs, long tag) {
          worstDelayMs[drone] = Math.max(worstDelayMs[drone], nowMs - tag);
        }

        @Override
        public void onImu(
            long sampleNs,
            long stampMs,
            double ax,
            double ay,
            double az,
            double gx,
            double gy,
            double gz) {
          imuSamples[drone]++;
        }
      };
    }

    void run(double durationS) {
      List<Links.Group> groups = links.groups();
      for (long endMs = nowMs + Math.round(1000 * durationS); nowMs < endMs; ) {
        clock.update(++nowMs * 1_000_000);
        mocap.doWork(clock.nanoTime());
        for (int i = 0; nowMs % 20 == 0 && i < seenX.length; i++) {
          Quadrotor body = emulator.body(i);
          double hover = emulator.drone(i).hoverThrust() / 65_535;
          links.link(i).arm(true);
          links
              .link(i)
              .setpoint(
                  0,
                  0,
                  0,
                  flying ? hover * (1 + 0.6 * (1 - body.z()) - 0.45 * body.vz()) : 0,
                  nowMs);
        }
        groups.forEach(group -> group.doWork(clock.nanoTime()));
      }
    }

    Lab takeOff() {
      run(12);
      flying = true;
      run(3);
      Arrays.fill(worstDelayMs, 0);
      Arrays.fill(imuSamples, 0);
      return this;
    }
  }

  @Test
  void sixteenDronesHoverOnFourDonglesWithAllTheirTelemetryAndPoses() {
    Lab lab = new Lab(16).takeOff();
    long[] poses = IntStream.range(0, 16).mapToLong(i -> lab.emulator.drone(i).poses()).toArray();
    lab.run(1);
    assertEquals(4, lab.links.groups().size());
    for (int i = 0; i < 16; i++) {
      assertEquals(LinkState.READY, lab.links.link(i).state());
      assertEquals(1, lab.emulator.body(i).z(), 0.1);
      assertEquals(lab.emulator.body(i).x(), lab.seenX[i], 0.02);
      assertEquals(lab.emulator.body(i).yawRad(), lab.emulator.drone(i).onboardYawRad(), 0.05);
      assertEquals(50, lab.imuSamples[i], 1);
      assertEquals(50, lab.emulator.drone(i).poses() - poses[i], 1);
      assertTrue(lab.worstDelayMs[i] <= 3, "a setpoint waits only for the other three");
    }
  }

  @Test
  void silentDronesDelayNoSetpointOfAnotherAndComeBack() {
    for (int silent = 1; silent < 4; silent++) {
      Lab lab = new Lab(4).takeOff();
      for (int i = 0; i < silent; i++) {
        lab.emulator.faults(i).radioOutage = true;
      }
      lab.run(0.04);
      Arrays.fill(lab.worstDelayMs, 0);
      Arrays.fill(lab.imuSamples, 0);
      long before = lab.emulator.drone(3).setpoints();
      lab.run(4);
      assertTrue(lab.worstDelayMs[3] <= 3 - silent, lab.worstDelayMs[3] + " ms with " + silent);
      assertEquals(200, lab.emulator.drone(3).setpoints() - before, 1);
      assertEquals(200, lab.imuSamples[3], 2);
      assertEquals(LinkState.NO_DRONE, lab.links.link(0).state());
      lab.emulator.faults(0).radioOutage = false;
      lab.run(2);
      assertTrue(lab.imuSamples[0] > 25);
    }
  }

  @Test
  void aStopReachesOnlyItsDrone() {
    Lab lab = new Lab(4).takeOff();
    lab.links.link(1).emergencyStop();
    lab.run(1);
    for (int i = 0; i < 4; i++) {
      assertEquals(i == 1, lab.emulator.body(i).isOnGround());
    }
  }

  @Test
  void anOlderDongleServesThreeDronesAndRefusesFour() {
    Lab three = new Lab(3);
    three.emulator.faults().crazyradioPa = true;
    three.run(10);
    three.takeOff().run(1);
    assertEquals(1, three.emulator.body(2).z(), 0.1);
    assertEquals(50, three.imuSamples[2], 1);
    Lab four = new Lab(4);
    four.emulator.faults().crazyradioPa = true;
    four.run(1);
    assertTrue(
        four.links.link(3).diagnosis().contains("keep at most 3"), four.links.link(3).diagnosis());
  }

  @Test
  void aSiteBeyondTheBudgetIsRefused() {
    List<String> uris =
        IntStream.range(0, 7).mapToObj(i -> "radio://0/80/2M/E7E7E7E70" + i).toList();
    String error =
        assertThrows(
                IllegalArgumentException.class,
                () -> Links.open(uris, SETTINGS, 50, List.of(), name -> new LibUsbDongle()))
            .getMessage();
    // 7 × 70 exchanges and 4 × 50 broadcasts, of 1 ms each.
    assertTrue(error.contains("69%") && error.contains("at most 6"), error);
  }

  @Test
  void bodiesAreHiddenSwappedAndMovedOneByOne() {
    Lab lab = new Lab(3);
    double[] wandX = new double[1];
    lab.emulator.track("wand", (timeS, place) -> place[0] = timeS);
    lab.mocap.follow("wand", (sampleNs, x, y, z, qx, qy, qz, qw) -> wandX[0] = x);
    TrackedBody absent = lab.mocap.follow("table", (sampleNs, x, y, z, qx, qy, qz, qw) -> {});
    lab.emulator.faults(0).swappedWith = 2;
    lab.emulator.faults(1).bodyHidden = true;
    lab.run(1);
    assertEquals(
        List.of(MocapState.TRACKING, MocapState.UNTRACKED, MocapState.TRACKING),
        lab.bodies.stream().map(TrackedBody::state).toList());
    assertArrayEquals(new double[] {2, 0, 0}, lab.seenX, 0.01);
    assertEquals(1, wandX[0], 0.03);
    assertEquals(MocapState.NO_BODY, absent.state());
    assertTrue(absent.diagnosis().contains("'cf3'"), absent.diagnosis());
  }

  @Test
  void downwashPushesOnlyOnADroneBeneath() {
    double[] fallMps = new double[4];
    for (int i = 0; i < 4; i++) {
      Lab lab = new Lab(2).takeOff();
      Quadrotor upper = lab.emulator.body(0);
      lab.emulator
          .body(1)
          .place(
              upper.x() + (i % 2 == 1 ? 0.4 : 0), upper.y(), upper.z() + (i >= 2 ? 0.5 : -0.5), 0);
      lab.emulator.world(World.floor(0, 0));
      lab.run(0.05);
      fallMps[i] = -lab.emulator.body(1).vz();
    }
    assertEquals(0.05 * 1.7, fallMps[0] - fallMps[1], 0.025);
    assertEquals(fallMps[3], fallMps[2], 0.01);
  }
}
