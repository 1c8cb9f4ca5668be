package space2time.drivers.mocap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetSocketAddress;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Addresses of mocap servers. */
class MocapUriTest {
  @ParameterizedTest
  @CsvSource({
    "natnet://motive, NATNET, 1510, '', 0",
    "NatNet://motive:15/?data_port=16, NATNET, 15, '', 16",
    "natnet+multicast://motive?group=239.1.2.3&data_port=9, NATNET_MULTICAST, 1510, 239.1.2.3, 9",
    "vrpn://motive, VRPN, 3883, '', 0",
    "qualisys://motive, QUALISYS, 22223, '', 0"
  })
  void defaultsAreTheVendors(
      String uri, MocapUri.Protocol protocol, int port, String group, int dataPort) {
    InetSocketAddress address = InetSocketAddress.createUnresolved("motive", port);
    assertThat(MocapUri.parse(uri)).isEqualTo(new MocapUri(protocol, address, group, dataPort));
  }

  @ParameterizedTest
  @CsvSource({
    "motive:1510, natnet://",
    "http://motive, vrpn://",
    "natnet://motive:0, port",
    "natnet://motive?group=239.1.2.3, unknown option",
    "vrpn://motive?data_port=1, unknown option",
    "natnet://motive?data_port=70000, data_port",
    "natnet+multicast://motive?group=127.0.0.1, 224.0.0.0",
    "natnet+multicast://motive?group=239.1.2.256, 224.0.0.0"
  })
  void aMistakeIsNamedWithItsFix(String uri, String fix) {
    assertThatThrownBy(() -> MocapClient.checkUri(uri))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll(uri, fix);
  }
}
