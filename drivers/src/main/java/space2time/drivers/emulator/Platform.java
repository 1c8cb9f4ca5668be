package space2time.drivers.emulator;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** The small services: link (port 15), version and arming (13) and supervisor (9). */
final class Platform {
  private static final byte[] SOURCE = Arrays.copyOf(ascii("Bitcraze Crazyflie"), 30);
  private static final int REPLY_FLAG = 0x80;
  private static final int READ_STATE = 0x0C;

  private final Firmware firmware;
  private final Supervisor supervisor;
  private final byte[] tag;
  private final byte[] device;

  Platform(Firmware firmware, Airframe airframe, Supervisor supervisor) {
    this.firmware = firmware;
    this.supervisor = supervisor;
    tag = ascii(firmware.tag());
    device = ascii(airframe.brushless() ? "Crazyflie 2.1 Brushless" : "Crazyflie 2.1");
  }

  /** Appends the reply to a request of the given length; false if there is none. */
  boolean answer(int address, ByteBuffer request, int length, ByteBuffer reply) {
    int command = request.get(1);
    boolean hasSupervisorPort = !firmware.isBefore(Firmware.V2026_04);
    if (address == 0xF0) {
      reply.put(request.slice(1, length - 1));
    } else if (address == 0xF1) {
      reply.put(SOURCE);
    } else if (address == 0xD1 && command == 0) {
      reply.put((byte) 0).putInt(firmware.protocol());
    } else if (address == 0xD1 && (command == 1 || command == 2)) {
      reply.put((byte) command).put(command == 1 ? tag : device);
    } else if (address == 0xD0 && !firmware.isBefore(Firmware.V2023_11)) {
      return arming(request, reply.put((byte) command), hasSupervisorPort);
    } else if (address == 0x91 && hasSupervisorPort) {
      stopOrKeepAlive(command);
      return arming(request, reply.put((byte) (command | REPLY_FLAG)), true);
    } else if (address == 0x90 && hasSupervisorPort && command == READ_STATE) {
      reply.put((byte) (command | REPLY_FLAG)).putShort((short) supervisor.bits());

    } else {
      return false;
    }
    return true;
  }

  /** These two commands have the same numbers on the supervisor's and the localization port. */
  void stopOrKeepAlive(int command) {
    if (command == 3) {
      supervisor.emergencyStop();
    } else if (command == 4) {
      supervisor.keepAlive();
    }
  }

  private boolean arming(ByteBuffer request, ByteBuffer reply, boolean withOutcome) {
    boolean outcome;
    if (request.get(1) == 1) {
      reply.put(flag(supervisor.arm(request.get(2) != 0)));
      outcome = supervisor.isArmed();
    } else if (request.get(1) == 2 && !firmware.isBefore(Firmware.V2024_10)) {
      reply.put(flag(supervisor.recover()));
      outcome = !supervisor.isCrashed();
    } else {
      return false;
    }
    if (withOutcome) {
      reply.put(flag(outcome));
    }
    return true;
  }

  private static byte flag(boolean value) {
    return (byte) (value ? 1 : 0);
  }

  private static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }
}
