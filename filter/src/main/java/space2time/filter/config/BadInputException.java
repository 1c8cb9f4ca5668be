package space2time.filter.config;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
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
    return new BadInputException(file + ": cannot " + verb + ": " + why(cause), cause);
  }

  /** Puts an I/O error into words, with its file if it names one. */
  public static String explain(IOException error) {
    return error instanceof FileSystemException named
        ? named.getFile() + ": " + why(error)
        : "input or output failed: " + why(error);
  }

  private static String why(IOException error) {
    if (error instanceof NoSuchFileException) {
      return "no such file or directory; check the path";
    }
    if (error instanceof AccessDeniedException) {
      return "permission denied; change its permissions or choose another path";
    }
    if (error instanceof FileAlreadyExistsException) {
      return "a file is in the way; move it or choose another path";
    }
    String reason = error instanceof FileSystemException e ? e.getReason() : error.getMessage();
    return (reason == null ? error.getClass().getSimpleName() : reason)
        + "; check the path and the disk";
  }
}
