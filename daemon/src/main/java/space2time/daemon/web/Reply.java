package space2time.daemon.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.eclipse.jetty.http.HttpStatus;

/** The answer to one request. */
public record Reply(int status, String contentType, byte[] body) {
  /** A sentence in plain text. */
  public static Reply text(int status, String sentence) {
    return new Reply(status, "text/plain; charset=utf-8", (sentence + "\n").getBytes(UTF_8));
  }

  static Reply bytes(byte[] body) {
    return new Reply(HttpStatus.OK_200, "application/octet-stream", body);
  }
}
