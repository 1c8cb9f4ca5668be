package space2time.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What {@code emulate} refuses. The service's tests fly it as a process. */
@Timeout(120)
class EmulateTest {
  @Test
  void badOptionsAreNamed() {
    assertThat(refusal(0, "--mocap-hz=1001")).contains("--mocap-hz", "1 to 1000");
    assertThat(refusal(0, "--mocap-hz=NaN")).contains("--mocap-hz");
    assertThat(refusal(70_000)).contains("--drone-port");
    assertThat(refusal(0, "--firmware=2022.01")).contains("2022.01", "2025.12.1, 2026.04");
    assertThat(refusal(0, "--constant-wind=1,2")).contains("three numbers");
    assertThat(refusal(0, "--constant-wind=0,NaN,0")).contains("three numbers");
    assertThat(refusal(0, "--constant-wind=0,0,0", "--wind=gusts")).contains("not both");
  }

  @Test
  void aTakenPortIsNamed() throws IOException {
    try (DatagramSocket taken = new DatagramSocket(new InetSocketAddress("127.0.0.1", 0))) {
      assertThat(refusal(taken.getLocalPort()))
          .contains("port " + taken.getLocalPort(), "--drone-port");
    }
  }

  private static String refusal(int dronePort, String... options) {

    String[] args =
        Stream.concat(
                Stream.of("emulate", "--mocap-port=0", "--drone-port=" + dronePort),
                Stream.of(options))
            .toArray(String[]::new);
    Invocation invocation = Invocation.of(args);
    assertThat(invocation.exit()).isEqualTo(2);
    return invocation.errors();
  }
}
