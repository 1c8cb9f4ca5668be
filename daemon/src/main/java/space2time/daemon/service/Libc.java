package space2time.daemon.service;

import com.sun.jna.FunctionMapper;
import com.sun.jna.LastErrorException;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Map;

/** The Linux calls that Java 17 lacks. A method's C name is its own in snake case. */
interface Libc extends Library {
  int AF_UNIX = 1;
  int SOCK_DGRAM = 2;
  int SOCK_CLOEXEC = 0x80000;
  int EADDRINUSE = 98;
  int MSG_DONTWAIT = 0x40;
  int SCHED_FIFO = 1;
  int SCHED_RESET_ON_FORK = 0x40000000;

  /** As a process id, names the calling thread. */
  int THIS_THREAD = 0;

  /** Loads the C library, or throws a {@link LinkageError}. */
  static Libc load() {
    FunctionMapper snakeCase =
        (library, method) -> method.getName().replaceAll("([A-Z])", "_$1").toLowerCase(Locale.ROOT);
    return Native.load("c", Libc.class, Map.of(OPTION_FUNCTION_MAPPER, snakeCase));
  }

  /** A sockaddr_un. A leading {@code @} stands for the zero byte of an abstract address. */
  static byte[] unixAddress(String name) {
    byte[] path = name.replaceFirst("^@", "\0").getBytes(StandardCharsets.UTF_8);
    return ByteBuffer.allocate(Short.BYTES + path.length)
        .order(ByteOrder.nativeOrder())
        .putShort((short) AF_UNIX)
        .put(path)
        .array();
  }

  int bind(int socket, byte[] address, int addressLength) throws LastErrorException;

  int socket(int domain, int type, int protocol) throws LastErrorException;

  NativeLong sendto(
      int socket, byte[] message, NativeLong length, int flags, byte[] address, int addressLength)
      throws LastErrorException;

  int close(int descriptor);

  int schedSetscheduler(int pid, int policy, int[] priority) throws LastErrorException;

  int schedSetaffinity(int pid, NativeLong maskBytes, long[] mask) throws LastErrorException;
}
