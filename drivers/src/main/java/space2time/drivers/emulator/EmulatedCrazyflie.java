package space2time.drivers.emulator;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.SplittableRandom;

/** The drone's electronics: its main loop at 1 kHz, and the routing of CRTP packets. */
public final class EmulatedCrazyflie {
  private static final int BOOT_MS = 1_000;
  private static final int CALIBRATED_MS = 2_000;
  private static final long FIRST_UPTIME_MS = 10_000;
  private static final int CONNECTED_MS = 1_000;
  private static final int SLOW_PERIOD_MS = 10;
  private static final int OLDEST_WATCHDOG_MS = 2_000;
  private static final int MAX_PACKET_BYTES = 31;
  private static final int EXTERNAL_POSE = 8;
  private static final int PACKED_POSES = 9;
  private static final List<Parameter> MOTORS =
      List.of(Parameter.MOTOR_1, Parameter.MOTOR_2, Parameter.MOTOR_3, Parameter.MOTOR_4);
  private static final byte[] GREETING =
      "\0SYS: emulated Crazyflie is up\n".getBytes(StandardCharsets.US_ASCII);
  private static final byte[] ZEROS = new byte[PacketQueue.buffer().capacity()];

  private final Firmware firmware;
  private final Quadrotor body;
  private final Faults faults;
  private final Imu imu;
  private final Battery battery;
  private final Parameters parameters;
  private final OnboardFilter filter;
  private final Supervisor supervisor;
  private final Commander commander;
  private final Stabilizer stabilizer;
  private final LogBlocks logs;
  private final Platform platform;
  private final double hoverThrust;
  private final Memories memories = new Memories();
  private final RadioChip chip = new RadioChip();

  /** Far longer than the chip's queue, since it also holds what a delay keeps on its way. */
  private final PacketQueue uplink = new PacketQueue(512);

  private final PacketQueue downlink = new PacketQueue(200);
  private final ByteBuffer request = PacketQueue.buffer();
  private final ByteBuffer reply = PacketQueue.buffer();
  private final PacketQueue broadcasts = new PacketQueue(64);
  private final ByteBuffer unpacked = PacketQueue.buffer();
  private byte id;
  private long nowMs;
  private long uptimeMs;
  private long uplinkMs;
  private boolean chipBooting;
  private boolean polled;
  private boolean greeted;
  private float wireRollDeg;
  private float wirePitchDeg;
  private int wireThrust;
  private long setpoints;
  private long poses;

  EmulatedCrazyflie(
      Airframe airframe,
      Firmware firmware,
      Quadrotor body,
      Faults faults,
      SplittableRandom random) {
    this.firmware = firmware;
    this.body = body;
    this.faults = faults;
    imu = new Imu(body, new Noise(random.split()));
    battery = new Battery(airframe, firmware, faults);
    parameters = new Parameters(firmware);
    filter = new OnboardFilter(firmware, body, imu, parameters, faults, new Noise(random.split()));
    body.onPlacement(filter::shift);
    hoverThrust = firmware.hoverThrust(airframe);
    supervisor = new Supervisor(firmware, airframe, imu, parameters);
    commander = new Commander(firmware, parameters);
    stabilizer = new Stabilizer(airframe, firmware, imu, commander, filter, battery);
    logs =
        new LogBlocks(
            firmware,
            LogVariable.all(firmware, body, imu, battery, filter, stabilizer, supervisor));
    platform = new Platform(firmware, airframe, supervisor);
    restart();
    uptimeMs = FIRST_UPTIME_MS + random.nextLong(FIRST_UPTIME_MS);
  }

  public SupervisorState state() {
    return supervisor.state();
  }

  /** The roll of the last RPYT packet, as it was sent. */
  public float wireRollDeg() {
    return wireRollDeg;
  }

  /** The pitch of the last RPYT packet, as it was sent: positive raises the nose. */
  public float wirePitchDeg() {
    return wirePitchDeg;
  }

