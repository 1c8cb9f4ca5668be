package space2time.daemon.service;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;

/**
 * Takes the signals that ask a process to end away from the JVM. Its own answer is to run every
 * library's shutdown hook at once, which must not happen while the drone is still landing.
 */
public final class Signals {
  private Signals() {}

  /** Runs {@code action} on SIGTERM, SIGINT and SIGHUP, instead of exiting. */
  public static void onTermination(Runnable action) {
    // By reflection, because javac's warning about sun.misc cannot be switched off.
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
      MethodHandle run =
          MethodHandles.publicLookup()
              .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
              .bindTo(action);
      Object handler =
          MethodHandleProxies.asInterfaceInstance(
              handlerType, MethodHandles.dropArguments(run, 0, signal));
      for (String name : List.of("TERM", "INT", "HUP")) {
        Object which = signal.getConstructor(String.class).newInstance(name);
        signal.getMethod("handle", signal, handlerType).invoke(null, which, handler);
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("this JVM does not let signals be handled", e);
    }
  }
}
