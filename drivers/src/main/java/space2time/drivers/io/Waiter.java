package space2time.drivers.io;

import java.io.IOException;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/**
 * Lets a driver's thread sleep until one of its sockets has data, another thread wakes it, or a
 * time has passed. Drivers open and reopen their sockets as they go, so a socket finds the waiter
 * by the thread that opens it. It does not allocate while its sockets stay open.
 */
public final class Waiter implements AutoCloseable {
  /** A source without a socket, such as an emulator in this process, is looked at this often. */
  private static final long POLL_NS = 1_000_000;

  private static final long NS_PER_MS = 1_000_000;
  private static final ThreadLocal<Waiter> OF_THREAD = new ThreadLocal<>();

  @SuppressWarnings("UnnecessaryLambda") // One instance, so that a wait allocates nothing.
  private static final Consumer<SelectionKey> IGNORE = key -> {};

  private final AtomicBoolean woken = new AtomicBoolean();
  private volatile @Nullable Thread owner;
  private volatile @Nullable Selector selector;
  private volatile boolean asleep;

  /** Makes the calling thread the one that waits. Sockets that it opens from now on wake it. */
  public void adopt() {
    owner = Thread.currentThread();
    OF_THREAD.set(this);
  }

  /** Has a non-blocking socket wake the calling thread, if that has adopted a waiter. */
  public static void watch(SelectableChannel socket) throws IOException {
    Waiter waiter = OF_THREAD.get();
    if (waiter != null) {
      Selector open = waiter.selector;
      if (open == null) {
        open = Selector.open();
        waiter.selector = open;
      }
      socket.register(open, SelectionKey.OP_READ);
    }
  }

  /** The given time if a socket would end the sleep, and else no more than a millisecond. */
  public long orPoll(long restNs) {
    return selector == null ? Math.min(restNs, POLL_NS) : restNs;
  }

  /** Sleeps for at most this long; with sockets, rounded up to a millisecond. */
  public void await(long restNs) {
    asleep = true;
    try {
      Selector open = selector;
      if (restNs <= 0 || woken.get()) {
        return;
      } else if (open == null) {
        LockSupport.parkNanos(restNs);
      } else {
        open.select(IGNORE, (restNs + NS_PER_MS - 1) / NS_PER_MS);
      }
    } catch (IOException e) {
      LockSupport.parkNanos(POLL_NS);
    } finally {
      asleep = false;
      woken.set(false);
    }
  }

  /** Ends the present sleep, or else the next. Any thread may call it. */
  public void wake() {
    if (woken.getAndSet(true) || !asleep) {
      return;
    }
    Selector open = selector;
    if (open == null) {
      LockSupport.unpark(owner);
    } else {
      open.wakeup();
    }
  }

  /** Called by the thread that waits, after it has closed its sockets. */
  @Override
  public void close() {
    OF_THREAD.remove();
    CloseHelper.quietClose(selector);
  }
}
