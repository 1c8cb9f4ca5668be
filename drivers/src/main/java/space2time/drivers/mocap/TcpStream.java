package space2time.drivers.mocap;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;
import space2time.drivers.io.Waiter;

/** A {@link ByteStream} on a socket. With direct buffers it does not allocate while connected. */
final class TcpStream implements ByteStream {
  private final InetSocketAddress name;
  private @Nullable SocketChannel channel;
  private volatile String problem = "";

  TcpStream(InetSocketAddress name) {
    this.name = name;
  }

  @Override
  public void open() {
    close();
    try {
      InetAddress host = InetAddress.getByName(name.getHostString());
      SocketChannel opened = SocketChannel.open();
      channel = opened;
      opened.configureBlocking(false);
      opened.setOption(StandardSocketOptions.TCP_NODELAY, true);
      opened.connect(new InetSocketAddress(host, name.getPort()));
      Waiter.watch(opened);
    } catch (IOException e) {
      fail(e);
    }
  }

  @Override
  public boolean isConnected() {
    try {
      return channel != null && channel.finishConnect();
    } catch (IOException e) {
      fail(e);
      return false;
    }
  }

  @Override
  public int read(ByteBuffer into) {
    try {
      int bytes = channel == null ? 0 : channel.read(into);
      if (bytes < 0) {
        throw new IOException("the server closed the connection");
      }
      problem = bytes > 0 ? "" : problem;
      return bytes;
    } catch (IOException e) {
      fail(e);
      return 0;
    }
  }

  @Override
  public void write(ByteBuffer message) {
    try {
      if (channel != null && message.remaining() != channel.write(message)) {
        throw new IOException("the server has stopped reading");
      }
    } catch (IOException e) {
      fail(e);
    }
  }

  @Override
  public String problem() {
    return problem;
  }

  @Override
  public void close() {
    CloseHelper.quietClose(channel);
    channel = null;
  }

  private void fail(IOException e) {
    problem = e instanceof UnknownHostException ? "unknown host" : String.valueOf(e.getMessage());
    close();
  }
}
