package space2time.drivers.emulator;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import space2time.drivers.link.LinkSettings;
import space2time.drivers.link.LinkState;
import space2time.drivers.radio.Crazyradio;
import space2time.drivers.radio.DongleException;
import space2time.drivers.radio.DongleFault;
import space2time.drivers.radio.RadioUri;

/** The real link, when the dongle, the air, the drone or the host fails. */
class LinkFaultsTest {
  private final Rig rig = new Rig();

  @Test
  void eachDongleFaultHasItsOwnStateAndFix() {
    Map.of(
            DongleFault.ABSENT,
            LinkState.NO_DONGLE,
            DongleFault.FORBIDDEN,
            LinkState.DONGLE_FORBIDDEN,
            DongleFault.BUSY,
            LinkState.DONGLE_BUSY)
        .forEach(
            (fault, state) -> {
              Rig waiting = new Rig();
              waiting.faults.dongleFault = fault;
              waiting.run(2);
              assertEquals(List.of(state), waiting.states);
              assertTrue(waiting.link.diagnosis().startsWith(fault.message()));
              waiting.faults.dongleFault = null;
              waiting.takeOff();
            });
  }

  @Test
  void aDongleThatIsUnpluggedInFlightIsReopened() {
    rig.takeOff().faults.dongleFault = DongleFault.UNPLUGGED;
    rig.run(0.9);
    assertEquals(LinkState.DONGLE_UNPLUGGED, rig.link.state());
    rig.faults.dongleFault = null;
    rig.await(0.3, () -> rig.drone.state() == SupervisorState.FLYING);
    rig.await(1, LinkState.READY);
    assertFliesOn(rig);
  }

  @Test
  void aScanFindsTheDroneAndAWrongAddressDoesNot() throws DongleException {
    rig.faults.crazyradioPa = true;
    try (Crazyradio radio = new Crazyradio(rig.lab.dongle())) {
      assertEquals(
          List.of(RadioUri.parse(Emulator.RADIO_URI)), radio.scan("0", RadioUri.FACTORY_ADDRESS));
      assertEquals(List.of(), radio.scan("0", 0xE7_E7E7_E701L));
    }
    rig.faults.crazyradioPa = false;
    rig.link = rig.open("radio://0/80/250K", LinkSettings.DEFAULT);
    rig.run(1);
    assertEquals(LinkState.NO_DRONE, rig.link.state());
    assertTrue(rig.link.diagnosis().contains("cannot use 250K"));
  }

  @Test
  void safelinkNeitherLosesNorRepeatsTelemetryUnderLoss() {
    rig.faults.uplinkLoss = 0.25;
    rig.faults.ackLoss = 0.25;
    rig.takeOff();
    long ticks = 1_000;
    long setpoints = rig.drone.setpoints();
    rig.run(ticks * 0.02);
    assertEquals(0, rig.imuGaps + rig.link.statistics().reconnects());
    assertTrue(rig.drone.setpoints() - setpoints >= ticks - 2);
    assertEquals(0.56, rig.link.statistics().quality(), 0.15);
  }

  @Test
  void aSetpointThatIsReportedSentHasArrived() {
    rig.takeOff().pilot = () -> {};
    rig.faults.uplinkLoss = 0.3;
    rig.faults.ackLoss = 0.4;
    for (int tick = 0; tick < 2_000; tick++) {
      long sent = rig.link.statistics().setpointsSent();
      rig.link.setpoint(0, 0, 0, (38_000.0 + tick) / 65_535, 0);
      rig.await(0.2, () -> rig.link.statistics().setpointsSent() > sent);
      rig.run(0.001);
      assertEquals(38_000 + tick, rig.drone.wireThrust());
    }
  }

  @Test
  void flightResumesAtOnceAfterAnOutageOfAnyLength() {
    for (double outageS = 0.05; outageS < 1.95; outageS += 0.15) {
      Rig flying = new Rig().takeOff();
      flying.faults.radioOutage = true;
      flying.run(outageS);
      assertEquals(outageS > 0.1, flying.link.state() == LinkState.INTERRUPTED);
      flying.faults.radioOutage = false;
      long setpoints = flying.drone.setpoints();
      flying.await(0.012, () -> flying.drone.setpoints() > setpoints);
      flying.run(0.6);
      assertEquals(LinkState.READY, flying.link.state(), "after " + outageS);
      assertEquals(0, flying.imuAgeNs, 5e6, "after " + outageS);
      assertFliesOn(flying);
    }
  }

