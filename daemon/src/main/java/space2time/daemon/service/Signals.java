package space2time.daemon.service;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/**
 * Takes the signals that end or suspend a process away from the JVM. Its own answer to the first is
 * to run every library's shutdown hook at once, which must not happen while the drone is still
 * landing.
 */
public final class Signals {
  private Signals() {}

  /** Runs {@code action} on SIGTERM, SIGINT and SIGHUP, instead of exiting. */
  public static void onTermination(Runnable action) {
    handle(action, "TERM", "INT", "HUP");
  }

  /**
   * Runs {@code action} on Ctrl-Z instead of standing still, and lets no terminal stop this job in
   * the background either.
   */
  static void refuseSuspension(Runnable action) {
    handle(action, "TSTP", "TTIN");
    // With a handler, the write that raised this one would be tried again for ever.
    handle(null, "TTOU");
  }

  /** Without an action, the signals are ignored. */
  private static void handle(@Nullable Runnable action, String... names) {
    // By reflection, because javac's warning about sun.misc cannot be switched off.
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
      MethodHandle run =
          MethodHandles.publicLookup()
              .findVirtual(Runnable.class, "run", MethodType.methodType(void.class));
      Object handler =
          action == null
              ? handlerType.getField("SIG_IGN").get(null)
              : MethodHandleProxies.asInterfaceInstance(
                  handlerType, MethodHandles.dropArguments(run.bindTo(action), 0, signal));
      for (String name : names) {
        Object which = signal.getConstructor(String.class).newInstance(name);
        signal.getMethod("handle", signal, handlerType).invoke(null, which, handler);
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("this JVM does not let signals be handled", e);
    }
  }
}
