package space2time.daemon.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import space2time.filter.ConstraintValue;
import space2time.filter.Method;
import space2time.filter.config.BadInputException;
import space2time.filter.site.Config;
import space2time.flight.TickField;
import space2time.flight.TickRecord;
import space2time.journal.MadeUpFlight;

/** The page's server, as a client that writes its own requests sees it. */
@Timeout(120)
class ServerTest {
  private final StillPipeline pipeline = new StillPipeline();
  private final LivePage page = start("web.port=0");
  private final URI url = URI.create(page.url());
  private final String host = "Host: " + url.getAuthority();
  private final String token = "Authorization: Bearer " + url.getFragment();

  @AfterEach
  void close() {
    page.close();
  }

  @Test
  void obeysEachCommandThatBearsTheToken() throws IOException {
    for (String command : List.of("takeoff", "goto?x=-0.5&z=1.25", "land", "stop")) {
      String origin = "Origin: http://" + url.getAuthority();
      assertThat(ask("POST /command/" + command, host, token, origin)).startsWith("HTTP/1.1 202");
    }
    assertThat(pipeline.requests).containsExactly("takeoff", "goto -0.5 1.25", "land", "stop");
  }

  @Test
  void refusesACommandWithoutThisRunsToken() throws IOException {
    try (LivePage other = start("web.port=0")) {
      String otherRuns = "Authorization: Bearer " + URI.create(other.url()).getFragment();
      for (String given :
          List.of("Accept: */*", "Authorization: Bearer ", token + "0", otherRuns)) {
        assertThat(ask("POST /command/takeoff", host, given))
            .startsWith("HTTP/1.1 403")
            .contains("need this run's token");
      }
    }
    assertThat(ask("GET /command/takeoff", host, token)).startsWith("HTTP/1.1 405");
    assertThat(pipeline.requests).isEmpty();
  }

  @Test
  void watchingNeedsNoTokenAndRevealsNone() throws IOException {
    assertThat(url.getFragment()).hasSize(32);
    for (String path : List.of("/", "/feed/status", "/feed/ticks?after=0", "/feed/safe-set")) {
      assertThat(ask("GET " + path, host))
          .startsWith("HTTP/1.1 200")
          .contains("frame-ancestors 'none'")
          .doesNotContain(url.getFragment());
    }
    assertThat(ask("GET /other", host)).endsWith("another route\n");
    assertThat(ask("GET /nothing", host)).startsWith("HTTP/1.1 404");
  }

  @ParameterizedTest
  @ValueSource(strings = {"http://other.test", "null", "http://127.0.0.1:1", "http://127.0.0.1"})
  void refusesAnotherSitesPageEvenWithTheToken(String origin) throws IOException {
    for (String request : List.of("POST /command/takeoff", "GET /feed/status")) {
      assertThat(ask(request, host, token, "Origin: " + origin)).startsWith("HTTP/1.1 403");
    }
    assertThat(pipeline.requests).isEmpty();
  }

  @Test
  void answersOnlyToItsOwnNamesOnAnyPort() throws IOException {
    for (String name : List.of("other.test", "localhost.other.test", "127.0.0.1.other.test")) {
      String origin = "Origin: http://" + name;
      assertThat(ask("POST /command/takeoff", "Host: " + name, origin, token))
          .startsWith("HTTP/1.1 403");
      assertThat(ask("GET /", "Host: " + name)).contains("set web.host_name");
    }
    assertThat(pipeline.requests).isEmpty();
    for (String name : List.of("LOCALHOST:9000", "[::1]:9000", "station.test")) {
      assertThat(ask("GET /feed/status", "Host: " + name)).contains("\"mocap\"");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "x=0", "x=NaN&z=1", "x=0&z=1e999", "x=0&z=9", "x=a&z=1", "x=%z&z=1"})
  void refusesAGoalThatIsNoPointInTheArena(String query) throws IOException {
    assertThat(ask("POST /command/goto?" + query, host, token)).startsWith("HTTP/1.1 400");
    assertThat(pipeline.requests).isEmpty();
  }

  @Test
  void aFullRingRefusesAllButTheEmergencyStop() throws IOException {
    pipeline.full = true;
    assertThat(ask("POST /command/land", host, token)).startsWith("HTTP/1.1 503");
    assertThat(ask("POST /command/stop", host, token)).startsWith("HTTP/1.1 202");
    assertThat(pipeline.requests).containsExactly("stop");
  }

