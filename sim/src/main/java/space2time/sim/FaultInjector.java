package space2time.sim;

import space2time.drivers.emulator.Emulator;
import space2time.drivers.emulator.Faults;
import space2time.drivers.radio.DongleFault;
import space2time.filter.scenario.WindShape;
import space2time.flight.Envelope;
import space2time.flight.FlightEvent;
import space2time.flight.Recorder;
import space2time.flight.TickRecord;

/** Switches one {@link Fault} on and off. It stands between the pipeline and its recorder. */
final class FaultInjector implements Recorder {
  private static final double MANGLED_SHARE = 0.05;
  private static final double LOW_CHARGE = 0.27;
  private static final double OVERLOAD_S = 0.08;
  private static final double CROSSWIND_MPS2 = 3;
  private static final double GALE_SHARE = 2.2;

  /** The error that a faulted stage throws. */
  static final class InjectedError extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private final FaultPlan plan;
  private final Recorder recorder;
  private final double windMax;
  private boolean on;

  FaultInjector(FaultPlan plan, Envelope envelope, Recorder recorder) {
    this.plan = plan;
    windMax = envelope.windMps2();
    this.recorder = recorder;
  }

  /** Whether this is the fault, and it is present. */
  boolean inflicts(Fault fault) {
    return on && plan.fault() == fault;
  }

  /** Says, at each tick, whether the fault is present. */
  void set(Simulation simulation, boolean present) {
    if (present != on) {
      on = present;
      hold(simulation.lab());
      if (on) {
        strike(simulation);
      }
    }
    if (inflicts(Fault.OVERLOAD)) {
      simulation.stall(OVERLOAD_S);
    }
  }

  private void hold(EmulatedLab lab) {
    Faults faults = lab.emulator().faults();
    switch (plan.fault()) {
      case POSE_DROPOUT, POSE_LOSS -> faults.bodyHidden = on;
      case POSE_GLITCH, BODY_SWAP -> faults.bodiesSwapped = on;
      case ORIENTATION_FLIP -> faults.orientationFlipped = on;
      case MOCAP_OFFLINE -> faults.mocapOffline = on;
      case RADIO_DROPOUT, RADIO_OUTAGE -> faults.radioOutage = on;
      case DONGLE_UNPLUGGED -> faults.dongleFault = on ? DongleFault.UNPLUGGED : null;
      case FIRMWARE_HANG -> faults.firmwareHung = on;
      case MANGLED_PACKETS -> {
        faults.mocapCorruption = on ? MANGLED_SHARE : 0;
        faults.radioCorruption = faults.mocapCorruption;
      }
      case GALE -> blow(lab, GALE_SHARE * windMax, 0);
      case CROSSWIND -> blow(lab, 0, CROSSWIND_MPS2);
      default -> {}
    }
  }

  private void strike(Simulation simulation) {
    Emulator emulator = simulation.lab().emulator();
    switch (plan.fault()) {
      case STALL -> simulation.stall(plan.durationS());
      case LAND_REQUEST -> simulation.control().land();
      case LOW_BATTERY -> {
        emulator.drone().setCharge(LOW_CHARGE);
        emulator.faults().batteryLifeS = Double.POSITIVE_INFINITY;
      }
      case REBOOT -> emulator.drone().powerCycle();
      case EMERGENCY_STOP -> simulation.control().stop();
      default -> {}
    }
  }

  private void blow(EmulatedLab lab, double alongMps2, double acrossMps2) {
    if (!on) {
      lab.blow(WindShape.CANYON);
      return;
    }
    lab.emulator()
        .wind(
            (timeS, x, y, z, accelerationMps2) -> {
              accelerationMps2[0] = alongMps2;
              accelerationMps2[1] = acrossMps2;
              accelerationMps2[2] = 0;
            });
  }

  @Override
  public void begin() {
    recorder.begin();
  }

  @Override
  public void event(FlightEvent event) {
    recorder.event(event);
  }

  @Override
  public void tick(TickRecord record) {
    recorder.tick(record);
  }

  @Override
  public void end() {
    recorder.end();
  }

  @Override
  public boolean ready() {
    if (inflicts(Fault.STAGE_ERROR)) {
      throw new InjectedError();
    }
    return recorder.ready();
  }

  @Override
  public boolean lostRecords() {
    return inflicts(Fault.JOURNAL_GAP) || recorder.lostRecords();
  }
}
