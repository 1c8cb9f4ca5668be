package space2time.daemon.service;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.agrona.CloseHelper;
import space2time.filter.config.BadInputException;

/**
 * One daemon's claim on a socket or a journal directory. It is a lock on a file, which the kernel
 * lifts however the process ends; the file itself stays and means nothing.
 */
final class DaemonLock implements AutoCloseable {
  private final FileChannel channel;

  /** Locks {@code file}, or says that {@code what} is taken and which option picks another. */
  DaemonLock(Path file, String what, String option) {
    try {
      Files.createDirectories(file.toAbsolutePath().resolveSibling(".").normalize());
      channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (!tryLock()) {
        channel.close();
        throw new BadInputException(
            "another daemon already uses %s. Stop it, or give this one another %s."
                .formatted(what, option));
      }
    } catch (IOException e) {
      throw new BadInputException(
          "cannot use %s (%s). Give %s a path that you can write to.".formatted(what, e, option));
    }
  }

  private boolean tryLock() throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  @Override
  public void close() {
    CloseHelper.quietClose(channel);
  }
}