  @Test
  void feedsOnlyTheTicksThatABrowserLacks() throws IOException, InterruptedException {
    pipeline.set(TickField.X, 1.5);
    long seen = pipeline.ticks();
    awaitTicks(4);
    String reply = ask("GET /feed/ticks?after=" + (seen + 1), host);
    ByteBuffer rows =
        ByteBuffer.wrap(reply.substring(reply.indexOf("\r\n\r\n") + 4).getBytes(ISO_8859_1))
            .order(ByteOrder.LITTLE_ENDIAN);
    int rowBytes = Double.BYTES * (1 + TickRecord.FIELDS.size());
    assertThat(rows.remaining() % rowBytes).isZero();
    assertThat(rows.getDouble(0)).isEqualTo((double) seen + 2);
    assertThat(rows.getDouble(rowBytes)).isEqualTo((double) seen + 3);
    assertThat(rows.getDouble(Double.BYTES * (1 + TickField.X.ordinal()))).isEqualTo(1.5);
    assertThat(ask("GET /feed/ticks?after=soon", host)).startsWith("HTTP/1.1 400");
  }

  /** There are more of each kind than the server has threads. */
  @Test
  void hungBrowsersHoldUpNeitherTheFeedNorAStop() throws IOException, InterruptedException {
    String unread = ("GET / HTTP/1.1\r\n" + host + "\r\n\r\n").repeat(100);
    String unfinishedHead = "GET / HTTP/1.1\r\n" + host;
    String unfinishedBody =
        "POST /command/land HTTP/1.1\r\n" + host + "\r\nContent-Length: 9\r\n\r\n";
    List<Socket> hung = new ArrayList<>();
    try {
      for (int i = 0; i < 30; i++) {
        hung.add(send(List.of(unread, unfinishedHead, unfinishedBody).get(i % 3)));
      }
      awaitTicks(10);
      assertThat(ask("POST /command/stop", host, token)).startsWith("HTTP/1.1 202");
      assertThat(pipeline.requests).containsExactly("stop");
      // The stop did not have to wait for them to time out.
      hung.get(1).getOutputStream().write("\r\n\r\n".getBytes(ISO_8859_1));
      assertThat(hung.get(1).getInputStream().readNBytes(12)).asString().isEqualTo("HTTP/1.1 200");
    } finally {
      for (Socket socket : hung) {
        socket.close();
      }
    }
  }

  @Test
  void mangledRequestsCommandNothingAndBreakNothing() throws IOException {
    Random random = new Random(1);
    for (int i = 0; i < 100; i++) {
      char[] request =
          ("POST /command/goto?x=0&z=1 HTTP/1.1\r\n" + host + "\r\n\r\n").toCharArray();
      request[random.nextInt(request.length)] = (char) random.nextInt(256);
      try (Socket socket = send(new String(request))) {
        socket.shutdownOutput();
        assertThat(new String(socket.getInputStream().readAllBytes(), ISO_8859_1))
            .doesNotContain(" 202 ", " 500 ");
      }
    }
    assertThat(ask("POST /command/stop", host, token)).startsWith("HTTP/1.1 202");
    assertThat(pipeline.requests).containsExactly("stop");
  }

  @Test
  void listensOnLoopbackUnlessToldOtherwise() {
    try (LivePage unnamed = start("web.port=0", "web.host_name=\"\"")) {
      assertThat(unnamed.url()).startsWith("http://127.0.0.1:");
    }
  }

  @Test
  void takesAFreePortIfItsOwnIsTakenAndRefusesAMalformedAddress() {
    try (LivePage second = start("web.port=" + url.getPort())) {
      assertThat(URI.create(second.url()).getPort()).isPositive().isNotEqualTo(url.getPort());
    }
    assertThatThrownBy(() -> start("web.address=\"[loopback]\""))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("web.address");
  }

  private LivePage start(String... overrides) {
    Config config = MadeUpFlight.config("web.host_name=station.test").with(List.of(overrides));
    return LivePage.start(
        config,
        Method.NONE,
        new ConstraintValue(config.site().problem()),
        pipeline,
        Map.of("/other", () -> Reply.text(200, "another route")));
  }

  private void awaitTicks(int more) throws InterruptedException {
    long due = pipeline.ticks() + more;
    while (pipeline.ticks() < due) {
      Thread.sleep(10);
    }
  }

  private String ask(String request, String... headers) throws IOException {
    String head = String.join("\r\n", headers) + "\r\nConnection: close\r\n\r\n";
    try (Socket socket = send(request + " HTTP/1.1\r\n" + head)) {
      return new String(socket.getInputStream().readAllBytes(), ISO_8859_1);
    }
  }

  private Socket send(String text) throws IOException {
    Socket socket = new Socket();
    socket.setReceiveBufferSize(4096);
    socket.connect(new InetSocketAddress("127.0.0.1", url.getPort()));
    socket.getOutputStream().write(text.getBytes(ISO_8859_1));
    return socket;
  }
}
