package space2time.cli;

import java.io.IOException;
import java.util.Arrays;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;
import space2time.filter.Method;
import space2time.filter.config.BadInputException;
import space2time.filter.config.Key;
import space2time.filter.scenario.WindShape;
import space2time.filter.site.ValueSource;
import space2time.synthesis.comparison.Part;

/** The commands, and how their errors become exit codes: 1 for a failed check, 2 for bad input. */
@Command(
    name = "space2time",
    description =
        "Keeps a Crazyflie clear of obstacles in unknown wind, whatever its controller asks for.",
    footer = {"", "Example:", "  space2time demo"},
    subcommands = {
      DemoCommand.class,
      RunCommand.class,
      FlyCommand.class,
      CtlCommand.class,
      DoctorCommand.class,
      ProbeCommand.class,
      EmulateCommand.class,
      JournalsCommand.class,
      ReplayCommand.class,
      PreviewCommand.class,
      ReportCommand.class,
      ExportCommand.class,
      AnalyzeCommand.class,
      FilterCommand.class,
      StudyCommand.class,
      SolveCommand.class,
      TrainCommand.class,
      ImportCommand.class,
      VerifyCommand.class,
      FaultsCommand.class,
      SoakCommand.class
    })
public final class CommandTree {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Shows this help.")
  boolean help;

  @Option(names = "--version", versionHelp = true, description = "Shows the version.")
  boolean version;

  private CommandTree() {}

  /** The whole command line, ready to execute. */
  public static CommandLine create() {
    CommandLine root = new CommandLine(new CommandTree());
    root.getCommandSpec()
        .version("space2time " + CommandTree.class.getPackage().getImplementationVersion());
    return root.registerConverter(Method.class, text -> choose(Method.values(), text))
        .registerConverter(ValueSource.class, text -> choose(ValueSource.values(), text))
        .registerConverter(WindShape.class, text -> choose(WindShape.values(), text))
        .registerConverter(Part.class, text -> choose(Part.values(), text))
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setParameterExceptionHandler((error, args) -> explainUsage(error))
        .setExecutionExceptionHandler((error, command, parsed) -> explainFailure(error, command));
  }

  /** Bad input and I/O errors become a line, however they were wrapped. Anything else is a bug. */
  private static int explainFailure(Exception error, CommandLine command) throws Exception {
    for (Throwable cause = error; cause != null; cause = cause.getCause()) {
      if (cause instanceof BadInputException || cause instanceof IOException) {
        command
            .getErr()
            .println(
                "space2time: "
                    + (cause instanceof IOException io
                        ? BadInputException.explain(io)
                        : cause.getMessage()));
        return CommandLine.ExitCode.USAGE;
      }
    }
    throw error;
  }

  /** The constant that a user named by its label. */
  static <E extends Enum<E>> E choose(E[] constants, String text) {
    return Arrays.stream(constants)
        .filter(constant -> Key.label(constant).equalsIgnoreCase(text.replace('_', '-')))
        .findFirst()
        .orElseThrow(
            () ->
                new TypeConversionException(
                    "'"
                        + text
                        + "' is not one of "
                        + Arrays.stream(constants)
                            .map(Key::label)
                            .collect(Collectors.joining(", "))));
  }

  private static int explainUsage(ParameterException error) {
    CommandLine command = error.getCommandLine();
    command.getErr().println("space2time: " + error.getMessage());
    UnmatchedArgumentException.printSuggestions(error, command.getErr());
    command.getErr().println("See `" + command.getCommandSpec().qualifiedName() + " --help`.");
    return CommandLine.ExitCode.USAGE;
  }
}