  /** The thrust of the last RPYT packet, as it was sent, whatever the firmware made of it. */
  public int wireThrust() {
    return wireThrust;
  }

  /** How many RPYT packets have arrived. */
  public long setpoints() {
    return setpoints;
  }

  /** How many external positions and poses have arrived. */
  public long poses() {
    return poses;
  }

  /** The thrust, out of 65535, that carries the drone as a flight begins on a full battery. */
  public double hoverThrust() {
    return hoverThrust;
  }

  /** The roll that the firmware believes in, with the signs of {@link Quadrotor#rollRad}. */
  public double onboardRollRad() {
    return filter.attitude.rollRad();
  }

  /** The pitch that the firmware believes in, positive with the nose down. */
  public double onboardPitchRad() {
    return filter.attitude.pitchRad();
  }

  /** The yaw that the firmware believes in. */
  public double onboardYawRad() {
    return filter.attitude.yawRad();
  }

  public double batteryV() {
    return battery.volts();
  }

  /** From 0 to 1. At a tenth, the battery gives 3.6 V at rest, and at a half 3.82 V. */
  public void setCharge(double share) {
    battery.setCharge(share);
  }

  /** Sets the clock that stamps log data. A link that is connected will see a restart. */
  public void setUptimeMs(long ms) {
    uptimeMs = ms;
  }

  /** Off and on again: no acks for a second, no flight for two, and safelink is off. */
  public void powerCycle() {
    restart();
    chip.powerOn();
    chipBooting = true;
  }

  /** The main processor restarts, while the radio chip goes on acking and keeps safelink. */
  public void failAssertion() {
    restart();
  }

  /** The value of the parameter {@code group.name}; NaN if there is none. */
  public double parameter(String name) {
    Parameter parameter = Parameters.named(name);
    return parameter == null ? Double.NaN : parameters.get(parameter);
  }

  /** How many log blocks exist. */
  public int logBlocks() {
    return logs.count();
  }

  /** Takes a packet off the air and appends the ack's payload; false if it is not acked. */
  boolean receiveByRadio(ByteBuffer packet, ByteBuffer ack) {
    if (chipBooting || uplink.isFull()) {
      return false;
    }
    polled = true;
    if (chip.receive(packet, ack)) {
      uplink.offer(packet, nowMs + delayMs());
    }
    return true;
  }

  /** A broadcast gets no ack, and releases no packet of the downlink. */
  void receiveBroadcast(ByteBuffer packet) {
    if (!chipBooting) {
      broadcasts.offer(packet, nowMs + delayMs());
    }
  }

  /** The last byte of the radio address picks the drone's entry out of packed poses. */
  void setId(int address) {
    id = (byte) address;
  }

  /** Takes a packet from a link without acks, which collects the answers with {@link #push}. */
  void receiveDirectly(ByteBuffer packet) {
    polled = false;
    uplink.offer(packet, nowMs + delayMs());
  }

  boolean push(ByteBuffer packet) {
    return !polled && downlink.poll(packet, nowMs);
  }

  /** Runs one millisecond, and returns the force that each motor is driven toward. */
  double[] step() {
    nowMs++;
    uptimeMs++;
    imu.step();
    chipBooting &= uptimeMs < BOOT_MS;
    if (uptimeMs % SLOW_PERIOD_MS == 0) {
      battery.drain(body.thrustN(), SLOW_PERIOD_MS * Quadrotor.STEP_S);
    }
    if (uptimeMs < BOOT_MS || faults.firmwareHung) {
      uplink.clear();
      broadcasts.clear();
      stabilizer.cut();
      return stabilizer.motorN;
    }
    filter.step(supervisor.isFlying());
    commander.step();
    while (uplink.poll(request, nowMs)) {
      uplinkMs = nowMs;
      if (polled && downlink.poll(reply, nowMs)) {
        chip.outgoing.offer(reply, 0);
      }
      route();
    }
    while (broadcasts.poll(request, nowMs)) {
      uplinkMs = nowMs;
      route();
    }
    if (logs.step(uptimeMs, downlink, nowMs + delayMs()) && nowMs - uplinkMs > CONNECTED_MS) {
      logs.clear();
      downlink.clear();
    }
    stabilize();
    return stabilizer.motorN;
  }

