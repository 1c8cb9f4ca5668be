package space2time.daemon.service;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Where the socket and the journals go when no option says: systemd's places, else the user's. */
public record DefaultPaths(Map<String, String> environment) {
  private static final String NAME = "space2time";
  private static final String SOCKET = "control.sock";
  private static final String JOURNALS = "journals";

  public static DefaultPaths ofThisProcess() {
    return new DefaultPaths(System.getenv());
  }

  /** Where a daemon listens. */
  public Path socket() {
    return variable("SPACE2TIME_SOCKET")
        .or(() -> unitDirectory("RUNTIME_DIRECTORY").map(dir -> dir.resolve(SOCKET)))
        .or(() -> sessionDirectory().map(dir -> dir.resolve(NAME).resolve(SOCKET)))
        .orElse(state().resolve(SOCKET));
  }

  /** Where a client looks: first for the user's own daemon, then for the system's service. */
  public List<Path> socketsToTry() {
    if (variable("SPACE2TIME_SOCKET").isPresent()) {
      return List.of(socket());
    }
    return List.of(socket(), state().resolve(SOCKET), Path.of("/run", NAME, SOCKET)).stream()
        .distinct()
        .toList();
  }

  /** Where new journals go. */
  public Path journals() {
    return unitDirectory("STATE_DIRECTORY").orElse(state()).resolve(JOURNALS);
  }

  /** Where journals may be found: the user's own, then those of the system's service. */
  public List<Path> journalsToList() {
    return List.of(journals(), Path.of("/var/lib", NAME, JOURNALS)).stream().distinct().toList();
  }

  private Path state() {
    Path home = variable("HOME").orElse(Path.of(System.getProperty("user.home")));
    return variable("XDG_STATE_HOME").orElse(home.resolve(".local/state")).resolve(NAME);
  }

  /** After su, the variable may still name another user's directory. */
  private Optional<Path> sessionDirectory() {
    return variable("XDG_RUNTIME_DIR").filter(Files::isWritable);
  }

  /** A shell inherits these variables from whichever service started it, so the name is checked. */
  private Optional<Path> unitDirectory(String name) {
    return variable(name).filter(dir -> String.valueOf(dir.getFileName()).startsWith(NAME));
  }

  private Optional<Path> variable(String name) {
    return Optional.ofNullable(environment.get(name)).filter(v -> !v.isEmpty()).map(Path::of);
  }
}
