package space2time.daemon.service;

/** A well-formed request that the daemon cannot grant now. The message says why, and what to do. */
public final class RefusedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public RefusedException(String message) {
    super(message);
  }
}
