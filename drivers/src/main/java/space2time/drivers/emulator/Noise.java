package space2time.drivers.emulator;

import java.nio.ByteBuffer;
import java.util.SplittableRandom;

/** One stream of chance. It uses no library function whose last bit depends on the JVM. */
final class Noise {
  /** The standard deviation of a sum of four uniform 16-bit numbers. */
  private static final double SUM_DEVIATION = 65_536 / Math.sqrt(3);

  private final SplittableRandom random;

  Noise(SplittableRandom random) {
    this.random = random;
  }

  /** Close to Gaussian, and never beyond 3.5 deviations. */
  double normal(double deviation) {
    long bits = random.nextLong();
    int sum = (short) bits + (short) (bits >> 16) + (short) (bits >> 32) + (short) (bits >> 48);
    return (sum + 2) * (deviation / SUM_DEVIATION);
  }

  double uniform(double low, double high) {
    return low + (high - low) * random.nextDouble();
  }

  boolean chance(double probability) {
    return probability > 0 && random.nextDouble() < probability;
  }

  /** Cuts a packet short, flips one bit, or overwrites a run of up to four bytes. */
  void mangle(ByteBuffer packet) {
    if (packet.limit() == 0) {
      return;
    }
    int at = random.nextInt(packet.limit());
    switch (random.nextInt(3)) {
      case 0 -> packet.limit(at);
      case 1 -> packet.put(at, (byte) (packet.get(at) ^ (1 << random.nextInt(Byte.SIZE))));
      default -> {
        for (int i = at; i < Math.min(at + 4, packet.limit()); i++) {
          packet.put(i, (byte) random.nextInt());
        }
      }
    }
  }
}
