package space2time.drivers.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class IoTest {
  @Test
  void addressesAreParsedOrRefusedWithAFix() {
    assertThat(Endpoint.parse(" UDP://lab-pc:19850/?a=b ", "x"))
        .isEqualTo(new Endpoint("udp", "lab-pc", 19_850, "a=b"));
    assertThat(Endpoint.parse("natnet://lab-pc", "x").address(1510).getPort()).isEqualTo(1510);
    for (String uri :
        List.of(
            "",
            "lab-pc:1510",
            "udp://",
            "udp://a b",
            "udp://a:",
            "udp://a:-1",
            "udp://a:99999999999")) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Endpoint.parse(uri, "udp://host:1"))
          .withMessageContaining("like udp://host:1");
    }
    for (String uri : List.of("udp://a:0", "udp://a:65536")) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Endpoint.parse(uri, "x"))
          .withMessageContaining("between 1 and 65535");
    }
  }

  @Test
  void aRemoteClockIsFollowedThroughJitterAndDriftEitherWay() {
    for (long driftPpm : new long[] {-100, 100}) {
      SplittableRandom random = new SplittableRandom(1);
      RemoteClock clock = new RemoteClock();
      long worstNs = 0;
      for (long ms = 0; ms < 3_600_000; ms += 10) {
        long localNs = Long.MAX_VALUE - 1_000_000_000 + ms * 1_000_000;
        long remoteNs = ms * (1_000_000 + driftPpm);
        clock.observe(remoteNs, localNs + random.nextLong(10_000_000));
        worstNs = ms < 5_000 ? 0 : Math.max(worstNs, Math.abs(clock.toLocalNs(remoteNs) - localNs));
      }
      assertThat(worstNs).isLessThan(1_500_000);
    }
  }
}
