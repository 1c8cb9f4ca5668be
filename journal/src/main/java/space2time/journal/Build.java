package space2time.journal;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Properties;

/** Names the code that is running. */
public final class Build {
  private Build() {}

  /** The version and commit, such as {@code 0.1.0+3f9c2ab-dirty}, as far as they are known. */
  public static String id() {
    String version = Build.class.getPackage().getImplementationVersion();
    Properties git = new Properties();
    try (InputStream in = Build.class.getResourceAsStream("/git.properties")) {
      if (in != null) {
        git.load(in);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    String commit = git.getProperty("git.commit.id.describe");
    return (version == null ? "unpackaged" : version) + (commit == null ? "" : "+" + commit);
  }
}
