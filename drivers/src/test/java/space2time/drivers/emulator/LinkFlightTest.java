package space2time.drivers.emulator;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import space2time.drivers.link.LinkState;

/** The real link flies the emulated drone. */
class LinkFlightTest {
  @Test
  void everyFirmwareAndAirframeFliesTwiceWithoutARestart() {
    for (Firmware firmware : Firmware.values()) {
      for (Airframe airframe : List.of(Airframe.BRUSHED, Airframe.BRUSHLESS)) {
        Rig rig = new Rig(airframe, firmware);
        for (int flight = 0; flight < 2; flight++) {
          rig.takeOff().land();
          rig.link.arm(false);
          rig.run(0.1);
          // The link alone must see the firmware through its last two seconds of "flying".
          rig.pilot = () -> {};
          rig.run(7);
        }
        String name = firmware + " " + airframe;
        assertEquals(firmware.protocol(), rig.link.protocolVersion(), name);
        assertFalse(rig.states.contains(LinkState.INTERRUPTED), name);
        assertEquals(0, rig.imuGaps + rig.reboots + rig.link.statistics().badPackets(), name);
        assertTrue(rig.body.hardestImpactMps() < 0.5, name);
      }
    }
  }
}
