package space2time.daemon.web;

import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Map;
import java.util.function.Supplier;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.component.LifeCycle;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.eclipse.jetty.util.thread.ScheduledExecutorScheduler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import space2time.daemon.pipeline.FlightControl;
import space2time.filter.Method;
import space2time.filter.SafetyValues;
import space2time.filter.site.Config;

/** The live page of one running pipeline, served from threads of its own until closed. */
public final class LivePage implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LivePage.class);
  private static final int MOST_THREADS = 8;
  private static final int MOST_CONNECTIONS = 256;
  private static final int IDLE_TIMEOUT_MS = 10_000;

  private final Server server;
  private final LiveFeed feed;
  private final String url;

  private LivePage(Server server, LiveFeed feed, String url) {
    this.server = server;
    this.feed = feed;
    this.url = url;
  }

  /**
   * Starts serving.
   *
   * @param values the flight's value function; the page queries only a fork of it
   * @param otherRoutes further paths that answer a GET, without the token, on a web thread
   */
  public static LivePage start(
      Config config,
      Method method,
      SafetyValues values,
      FlightControl control,
      Map<String, Supplier<Reply>> otherRoutes) {
    InetAddress address = address(config);
    QueuedThreadPool threads = new QueuedThreadPool(MOST_THREADS, 2);
    threads.setName("web");
    threads.setDaemon(true);
    threads.setReservedThreads(0);
    Server server = new Server(threads, new ScheduledExecutorScheduler("web-timer", true), null);
    ServerConnector connector = listen(server, address, config);
    server.addConnector(connector);
    server.addBean(new NetworkConnectionLimit(MOST_CONNECTIONS, server));

    LiveScene scene = new LiveScene(config, method, values, control);
    LiveFeed feed = new LiveFeed(control, scene);
    Access access = new Access(config.get(WebKeys.ADDRESS), config.get(WebKeys.HOST_NAME));

    server.setHandler(new Routes(scene, access, feed, new Commands(control, config), otherRoutes));
    LifeCycle.start(server);
    feed.start();
    String host = host(address, config.get(WebKeys.HOST_NAME));
    return new LivePage(
        server, feed, "http://" + host + ":" + connector.getLocalPort() + "/#" + access.token());
  }

  /** The link to show the operator. It ends in this run's token, which commands need. */
  public String url() {
    return url;
  }

  @Override
  public void close() {
    feed.close();
    LifeCycle.stop(server);
  }

  private static InetAddress address(Config config) {
    try {
      return InetAddress.getByName(config.get(WebKeys.ADDRESS));
    } catch (UnknownHostException e) {
      throw config.settings().reject(WebKeys.ADDRESS, "is not an address; use \"127.0.0.1\"");
    }
  }

  private static ServerConnector listen(Server server, InetAddress address, Config config) {
    HttpConfiguration http = new HttpConfiguration();
    http.setSendServerVersion(false);
    ServerConnector connector = new ServerConnector(server, 0, 1, new HttpConnectionFactory(http));
    connector.setHost(address.getHostAddress());
    connector.setIdleTimeout(IDLE_TIMEOUT_MS);
    int wanted = config.get(WebKeys.PORT);
    if (!opens(connector, wanted)) {
      if (!opens(connector, 0)) {
        throw config
            .settings()
            .reject(WebKeys.ADDRESS, "is not an address of this computer; use \"127.0.0.1\"");
      }
      LOG.warn("Port {} is taken, so the live page uses {}", wanted, connector.getLocalPort());
    }
    return connector;
  }

  private static boolean opens(ServerConnector connector, int port) {
    connector.setPort(port);
    try {
      connector.open();
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  private static String host(InetAddress address, String name) {
    if (!name.isEmpty()) {
      return name;
    }
    String literal = address.isAnyLocalAddress() ? "127.0.0.1" : address.getHostAddress();
    return literal.contains(":") ? "[" + literal + "]" : literal;
  }
}
