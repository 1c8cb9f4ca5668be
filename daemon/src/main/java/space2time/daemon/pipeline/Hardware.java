package space2time.daemon.pipeline;

import java.util.List;
import space2time.drivers.link.LinkListener;
import space2time.drivers.link.Links;
import space2time.drivers.mocap.MocapClient;
import space2time.drivers.mocap.MocapListener;

/** Opens the two drivers of a pipeline, which then owns them. Neither call waits for a device. */
public interface Hardware {
  /** A link for each of the site's drones, with the listener of the same index. */
  Links openLinks(List<? extends LinkListener> listeners);

  /** A client that follows the first drone's body. The pipeline adds the others. */
  MocapClient openMocap(MocapListener listener);
}
