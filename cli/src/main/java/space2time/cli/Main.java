package space2time.cli;

/** The program's entry point. */
public final class Main {
  private static final String VECTOR_MODULE = "jdk.incubator.vector";

  private Main() {}

  public static void main(String[] args) {
    if (args.length == 0 || !args[0].equals("ctl")) {
      addVectorModule();
    }
    System.exit(CommandTree.create().execute(args));
  }

  /**
   * The JVM warns of an incubating module that its command line adds, and no flag turns that off.
   * So the launcher leaves the module out, and it is added here, as the JDK adds an agent's.
   */
  private static void addVectorModule() {
    if (ModuleLayer.boot().findModule(VECTOR_MODULE).isPresent()) {
      return;
    }
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, VECTOR_MODULE);
    } catch (ReflectiveOperationException e) {
      System.err.println(
          "space2time: networks will run on the slow scalar path."
              + " Set JAVA_OPTS=--add-modules="
              + VECTOR_MODULE);
    }
  }
}
