package space2time.drivers.mocap;

import java.nio.ByteBuffer;

/** A TCP connection to one server. No call blocks or throws. Owned by one thread. */
interface ByteStream {
  /** Starts to connect. */
  void open();

  /** Whether the connection stands. An error or the server's close ends it. */
  boolean isConnected();

  /** Appends what has arrived to the buffer, and returns the number of bytes. */
  int read(ByteBuffer into);

  /** Sends a short message whole, or ends the connection. */
  void write(ByteBuffer message);

  /** Why the last connection failed, or an empty string. Any thread may ask. */
  String problem();

  void close();
}
