package space2time.daemon.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.function.Supplier;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpMethod;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import space2time.daemon.pipeline.HardwareStatus;

/**
 * Answers each request from memory, and reads no request body. Replies are written asynchronously,
 * so a browser that stops reading holds no thread, and cannot delay another's emergency stop.
 */
final class Routes extends Handler.Abstract {
  private static final String COMMANDS = "/command/";
  private static final Reply NOT_FOUND = Reply.text(HttpStatus.NOT_FOUND_404, "No such page.");

  private final LiveScene scene;
  private final Access access;
  private final LiveFeed feed;
  private final Commands commands;
  private final Map<String, Supplier<Reply>> others;

  Routes(
      LiveScene scene,
      Access access,
      LiveFeed feed,
      Commands commands,
      Map<String, Supplier<Reply>> others) {
    this.others = Map.copyOf(others);
    this.scene = scene;
    this.access = access;
    this.feed = feed;
    this.commands = commands;
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) {
    Reply reply = answer(request);
    response.setStatus(reply.status());
    response
        .getHeaders()
        .put(HttpHeader.CONTENT_TYPE, reply.contentType())
        .put(HttpHeader.CACHE_CONTROL, "no-store")
        .put("X-Content-Type-Options", "nosniff")
        .put("Content-Security-Policy", "frame-ancestors 'none'")
        .put("Cross-Origin-Resource-Policy", "same-origin");
    response.write(true, ByteBuffer.wrap(reply.body()), callback);
    return true;
  }

  private Reply answer(Request request) {
    if (!access.knowsHost(request)) {
      return Reply.text(
          HttpStatus.FORBIDDEN_403, "Unknown host. Use the address, or set web.host_name.");
    }
    if (!Access.sameOrigin(request)) {
      return Reply.text(HttpStatus.FORBIDDEN_403, "Requests from other sites are refused.");
    }
    String path = Request.getPathInContext(request);
    boolean command = path.startsWith(COMMANDS);
    if (!(command ? HttpMethod.POST : HttpMethod.GET).is(request.getMethod())) {
      return Reply.text(HttpStatus.METHOD_NOT_ALLOWED_405, "POST commands, and GET the rest.");
    }
    if (!command) {
      return read(path, request);
    }
    return access.hasToken(request)
        ? commands.obey(path.substring(COMMANDS.length()), Request.extractQueryParameters(request))
        : Reply.text(
            HttpStatus.FORBIDDEN_403,
            "Refused: commands need this run's token. Open the link that the daemon printed.");
  }

  private Reply read(String path, Request request) {
    return switch (path) {
      case "/" -> scene.current().page();
      case "/feed/ticks" -> ticks(Request.extractQueryParameters(request).getValue("after"));
      case "/feed/safe-set" -> Reply.bytes(feed.safeSet());
      case "/feed/status" -> status(request);
      default -> others.getOrDefault(path, () -> NOT_FOUND).get();
    };
  }

  private Reply ticks(String after) {
    try {
      return Reply.bytes(feed.ticksAfter(Long.parseLong(after)));
    } catch (NumberFormatException e) {
      return Reply.text(HttpStatus.BAD_REQUEST_400, "Give after=N, the last tick that you have.");
    }
  }

  private Reply status(Request request) {
    HardwareStatus hardware =
        feed.hardware(Request.extractQueryParameters(request).getValue("drone"));
    String json =
        JsonNodeFactory.instance
            .objectNode()
            .put("run", access.run())
            .put("edition", scene.current().number())
            .put("authorized", access.hasToken(request))
            .put("drone", hardware.drone())
            .put("mocap", hardware.mocap())
            .toString();
    return new Reply(HttpStatus.OK_200, "application/json", json.getBytes(UTF_8));
  }
}
