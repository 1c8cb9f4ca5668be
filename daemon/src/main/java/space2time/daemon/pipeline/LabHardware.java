package space2time.daemon.pipeline;

import space2time.drivers.link.CrazyflieLink;
import space2time.drivers.link.LinkListener;
import space2time.drivers.link.LinkSettings;
import space2time.drivers.mocap.MocapClient;
import space2time.drivers.mocap.MocapListener;
import space2time.drivers.mocap.MocapSettings;
import space2time.filter.config.CacheDirectory;
import space2time.filter.site.Config;

/** The drone and the mocap server that a site's file names. */
record LabHardware(Config config) implements Hardware {
  @Override
  public CrazyflieLink openLink(LinkListener listener) {
    LinkSettings settings = HardwareKeys.linkSettings(config, CacheDirectory.get().resolve("toc"));
    return HardwareKeys.parse(
        config, HardwareKeys.DRONE_URI, uri -> CrazyflieLink.open(uri, settings, listener));
  }

  @Override
  public MocapClient openMocap(MocapListener listener) {
    MocapSettings settings = HardwareKeys.mocapSettings(config);
    return HardwareKeys.parse(
        config, HardwareKeys.MOCAP_URI, uri -> MocapClient.open(uri, settings, listener));
  }
}
