package space2time.daemon.script;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import space2time.drivers.radio.DongleException;
import space2time.drivers.radio.DongleFault;
import space2time.drivers.radio.UsbDongle;

class ScriptProcessTest {
  private static final List<String> PROXIES = List.of("udp://127.0.0.1:1", "udp://127.0.0.1:2");
  private static final List<String> SITE =
      List.of("radio://0/80/2M/E7E7E7E701", "radio://0/80/2M/E7E7E7E7E7");

  @TempDir Path directory;

  private static int run(boolean anyAddress, String... command)
      throws IOException, InterruptedException {
    try (ScriptProcess process =
        new ScriptProcess(List.of(command), PROXIES, SITE, anyAddress, true)) {
      while (process.isAlive()) {
        Thread.sleep(10);
      }
      return process.finish();
    }
  }

  /** Runs Python against a cflib that only gives back the address that it is asked to open. */
  private List<String> opened(boolean anyAddress, String... uris)
      throws IOException, InterruptedException {
    Path cflib = Files.createDirectories(directory.resolve("cflib"));
    Files.writeString(cflib.resolve("__init__.py"), "");
    Files.writeString(cflib.resolve("crtp.py"), "def get_link_driver(uri): return uri\n");
    Path script = directory.resolve("flight.py");
    Files.writeString(
        script,
        """
        import sys, cflib.crtp
        sys.stderr = None
        sys.stdout = open(sys.argv[0] + ".log", "w")
        with open(sys.argv[0] + ".out", "w") as out:
            for uri in sys.argv[1:]:
                try:
                    print(cflib.crtp.get_link_driver(uri), file=out)
                except RuntimeError:
                    print("refused", file=out)
        """);
    String[] command =
        Stream.concat(Stream.of("/usr/bin/python3", script.toString()), Arrays.stream(uris))
            .toArray(String[]::new);
    assertThat(run(anyAddress, command)).isZero();
    return Files.readAllLines(directory.resolve("flight.py.out"));
  }

  @Test
  void theCommandGetsTheAddressesAndKeepsItsExitCode() throws IOException, InterruptedException {
    String test = "test $CFLIB_URI,udp://127.0.0.1:2 = $CFLIB_URIS && exit 7";
    assertThat(run(false, "sh", "-c", test)).isEqualTo(7);
    assertThatThrownBy(() -> ScriptProcess.check("no-such-program"))
        .hasMessageContaining("no-such-program");
  }

  @Test
  void hardCodedAddressesLeadToTheProxyOrAreRefused() throws IOException, InterruptedException {
    assumeTrue(Files.isExecutable(Path.of("/usr/bin/python3")), "needs Python");
    assertThat(
            opened(
                false,
                "radio://1/80/2M",
                "radio://0/80/2M/e7e7e7e701?safelink=1",
                "radio://0/10/2M",
                PROXIES.get(1)))
        .containsExactly(PROXIES.get(1), PROXIES.get(0), "refused", PROXIES.get(1));
    assertThat(opened(true, "radio://0/10/2M", "usb://0", "radio://0/10/2M", "radio://0/20/2M"))
        .containsExactly(PROXIES.get(0), PROXIES.get(1), PROXIES.get(0), "refused");
  }

  @Test
  void aFreeDongleIsHeldUntilTheEnd() {
    List<String> calls = new ArrayList<>();
    new DongleHold(
            () ->
                new UsbDongle() {
                  @Override
                  public int open(String selector) throws DongleException {
                    if (!selector.equals("1")) {
                      throw new DongleException(
                          selector.equals("0") ? DongleFault.BUSY : DongleFault.ABSENT, "");
                    }
                    calls.add("open " + selector);
                    return 0;
                  }

                  @Override
                  public void control(int request, int value, ByteBuffer data) {
                    calls.add("control");
                  }

                  @Override
                  public void transfer(ByteBuffer out, ByteBuffer in) {
                    calls.add("transfer");
                  }

                  @Override
                  public void close() {
                    calls.add("close");
                  }
                })
        .close();
    assertThat(calls).containsExactly("open 1", "close");
  }
}
