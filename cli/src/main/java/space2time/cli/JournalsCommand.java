package space2time.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import space2time.daemon.service.DefaultPaths;
import space2time.journal.JournalListing;

/** {@code space2time journals}. */
@Command(
    name = "journals",
    description = "Lists the recorded flights, oldest first.",
    footer = {"", "Example:", "  space2time journals"})
final class JournalsCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "DIR",
      arity = "0..1",
      description = "A directory of journals. By default yours and the system service's.")
  @Nullable Path directory;

  @Mixin Output output;

  @Override
  public Integer call() {
    List<Path> roots =
        directory != null
            ? List.of(directory)
            : DefaultPaths.ofThisProcess().journalsToList().stream()
                .filter(Files::isReadable)
                .toList();
    JournalListing listing = new JournalListing(roots);
    output.print(listing.toJson(), listing.toText());
    return 0;
  }
}
