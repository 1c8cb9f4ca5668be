package space2time.drivers.emulator;

import java.nio.ByteBuffer;
import space2time.drivers.radio.DongleException;
import space2time.drivers.radio.DongleFault;
import space2time.drivers.radio.UsbDongle;

/** A Crazyradio at the level of USB transfers, and the air between it and the drone. */
final class EmulatedDongle implements UsbDongle {
  private static final String SERIAL = "E0C0FFEE00";
  private static final int DRONE_CHANNEL = 80;
  private static final int DRONE_RATE = 2;
  private static final long DRONE_ADDRESS = 0xE7_E7E7_E7E7L;

  private final Emulator lab;
  private final Faults faults;
  private final Noise noise;
  private final ByteBuffer ack = PacketQueue.buffer();
  private boolean open;
  private int channel;
  private int rate;
  private long address;
  private boolean acks;

  EmulatedDongle(Emulator lab, Faults faults, Noise noise) {
    this.lab = lab;
    this.faults = faults;
    this.noise = noise;
  }

  @Override
  public int open(String selector) throws DongleException {
    synchronized (lab) {
      DongleFault fault = faults.dongleFault;
      if (fault == DongleFault.UNPLUGGED || !(selector.equals("0") || selector.equals(SERIAL))) {
        fault = DongleFault.ABSENT;
      }
      if (fault != null) {
        throw new DongleException(fault, "emulated");
      }
      open = true;
      return faults.crazyradioPa ? 0x0053 : 0x0540;
    }
  }

  @Override
  public void control(int request, int value, ByteBuffer data) throws DongleException {
    synchronized (lab) {
      requireOpen();
      if (request == 0x01) {
        channel = value;
      } else if (request == 0x02) {
        address = 0;
        for (int i = 0; i < data.limit(); i++) {
          address = (address << Byte.SIZE) | (data.get(i) & 0xFF);
        }
      } else if (request == 0x03) {
        rate = value;
      } else if (request == 0x10) {
        acks = value != 0;
      }
    }
  }

  @Override
  public void transfer(ByteBuffer out, ByteBuffer in) throws DongleException {
    synchronized (lab) {
      lab.advance();
      requireOpen();
      boolean acked =
          channel == DRONE_CHANNEL
              && rate == DRONE_RATE
              && address == DRONE_ADDRESS
              && out.limit() > 0
              && !faults.radioOutage
              && !noise.chance(faults.uplinkLoss)
              && lab.drone().receiveByRadio(out, ack.clear())
              && !noise.chance(faults.ackLoss);
      in.clear().put((byte) (acked ? 1 : 0));
      if (acked) {
        ack.flip();
        if (noise.chance(faults.radioCorruption)) {
          noise.mangle(ack);
        }
        in.put(ack);
      }
      in.flip().limit(acks ? in.limit() : 0);
    }
  }

  @Override
  public void close() {
    synchronized (lab) {
      open = false;
    }
  }

  private void requireOpen() throws DongleException {
    open &= faults.dongleFault == null;
    if (!open) {
      throw new DongleException(DongleFault.UNPLUGGED, "emulated");
    }
  }
}
