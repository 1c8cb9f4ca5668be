package space2time.daemon.service;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import space2time.daemon.pipeline.FlightControl;
import space2time.daemon.pipeline.Hardware;
import space2time.daemon.proxy.Proxy;

/** What a daemon is run for, if not for its own sake. It is called on the daemon's main thread. */
public interface Guest {
  /** Serves until a signal comes. */
  Guest NONE = (control, proxy) -> true;

  /** Makes the emulated drones to fly; empty if they are the site's own, which are then claimed. */
  default Optional<Supplier<Hardware>> emulation() {
    return Optional.empty();
  }

  /**
   * Is called many times a second while the daemon serves, and returns whether it should go on.
   *
   * @param proxy null unless the site enables it
   */
  boolean attend(FlightControl control, @Nullable Proxy proxy);

  /** Is told the newest journal once the drones are down, if one was written. */
  default void journaled(Path newest) {}
}
