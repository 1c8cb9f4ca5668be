package space2time.drivers.radio;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A drone's radio address: {@code radio://dongle/channel[/rate[/address]][?rate_limit=Hz]}.
 *
 * @param dongle an index (up to nine digits) or a USB serial number in upper case
 * @param channel the frequency is 2400 + channel MHz
 * @param rateCode 0, 1 or 2 for 250K, 1M or 2M
 * @param address 40 bits
 * @param rateLimitHz most exchanges per second, or 0 for no limit
 */
public record RadioUri(String dongle, int channel, int rateCode, long address, int rateLimitHz) {
  /** The address that every Crazyflie leaves the factory with. */
  public static final long FACTORY_ADDRESS = 0xE7_E7E7_E7E7L;

  static final int MAX_CHANNEL = 125;
  static final List<String> RATES = List.of("250K", "1M", "2M");

  private static final Pattern FORM =
      Pattern.compile(
          "RADIO://(\\w+)/([^/?]+)(?:/([^/?]+)(?:/([^/?]+))?)?/?(?:\\?RATE_LIMIT=(\\d{1,6}))?");

  /** Parses a URI. Unlike cflib, it refuses a misspelt rate or a channel that does not exist. */
  public static RadioUri parse(String uri) {
    Matcher match = FORM.matcher(uri.strip().toUpperCase(Locale.ROOT));
    require(match.matches(), uri, "write it like radio://0/80/2M/E7E7E7E7E7");
    String channel = match.group(2);
    require(
        channel.matches("\\d{1,3}") && Integer.parseInt(channel) <= MAX_CHANNEL,
        uri,
        "the channel must be a number from 0 to " + MAX_CHANNEL);
    int rateCode = match.group(3) == null ? 2 : RATES.indexOf(match.group(3));
    require(rateCode >= 0, uri, "the rate must be 250K, 1M or 2M");
    return new RadioUri(
        match.group(1),
        Integer.parseInt(channel),
        rateCode,
        match.group(4) == null ? FACTORY_ADDRESS : parseAddress(match.group(4)),
        match.group(5) == null ? 0 : Integer.parseInt(match.group(5)));
  }

  /** Parses up to ten hexadecimal digits. */
  public static long parseAddress(String digits) {
    require(
        digits.matches("\\p{XDigit}{1,10}"),
        digits,
        "the address must be up to 10 hexadecimal digits, like E7E7E7E7E7");
    return Long.parseLong(digits, 16);
  }

  @Override
  public String toString() {
    return "radio://%s/%s/%s/%010X".formatted(dongle, channel, RATES.get(rateCode), address)
        + (rateLimitHz == 0 ? "" : "?rate_limit=" + rateLimitHz);
  }

  private static void require(boolean condition, String text, String fix) {
    if (!condition) {
      throw new IllegalArgumentException("'%s' is not a radio address: %s".formatted(text, fix));
    }
  }
}
