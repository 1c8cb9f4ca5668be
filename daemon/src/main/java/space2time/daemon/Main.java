package space2time.daemon;

import space2time.daemon.cli.CommandTree;

/** The program's entry point. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    System.exit(CommandTree.create().execute(args));
  }
}
