package space2time.filter.config;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Input that a user can correct. The message names the file, the place, the cause and the fix. */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Explains why {@code file} could not be used; {@code verb} is "read" or "write". */
  public static BadInputException cannot(String verb, Path file, IOException cause) {
    String why;
    if (cause instanceof NoSuchFileException) {
      why = "no such file or directory; check the path";
    } else if (cause instanceof AccessDeniedException) {
      why = "permission denied; change its permissions or choose another path";
    } else {
      why = cause instanceof FileSystemException e ? e.getReason() : cause.getMessage();
      why = (why == null ? cause.getClass().getSimpleName() : why) + "; check the path";
    }
    return new BadInputException(file + ": cannot " + verb + ": " + why, cause);
  }
}
