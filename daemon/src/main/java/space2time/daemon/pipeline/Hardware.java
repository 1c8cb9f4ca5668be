package space2time.daemon.pipeline;

import space2time.drivers.link.CrazyflieLink;
import space2time.drivers.link.LinkListener;
import space2time.drivers.mocap.MocapClient;
import space2time.drivers.mocap.MocapListener;

/** Opens the two drivers of a pipeline, which then owns them. Neither call waits for a device. */
public interface Hardware {
  CrazyflieLink openLink(LinkListener listener);

  MocapClient openMocap(MocapListener listener);
}