  private void stabilize() {
    if (uptimeMs >= CALIBRATED_MS && uptimeMs % Supervisor.PERIOD_MS == 0) {
      supervisor.tick(commander.ageMs(), stabilizer.isAboveIdle());
    }
    if (firmware == Firmware.V2023_02 && commander.ageMs() > OLDEST_WATCHDOG_MS) {
      commander.handOver();
    }
    if (!state().allowsMotors()) {
      stabilizer.cut();
    } else if (uptimeMs % Stabilizer.PERIOD_MS == 0) {
      stabilizer.update(state() == SupervisorState.LEVEL_OUT);
    }
    for (int i = 0; parameters.get(Parameter.MOTOR_OVERRIDE) != 0 && i < MOTORS.size(); i++) {
      stabilizer.override(i, parameters.get(MOTORS.get(i)));
    }
  }

  /**
   * Like the firmware, most handlers read their fields whatever the length; here they get zeros.
   */
  private void route() {
    int length = Math.min(request.limit(), MAX_PACKET_BYTES);
    int address = request.get(0) & 0xF3;
    if (address == 0xF3) {
      return;
    }
    request.clear().put(length, ZEROS, 0, request.capacity() - length);
    reply.clear().put((byte) address);
    boolean answered =
        switch (address >> 4) {
          case 2 -> parameters.answer(address & 3, request, reply);
          case 4 -> memories.answer(address & 3, request, length, reply);
          case 5 -> logs.answer(address & 3, request, length, reply);
          case 3, 6, 7 -> obey(address, length);
          default -> platform.answer(address, request, length, reply);
        };
    if (answered) {
      downlink.offer(reply.flip(), nowMs + delayMs());
    }
    if (!greeted && address == 0xD1) {
      // A real drone's first lines wait in its queue until a client, which asks for the version,
      // drains it.
      greeted = true;
      downlink.offer(reply.clear().put(GREETING).flip(), nowMs + delayMs());
    }
  }

  /** Setpoints, poses and stops, none of which is answered. */
  private boolean obey(int address, int length) {
    boolean sound = true;
    if (address == 0x30) {
      wireRollDeg = request.getFloat(1);
      wirePitchDeg = request.getFloat(5);
      wireThrust = Short.toUnsignedInt(request.getShort(13));
      setpoints++;
      sound = commander.onRpyt(request);
    } else if (address == 0x70) {
      sound = length > 1 && commander.onGeneric(request, length);
    } else if (address == 0x71 && request.get(1) == 0) {
      commander.handOver();
    } else if (address == 0x60) {
      poses++;
      filter.onPose(request, 1, false);
    } else if (address == 0x61 && request.get(1) == EXTERNAL_POSE) {
      poses++;
      filter.onPose(request, 2, true);
    } else if (address == 0x62 || (address == 0x61 && request.get(1) == PACKED_POSES)) {
      if (PackedPoses.unpack(request, length, address == 0x61, id, unpacked)) {
        poses++;
        filter.onPose(unpacked, 0, address == 0x61);
      }
    } else if (address == 0x61) {
      platform.stopOrKeepAlive(request.get(1));
    }
    if (!sound) {
      failAssertion();
    }
    return false;
  }

  private void restart() {
    uptimeMs = 0;
    greeted = false;
    uplink.clear();
    downlink.clear();
    logs.clear();
    parameters.boot();
    filter.boot();
    supervisor.boot();
    commander.boot();
    stabilizer.cut();
  }

  private long delayMs() {
    return (long) (faults.radioDelayS * 1000 + 0.5);
  }
}
