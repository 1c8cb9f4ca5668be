package space2time.drivers.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class MailboxTest {
  private static final int WRITES = 2_000_000;

  @Test
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aReaderSeesOnlyWholeAndEverNewerValuesAndAtLastTheNewest() throws InterruptedException {
    Mailbox mailbox = new Mailbox(7);
    Thread writer =
        new Thread(
            () -> {
              for (int i = 1; i <= WRITES; i++) {
                Arrays.fill(mailbox.claim(), i);
                mailbox.publish(i);
              }
            });
    writer.start();
    double[] values = new double[7];
    long newest = 0;
    long wrong = 0;
    while (newest < WRITES) {
      if (mailbox.take(values)) {
        wrong += mailbox.tag() > newest ? 0 : 1;
        newest = mailbox.tag();
      }
      for (double value : values) {
        wrong += value == newest ? 0 : 1;
      }
    }
    writer.join();
    assertThat(wrong).isZero();
    assertThat(mailbox.take(values)).isFalse();
  }
}
