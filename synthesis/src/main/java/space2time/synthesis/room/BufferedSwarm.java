package space2time.synthesis.room;

import java.util.Arrays;
import space2time.estimator.DisturbanceBuffer;
import space2time.filter.Method;
import space2time.filter.room.RoomProblem;
import space2time.filter.room.RoomSite;
import space2time.filter.room.RoomValues;
import space2time.filter.room.SwarmFilter;

/** The whole online algorithm in a room, for simulators that know their wind. One thread. */
public final class BufferedSwarm {
  private final SwarmFilter filter;
  private final DisturbanceBuffer[] buffers;

  public BufferedSwarm(RoomSite site, Method method, RoomValues values, int drones) {
    RoomProblem problem = site.problem();
    filter = new SwarmFilter(site, method, values, drones, 1);
    buffers = new DisturbanceBuffer[drones];
    Arrays.setAll(
        buffers,
        drone ->
            new DisturbanceBuffer(
                3,
                site.history(),
                problem.windMax(),
                problem.windRateMax(),
                site.tuning(method).rateFloor()));
  }

  /** The filter, which has a place for one body. */
  public SwarmFilter filter() {
    return filter;
  }

  /** Starts a new flight. */
  public void reset() {
    Arrays.stream(buffers).forEach(DisturbanceBuffer::reset);
    filter.reset();
  }

  /** Takes a sample of the wind at one drone. */
  public void sampleWind(int drone, double timeS, double[] wind) {
    DisturbanceBuffer buffer = buffers[drone];
    buffer.add(timeS, wind);
    filter.filter(drone).observeWind(timeS, buffer.magnitudes(), buffer.peaks(), buffer.rates());
  }
}