  @Test
  void aDroneThatRestartsInFlightStaysDownUntilItIsToldToFly() {
    for (boolean wholeDrone : new boolean[] {true, false}) {
      Rig flying = new Rig().takeOff();
      if (wholeDrone) {
        flying.drone.powerCycle();
      } else {
        flying.drone.failAssertion();
      }
      flying.await(0.4, LinkState.INTERRUPTED);
      flying.await(6, LinkState.READY);
      flying.run(2);
      assertEquals(1, flying.reboots);
      assertEquals(0, flying.body.thrustN());
      flying.takeOff();
    }
  }

  @Test
  void hungFirmwareIsNoticedThoughTheRadioAcks() {
    rig.takeOff().faults.firmwareHung = true;
    rig.await(0.32, LinkState.INTERRUPTED);
    rig.run(5);
    assertEquals(LinkState.INTERRUPTED, rig.link.state());
    assertEquals(0, rig.link.statistics().unacked());
  }

  @Test
  void aDroneThatIsSwitchedOnLaterIsFound() {
    rig.prepare().faults.radioOutage = true;
    rig.await(3.1, LinkState.NO_DRONE);
    rig.run(20);
    rig.drone.powerCycle();
    rig.faults.radioOutage = false;
    rig.await(3, LinkState.SETTLING);
    rig.takeOff();
    assertEquals(1, rig.reboots);
  }

  @Test
  void aHostThatStallsKeepsTheFlightAndTheClock() {
    for (long stallMs : new long[] {20, 45, 200, 600, 900, 1_500}) {
      Rig flying = new Rig().takeOff();
      for (int stall = 0; stall < 10; stall++) {
        // The time is read, and then the thread stands still before it reaches the dongle.
        long beforeNs = flying.clock.nanoTime();
        flying.clock.advance(stallMs * 1_000_000);
        flying.link.doWork(beforeNs);
        flying.run(1.503);
        assertEquals(0, flying.imuAgeNs, 5e6, "after " + stallMs);
      }
      assertFliesOn(flying);
    }
  }

  @Test
  void aSlowOrDelayedLinkStillConnectsAndFlies() {
    rig.link = rig.open(Emulator.RADIO_URI + "?rate_limit=200", LinkSettings.DEFAULT);
    assertFliesOn(rig.takeOff());
    assertEquals(0.2 * rig.nowMs, rig.link.statistics().exchanges(), 20);
    Rig delayed = new Rig();
    delayed.faults.radioDelayS = 0.06;
    assertFliesOn(delayed.takeOff());
  }

  @Test
  void mangledPacketsAreCountedAndNeverEndAFlight() {
    for (long seed = 1; seed <= 40; seed++) {
      Rig flying =
          new Rig(seed, Airframe.BRUSHED, Firmware.V2026_08, LinkSettings.DEFAULT).takeOff();
      SplittableRandom random = new SplittableRandom(seed);
      flying.faults.radioCorruption = 0.2;
      for (int outage = 0; outage < 3; outage++) {
        flying.faults.radioOutage = true;
        flying.run(random.nextDouble(1.5));
        flying.faults.radioOutage = false;
        flying.run(2);
      }
      assertTrue(flying.link.statistics().badPackets() > 0, "seed " + seed);
      flying.faults.radioCorruption = 0;
      flying.run(2);
      assertEquals(LinkState.READY, flying.link.state(), "seed " + seed);
      assertEquals(0, flying.imuAgeNs, 5e6, "seed " + seed);
      assertFliesOn(flying);
    }
  }

  @Test
  void whatWasMangledWhileConnectingDoesNotLast() {
    for (long seed = 1; seed <= 40; seed++) {
      Rig noisy = new Rig(seed, Airframe.BRUSHLESS, Firmware.V2025_09, LinkSettings.DEFAULT);
      noisy.faults.radioCorruption = 0.1;
      noisy.run(5);
      noisy.faults.radioCorruption = 0;
      assertFliesOn(noisy.takeOff());
      assertEquals(10, noisy.link.protocolVersion(), "seed " + seed);
    }
  }

  private static void assertFliesOn(Rig flying) {
    flying.run(2);
    assertEquals(0, flying.reboots);
    assertEquals(SupervisorState.FLYING, flying.drone.state());
    assertEquals(1, flying.body.z(), 0.1);
  }
}
