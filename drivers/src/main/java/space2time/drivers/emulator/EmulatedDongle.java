package space2time.drivers.emulator;

import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import space2time.drivers.radio.DongleException;
import space2time.drivers.radio.DongleFault;
import space2time.drivers.radio.UsbDongle;

/**
 * A Crazyradio at the level of USB transfers, and the air between it and the drones. A transfer
 * returns at once, and the dongle is then busy for as long as a real one would have blocked.
 */
final class EmulatedDongle implements UsbDongle {
  private static final String SERIAL = "E0C0FFEE00";
  private static final long BROADCAST_ADDRESS = 0xFF_E7E7_E7E7L;
  private static final int INLINE_HEADER_BYTES = 8;
  private static final long CONTROL_NS = 1_000_000;
  private static final long BULK_NS = 400_000;

  /** A full packet and its ack, at 250K, 1M and 2M. */
  private static final long[] TRY_NS = {2_900_000, 900_000, 600_000};

  /**
   * A caller that sleeps between its turns, where a real one would block, may make up this much.
   */
  private static final long CREDIT_NS = 2_000_000;

  private final Emulator lab;
  private final String name;
  private final List<Vehicle> vehicles;
  private final Noise noise;
  private final ByteBuffer packet = PacketQueue.buffer();
  private final ByteBuffer ack = PacketQueue.buffer();
  private boolean open;
  private boolean isPa;
  private boolean inline;
  private int channel;
  private int rate;
  private int retries;
  private long address;
  private boolean acks;
  private long freeNs;

  EmulatedDongle(Emulator lab, String name, List<Vehicle> vehicles, Noise noise) {
    this.lab = lab;
    this.name = name;
    this.vehicles = vehicles;
    this.noise = noise;
    freeNs = lab.nanoTime();
  }

  @Override
  public int open(String selector) throws DongleException {
    synchronized (lab) {
      DongleFault fault = fault();
      boolean named = selector.equals(name) || (name.equals("0") && selector.equals(SERIAL));
      if (fault == DongleFault.UNPLUGGED || !named) {
        fault = DongleFault.ABSENT;
      }
      if (fault != null) {
        throw new DongleException(fault, "emulated");
      }
      open = true;
      isPa = vehicles.stream().anyMatch(each -> serves(each) && each.faults.crazyradioPa);
      return isPa ? 0x0053 : 0x0540;
    }
  }

  @Override
  public void control(int request, int value, ByteBuffer data) throws DongleException {
    synchronized (lab) {
      requireOpen();
      spend(CONTROL_NS);
      inline &= request > 0x03 && request != 0x10;
      if (request == 0x01) {
        channel = value;
      } else if (request == 0x02) {
        address = address(data, 0);
      } else if (request == 0x03) {
        rate = value;
      } else if (request == 0x06) {
        retries = value;
      } else if (request == 0x10) {
        acks = value != 0;
      } else if (request == 0x23) {
        inline = value != 0 && !isPa;
      }
    }
  }

  @Override
  public void transfer(ByteBuffer out, ByteBuffer in) throws DongleException {
    synchronized (lab) {
      lab.advance();
      requireOpen();
      int from = inline ? INLINE_HEADER_BYTES : 0;
      if (inline) {
        rate = out.get(1) & 3;
        acks = (out.get(1) & 0x10) != 0;
        channel = out.get(2) & 0xFF;
        address = address(out, 3);
      }
      int length = (inline ? out.get(0) : out.limit()) - from;
      packet.clear().put(0, out, from, length).limit(length);
      boolean acked = length > 0 && radiate();
      spend(BULK_NS + TRY_NS[rate] * (acked || !acks ? 1 : 1 + retries));
      in.clear();
      if (inline) {
        in.put((byte) (2 + (acked ? ack.limit() : 0)));
      }
      in.put((byte) (acked ? 1 : 0));
      if (acked) {
        in.put(ack);
      }
      in.flip().limit(acks || inline ? in.limit() : 0);
    }
  }

  @Override
  public boolean isBusy() {
    return lab.nanoTime() - freeNs < 0;
  }

  @Override
  public void close() {
    synchronized (lab) {
      open = false;
    }
  }

  /** Sends the packet, and returns whether an ack came back. */
  private boolean radiate() {
    for (int i = 0; i < vehicles.size(); i++) {
      Vehicle each = vehicles.get(i);
      Faults faults = each.faults;
      boolean hears =
          channel == each.uri.channel()
              && rate == each.uri.rateCode()
              && (address == each.uri.address() || address == BROADCAST_ADDRESS)
              && !faults.radioOutage
              && !noise.chance(faults.uplinkLoss);
      if (hears && address == BROADCAST_ADDRESS) {
        each.drone.receiveBroadcast(packet);
      } else if (hears
          && each.drone.receiveByRadio(packet, ack.clear())
          && !noise.chance(faults.ackLoss)) {
        ack.flip();
        if (noise.chance(faults.radioCorruption)) {
          noise.mangle(ack);
        }
        return acks;
      }
    }
    return false;
  }

  private void spend(long durationNs) {
    long earliestNs = lab.nanoTime() - CREDIT_NS;
    freeNs = (freeNs - earliestNs < 0 ? earliestNs : freeNs) + durationNs;
  }

  private boolean serves(Vehicle vehicle) {
    return vehicle.uri.dongle().equals(name);
  }

  private @Nullable DongleFault fault() {
    for (int i = 0; i < vehicles.size(); i++) {
      if (vehicles.get(i).faults.dongleFault != null && serves(vehicles.get(i))) {
        return vehicles.get(i).faults.dongleFault;
      }
    }
    return null;
  }

  private void requireOpen() throws DongleException {
    open &= fault() == null;
    if (!open) {
      throw new DongleException(DongleFault.UNPLUGGED, "emulated");
    }
  }

  private static long address(ByteBuffer data, int from) {
    long address = 0;
    for (int i = from; i < from + 5; i++) {
      address = (address << Byte.SIZE) | (data.get(i) & 0xFF);
    }
    return address;
  }
}
