package space2time.drivers.emulator;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.URI;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.agrona.concurrent.SystemNanoClock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import space2time.drivers.link.CrazyflieLink;
import space2time.drivers.link.LinkListener;
import space2time.drivers.link.LinkSettings;
import space2time.drivers.link.LinkState;

/** The real link and NatNet client on the emulator's loopback sockets, in real time. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class EmulatorServerTest {
  private final Emulator lab =
      new Emulator(1, Airframe.BRUSHLESS, Firmware.V2026_08, 1_000, SystemNanoClock.INSTANCE);

  @Test
  void theDroneLiftsOffAndTwoClientsSeeIt() throws IOException {
    try (EmulatorServer server = new EmulatorServer(lab, 0, 0);
        CrazyflieLink link =
            CrazyflieLink.open(server.droneUri(), LinkSettings.DEFAULT, new LinkListener() {})) {
      server.start();
      MocapRig first = new MocapRig(server.mocapUri());
      MocapRig second = new MocapRig(server.mocapUri());
      link.arm(true);
      until(
          () -> {
            first.client.doWork(System.nanoTime());
            second.client.doWork(System.nanoTime());
            link.forwardPose(0, 0, first.position[2], 0, 0, 0, 1);
            link.setpoint(0, 0, 0, link.state() == LinkState.READY ? 0.7 : 0, 0);
            link.doWork(System.nanoTime());
            return first.position[2] > 0.2 && second.position[2] > 0.2;
          });
      assertEquals(0, first.client.badPackets());
      assertTrue(server.isServing());
      first.client.close();
      second.client.close();
    }
  }

  @Test
  void aLinkThatOnlyObservesKeepsItsLogBlocksAliveAndChangesNothing() throws IOException {
    AtomicLong run = new AtomicLong();
    LinkListener listener =
        new LinkListener() {
          @Override
          public void onStatus(long sampleNs, double batteryV, int supervisorBits) {
            run.incrementAndGet();
          }

          @Override
          public void onState(long nowNs, LinkState state) {
            run.set(0);
          }
        };
    try (EmulatorServer server = new EmulatorServer(lab, 0, 0);
        CrazyflieLink link =
            CrazyflieLink.open(server.droneUri(), new LinkSettings(10, 50, null, true), listener)) {
      server.start();
      until(() -> link.doWork(System.nanoTime()) > 0 && run.get() > 28);
    }
    assertEquals(0, lab.drone().setpoints());
  }

  @Test
  void aTakenPortIsNamed() throws IOException {
    try (EmulatorServer server = new EmulatorServer(lab, 0, 0)) {
      int port = URI.create(server.mocapUri()).getPort();
      IOException error = assertThrows(IOException.class, () -> new EmulatorServer(lab, 0, port));
      assertTrue(error.getMessage().contains("port " + port));
    }
  }

  private static void until(BooleanSupplier step) {
    while (!step.getAsBoolean()) {
      assertFalse(Thread.interrupted());
      LockSupport.parkNanos(1_000_000);
    }
  }
}
