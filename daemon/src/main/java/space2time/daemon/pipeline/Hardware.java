package space2time.daemon.pipeline;

import java.util.List;
import space2time.drivers.link.LinkListener;
import space2time.drivers.link.Links;
import space2time.drivers.mocap.MocapClient;
import space2time.drivers.mocap.MocapListener;
import space2time.filter.site.Config;

/** Opens the two drivers of a pipeline, which then owns them. Neither call waits for a device. */
public interface Hardware {
  /** The drones and the mocap server that a site names. */
  static Hardware of(Config config) {
    return new LabHardware(config);
  }

  /** A link for each of the site's drones, with the listener of the same index. */
  Links openLinks(List<? extends LinkListener> listeners);

  /** A client that follows the first drone's body. The pipeline adds the others. */
  MocapClient openMocap(MocapListener listener);
}
