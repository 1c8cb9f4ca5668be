package space2time.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import space2time.daemon.preview.Preview;
import space2time.filter.ValueFiles;

/** {@code preview}. */
@Command(
    name = "preview",
    description = {
      "Draws a site as one HTML file, with where the drone can go and which gaps are too narrow.",
      "It needs no drone. The default site is the shipped room."
    },
    footer = {"", "Example:", "  space2time preview --config room -o room.html"})
final class PreviewCommand implements Callable<Integer> {
  @Mixin SiteOptions site;

  @Option(
      names = {"-o", "--out"},
      paramLabel = "FILE",
      description = "The file to write, ending in .html. The default is preview.html.")
  Path file = Path.of("preview.html");

  @Mixin Output output;

  @Override
  public Integer call() {
    ReportCommand.requireHtml(file, "preview");
    Preview preview = Preview.of(site.load("room"));
    ValueFiles.replace(file, out -> out.write(preview.page().html().getBytes(UTF_8)));
    output.print(
        preview.figures().put("file", file.toString()),
        String.join("\n", preview.summary()) + "\nWrote " + file + ". Open it in a browser.");
    return 0;
  }
}
