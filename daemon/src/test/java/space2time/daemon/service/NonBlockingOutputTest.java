package space2time.daemon.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;

class NonBlockingOutputTest {
  @Test
  void aReaderThatStandsStillCostsLinesWhichAreCounted() throws InterruptedException {
    Semaphore reading = new Semaphore(0);
    BlockingQueue<String> read = new LinkedBlockingQueue<>();
    OutputStream pipe =
        new ByteArrayOutputStream() {
          @Override
          public void write(byte[] bytes) {
            reading.acquireUninterruptibly();
            read.add(new String(bytes, StandardCharsets.UTF_8));
          }
        };
    PrintStream log = new PrintStream(new NonBlockingOutput(pipe), true, StandardCharsets.UTF_8);
    for (int i = 0; i < 3000; i++) {
      log.println("line " + i);
    }
    reading.release(3000);
    for (int i = 0; i < 2048; i++) {
      assertThat(read.take()).isEqualTo("line " + i + "\n");
    }
    assertThat(read.take()).contains("952 lines");
  }
}
