package space2time.daemon.service;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.agrona.CloseHelper;
import space2time.filter.config.BadInputException;

/** A connection to a daemon's control socket. Belongs to one thread. */
public final class ControlClient implements AutoCloseable {
  private final Path path;
  private final LineChannel channel;

  private ControlClient(Path path) throws IOException {
    this.path = path;
    channel = new LineChannel(SocketChannel.open(UnixDomainSocketAddress.of(path)));
  }

  /** Connects to the first of these sockets that has a daemon. */
  public static ControlClient connect(List<Path> sockets) {
    List<String> failures = new ArrayList<>();
    boolean forbidden = false;
    for (Path path : sockets) {
      try {
        return new ControlClient(path);
      } catch (IOException e) {
        failures.add(path + " (" + e.getMessage() + ")");
        forbidden |= !Files.notExists(path) && !Files.isWritable(path);
      }
    }
    throw new BadInputException(
        "cannot reach a daemon at "
            + String.join(" or ", failures)
            + (forbidden
                ? ". Join the socket's group (space2time, for the service), and log in again."
                : ". Start one with `space2time run`, or name its --socket."));
  }

  /**
   * Sends a request, and returns the reply.
   *
   * @throws IOException if the daemon goes away, or does not answer within the limit
   */
  public JsonNode ask(JsonNode request, Duration limit) throws IOException {
    CompletableFuture<Boolean> late =
        new CompletableFuture<Boolean>()
            .completeOnTimeout(true, limit.toSeconds(), TimeUnit.SECONDS);
    CompletableFuture<Void> hangUp = late.thenRun(this::close);
    try {
      channel.writeLine(request.toString());
      String reply = channel.readLine();
      if (reply == null) {
        throw new IOException("it closed the connection");
      }
      return Protocol.JSON.readTree(reply);
    } catch (IOException e) {
      String cause = late.isDone() ? "it took over " + limit.toSeconds() + " s" : e.getMessage();
      throw new IOException(
          "no answer from the daemon at " + path + ": " + cause + ". See its log.", e);
    } finally {
      hangUp.cancel(false);
      late.cancel(false);
    }
  }

  @Override
  public void close() {
    CloseHelper.quietClose(channel);
  }
}
