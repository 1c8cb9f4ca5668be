package space2time.daemon.web;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import space2time.daemon.pipeline.FlightControl;
import space2time.daemon.pipeline.HardwareStatus;
import space2time.drivers.link.Relay;
import space2time.flight.FlightEvent;
import space2time.flight.Goal;
import space2time.flight.Mission;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/** A pipeline that notes its requests, and whose ticks hold whatever a test has set. */
final class StillPipeline implements FlightControl {
  final List<String> requests = new CopyOnWriteArrayList<>();
  volatile boolean full;
  volatile boolean hung;
  volatile String mocap = "tracking";

  private final TickRecord record = new TickRecord();
  private long ticks;

  synchronized void set(TickField field, double value) {
    record.set(field, value);
  }

  synchronized long ticks() {
    return ticks;
  }

  @Override
  public synchronized long latest(TickRecord into) {
    into.copyFrom(record);
    return hung ? ticks : ++ticks;
  }

  @Override
  public boolean takeOff() {
    return note("takeoff");
  }

  @Override
  public boolean fly(Mission mission) {
    return note("fly");
  }

  @Override
  public boolean goTo(Goal goal) {
    return note("goto " + goal.xM() + " " + goal.zM());
  }

  @Override
  public boolean land() {
    return note("land");
  }

  @Override
  public void stop() {
    requests.add("stop");
  }

  @Override
  public boolean controllerCommand(
      double tiltXRad, double tiltYRad, double thrust, double yawRateRadS) {
    return note("controller");
  }

  @Override
  public boolean controllerGoal(Goal goal) {
    return note("controller");
  }

  @Override
  public boolean stopAcknowledged() {
    return true;
  }

  @Override
  public long flights() {
    return 0;
  }

  @Override
  public HardwareStatus hardware() {
    return new HardwareStatus("ready", mocap, "", 0, 0);
  }

  private boolean note(String request) {
    return !full && requests.add(request);
  }

  @Override
  public boolean script(FlightEvent event) {
    return false;
  }

  @Override
  public Relay relay() {
    return new Relay();
  }
}
