package space2time.daemon.service;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import space2time.daemon.pipeline.FlightControl;
import space2time.daemon.pipeline.HardwareStatus;
import space2time.flight.Phase;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/** A pipeline that notes its commands, and ticks whenever it is looked at. */
final class NotingControl {
  final List<String> commands = new ArrayList<>();
  Phase phase = Phase.FLYING;
  boolean acknowledges = true;
  String name = "drone";
  List<FlightControl> swarm = List.of();
  private long ticks;

  FlightControl proxy() {
    return (FlightControl)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {FlightControl.class},
            (proxy, method, args) ->
                switch (method.getName()) {
                  case "drones" -> swarm.isEmpty() ? List.of(proxy) : swarm;
                  case "name" -> name;
                  case "hardware" -> new HardwareStatus("", "", "", 0, 0);
                  case "stopAcknowledged" -> acknowledges;
                  case "latest" -> {
                    ((TickRecord) args[0]).set(TickField.PHASE, phase.ordinal());
                    yield ++ticks;
                  }
                  default ->
                      commands.add(method.getName() + (args == null ? "" : Arrays.toString(args)));
                });
  }
}
