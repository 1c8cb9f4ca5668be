package space2time.daemon.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import space2time.drivers.radio.RadioUri;

class DroneClaimTest {
  /** An address of this process's own, since claims hold for the whole machine. */
  private final String address = "%010X".formatted(ProcessHandle.current().pid());

  @Test
  @SuppressWarnings("try") // The claim is only held.
  void aRadioAddressIsHeldThroughAnyDongleUntilItIsReleased() {
    String free = "radio://0/40/2M/" + address;
    try (DroneClaim claim = DroneClaim.of(List.of("radio://0/80/2M/" + address))) {
      List<String> both = List.of(free, "radio://1/80/2m/" + address + "?rate_limit=100");
      assertThatThrownBy(() -> DroneClaim.of(both))
          .isInstanceOf(DroneClaim.HeldException.class)
          .hasMessageContaining("process " + ProcessHandle.current().pid());
      assertThat(heldChannels()).containsExactly(78, 79, 80, 81, 82);
    }
    assertThat(heldChannels()).isEmpty();
  }

  private int[] heldChannels() {
    Predicate<RadioUri> held = DroneClaim.heldRadios();
    return IntStream.rangeClosed(0, 125)
        .filter(channel -> held.test(RadioUri.parse("radio://0/" + channel + "/1M/" + address)))
        .toArray();
  }
}
