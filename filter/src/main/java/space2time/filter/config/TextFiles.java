package space2time.filter.config;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.slf4j.LoggerFactory;

/** The one place that turns a user's file into text, however it was saved. */
public final class TextFiles {
  private TextFiles() {}

  /** Reads and decodes a file of at most {@code maxBytes}, with a line feed after each line. */
  public static String read(Path file, int maxBytes) {
    return decode(readBytes(file, maxBytes), file);
  }

  /** Reads a file, or says that it is unreadable or larger than {@code maxBytes}. */
  public static byte[] readBytes(Path file, int maxBytes) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(maxBytes);
      if (in.read() >= 0) {
        throw new BadInputException(
            file + ": larger than the limit of " + maxBytes + " bytes; is it the right file?");
      }
      return bytes;
    } catch (IOException e) {
      throw BadInputException.cannot("read", file, e);
    }
  }

  /**
   * Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and anything else as
   * Windows-1252. Every line ends in a line feed, and a closing Ctrl-Z is dropped.
   */
  public static String decode(byte[] bytes, Path source) {
    String text;
    try {
      text = encodingOf(bytes).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      LoggerFactory.getLogger(TextFiles.class)
          .warn("{} is not Unicode and is read as Windows-1252; save it as UTF-8", source);
      text = new String(bytes, Charset.forName("windows-1252"));
    }
    int start = 0;
    while (text.startsWith("\uFEFF", start)) {
      start++;
    }
    int end = text.endsWith("\u001A") ? text.length() - 1 : text.length();
    return text.substring(start, end)
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', '\n');
  }

  /**
   * Reads a stream as it arrives, in UTF-8 or as its byte-order mark says. It waits for more than
   * one byte only if that byte may start a mark.
   */
  public static Reader reader(InputStream stream) throws IOException {
    BufferedInputStream in = new BufferedInputStream(stream);
    in.mark(4);
    int first = in.read();
    in.reset();
    if (first < 0xEF) {
      return new BufferedReader(new InputStreamReader(in, StandardCharsets.UTF_8));
    }
    Charset encoding = encodingOf(in.readNBytes(first == 0xEF ? 1 : 4));
    in.reset();
    Reader text = new BufferedReader(new InputStreamReader(in, encoding));
    text.mark(1);
    if (text.read() != '\uFEFF') {
      text.reset();
    }
    return text;
  }

  private static Charset encodingOf(byte[] b) {
    if (b.length >= 4 && b[0] == 0 && b[1] == 0) {
      return Charset.forName("UTF-32BE");
    }
    if (b.length >= 4 && b[2] == 0 && b[3] == 0) {
      return Charset.forName("UTF-32LE");
    }
    if (b.length >= 2 && (b[0] == 0 || (b[0] == (byte) 0xFE && b[1] == (byte) 0xFF))) {
      return StandardCharsets.UTF_16BE;
    }
    if (b.length >= 2 && (b[1] == 0 || (b[0] == (byte) 0xFF && b[1] == (byte) 0xFE))) {
      return StandardCharsets.UTF_16LE;
    }
    return StandardCharsets.UTF_8;
  }
}
