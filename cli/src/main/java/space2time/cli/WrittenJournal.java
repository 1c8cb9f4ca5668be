package space2time.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import space2time.journal.JournalReader;

/** The result of a command that turns a journal into a file. */
record WrittenJournal(Path file, JournalReader.Ending ending) {
  /** Prints the result, and returns the exit code: 1 if the journal is damaged. */
  int announce(Output output) {
    ObjectNode json = Output.object().put("file", file.toString()).put("ticks", ending.ticks());
    json.put("truncated", ending.truncated()).put("damage", ending.damage());
    output.print(
        json,
        "Wrote " + ending.ticks() + " ticks to " + file + ".\n" + ending.warning().orElse(""));
    return ending.damage() == null ? 0 : 1;
  }
}
