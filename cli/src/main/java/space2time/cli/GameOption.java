package space2time.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import space2time.filter.Game;
import space2time.filter.Method;
import space2time.filter.config.BadInputException;

/** {@code --method}, for the commands that make a value function. */
final class GameOption {
  @Option(
      names = "--method",
      paramLabel = "M",
      description = "adaptive (default), paper or naive. worst-case shares adaptive's values.")
  @Nullable Method method;

  /** The method that a game is named for. */
  static Method methodOf(Game game) {
    return Method.valueOf(game.name());
  }

  /** The method that the chosen one's game is named for. */
  Method orElse(Method fallback) {
    if (method == Method.NONE) {
      throw new BadInputException(
          "--method none has no value function. Choose adaptive, paper or naive");
    }
    return method == null ? fallback : methodOf(method.game());
  }
}
