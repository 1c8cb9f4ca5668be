package space2time.daemon.pipeline;

import java.util.List;
import space2time.drivers.link.LinkListener;
import space2time.drivers.link.LinkSettings;
import space2time.drivers.link.Links;
import space2time.drivers.mocap.MocapClient;
import space2time.drivers.mocap.MocapListener;
import space2time.drivers.mocap.MocapSettings;
import space2time.drivers.radio.LibUsbDongle;
import space2time.filter.config.CacheDirectory;
import space2time.filter.room.SwarmKeys;
import space2time.filter.site.Config;

/** The drones and the mocap server that a site's file names. */
record LabHardware(Config config) implements Hardware {
  @Override
  public Links openLinks(List<? extends LinkListener> listeners) {
    LinkSettings settings = HardwareKeys.linkSettings(config, CacheDirectory.get().resolve("toc"));
    List<String> uris = HardwareKeys.droneUris(config);
    try {
      return Links.open(uris, settings, config.controlHz(), listeners, name -> new LibUsbDongle());
    } catch (IllegalArgumentException e) {
      throw config.settings().reject(SwarmKeys.DRONES, "cannot all be served: " + e.getMessage());
    }
  }

  @Override
  public MocapClient openMocap(MocapListener listener) {
    MocapSettings settings = HardwareKeys.mocapSettings(config);
    return HardwareKeys.parse(
        config, HardwareKeys.MOCAP_URI, uri -> MocapClient.open(uri, settings, listener));
  }
}
