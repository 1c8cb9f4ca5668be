package space2time.drivers.emulator;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.agrona.concurrent.CachedNanoClock;
import org.junit.jupiter.api.Test;
import space2time.drivers.mocap.MocapState;

/** The emulated mocap server, read by the real client, which was written from real packets. */
class NatNetServerTest {
  private final CachedNanoClock clock = new CachedNanoClock();
  private final Emulator lab = new Emulator(1, Airframe.BRUSHED, Firmware.V2026_08, 120, clock);
  private final Faults faults = lab.faults();
  private MocapRig mocap = new MocapRig(lab);

  NatNetServerTest() {
    lab.body().place(1, 2, 3, 0.5);
  }

  @Test
  void everyVersionDecodesToThePose() {
    for (int[] version :
        new int[][] {
          {2, 5}, {2, 6}, {2, 7}, {2, 9}, {2, 10}, {2, 11}, {3, 0}, {4, 0}, {4, 1}, {4, 2}, {4, 3}
        }) {
      faults.mocapPaused = true;
      run(0.1);
      faults.mocapPaused = false;
      faults.natNetMajor = version[0];
      faults.natNetMinor = version[1];
      mocap = new MocapRig(lab);
      run(0.5);
      long before = mocap.poses;
      run(1);
      assertEquals(120, mocap.poses - before, version[0] + "." + version[1]);
      assertEquals(0, mocap.client.badPackets());
      assertSeen(1, 2, 3, 0.5);
    }
  }

  @Test
  void faultsOfThePoseShow() {
    faults.yUp = true;
    run(0.5);
    assertArrayEquals(new double[] {1, 3, -2}, mocap.position, 0.002);
    faults.yUp = false;
    faults.headingErrorRad = 1;
    assertSeen(1, 2, 3, 1.5);
    faults.orientationFlipped = true;
    assertSeen(1, 2, 3, 1.5 - Math.PI);
    faults.bodiesSwapped = true;
    assertSeen(0, 1, 0, 0);
    faults.bodyFrozen = true;
    faults.bodiesSwapped = false;
    assertSeen(0, 1, 0, 0);
  }

  @Test
  void faultsOfTheServerShow() {
    faults.mocapOffline = true;
    assertState(MocapState.NO_SERVER);
    faults.mocapOffline = false;
    faults.mocapPaused = true;
    faults.bodyName = "another";
    assertState(MocapState.NO_FRAMES);
    faults.mocapPaused = false;
    assertState(MocapState.NO_BODY);
    faults.bodyName = Emulator.BODY_NAME;
    faults.bodyHidden = true;
    assertState(MocapState.UNTRACKED);
    faults.bodyHidden = false;
    assertState(MocapState.TRACKING);
  }

  @Test
  void stampsTellTheTrueAgeOfALatePose() {
    faults.mocapDelayS = 0.04;
    run(3);
    for (long poses = mocap.poses; poses == mocap.poses; ) {
      run(0.001);
    }
    assertEquals(0.045, (clock.nanoTime() - mocap.sampleNs) / 1e9, 0.002);
  }

  @Test
  void framesAreLostReorderedAndBunched() {
    faults.mocapLoss = 0.5;
    assertEquals(240, arrivals().size(), 40);
    faults.mocapLoss = 0;
    faults.mocapJitterS = 0.03;
    List<Integer> numbers = arrivals().stream().map(Arrival::frame).toList();
    assertNotEquals(numbers.stream().sorted().toList(), numbers);
    faults.mocapJitterS = 0;
    faults.mocapBurstS = 0.1;
    List<Arrival> bunched = arrivals();
    assertEquals(480, bunched.size(), 15);
    assertEquals(41, bunched.stream().map(Arrival::atNs).distinct().count(), 4);
  }

  @Test
  void mangledRequestsAreSurvivedAndMangledFramesCounted() {
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 5_000; i++) {
      byte[] request = new byte[random.nextInt(i % 2 == 0 ? 16 : 600)];
      random.nextBytes(request);
      if (request.length > 1) {
        request[0] = (byte) random.nextInt(16);
        request[1] = 0;
      }
      lab.natNet().send(ByteBuffer.wrap(request));
    }
    assertState(MocapState.TRACKING);
    long before = mocap.client.badPackets();
    faults.mocapCorruption = 0.5;
    run(2);
    assertTrue(mocap.client.badPackets() - before > 40);
  }

  private record Arrival(long atNs, int frame) {}

  private List<Arrival> arrivals() {
    List<Arrival> arrivals = new ArrayList<>();
    ByteBuffer datagram = NatNetWriter.buffer();
    lab.natNet().send(Wire.bytes("0a000000"));
    for (int ms = 0; ms < 4_000; ms++) {
      clock.advance(1_000_000);
      while (lab.natNet().receive(datagram)) {
        arrivals.add(new Arrival(clock.nanoTime(), datagram.getInt(4)));
      }
    }
    return arrivals;
  }

  private void assertSeen(double x, double y, double z, double yawRad) {
    run(0.03);
    assertArrayEquals(new double[] {x, y, z}, mocap.position, 0.002);
    assertEquals(yawRad, mocap.yawRad, 0.01);
  }

  private void assertState(MocapState state) {
    run(4);
    assertEquals(state, mocap.client.state());
  }

  private void run(double durationS) {
    for (long left = Math.round(1000 * durationS); left > 0; left--) {
      clock.advance(1_000_000);
      mocap.client.doWork(clock.nanoTime());
    }
  }
}
