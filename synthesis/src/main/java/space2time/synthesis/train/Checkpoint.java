package space2time.synthesis.train;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import space2time.filter.ValueFiles;
import space2time.filter.config.BadInputException;
import space2time.filter.config.TextFiles;
import space2time.filter.network.Safetensors;
import space2time.filter.network.Safetensors.Tensor;

/**
 * A trainer's live arrays on disk.
 *
 * @param identity all that decides the run; another run's file is never taken up or overwritten
 */
record Checkpoint(Path file, String identity, List<float[]> arrays) {
  private static final Logger LOG = LoggerFactory.getLogger(Checkpoint.class);
  private static final int MAX_BYTES = 1 << 30;

  void save(int stepsDone) {
    Map<String, Tensor> tensors = new LinkedHashMap<>();
    for (float[] array : arrays) {
      tensors.put(String.valueOf(tensors.size()), new Tensor(new int[] {array.length}, array));
    }
    Map<String, String> metadata = Map.of("identity", identity, "steps", String.valueOf(stepsDone));
    ValueFiles.replace(file, out -> out.write(new Safetensors(tensors, metadata).toBytes()));
  }

  /** Fills the arrays and gives the steps done, or gives 0 if there is no file. */
  int restore() {
    if (!Files.exists(file)) {
      save(0);
      return 0;
    }
    try {
      Safetensors saved = Safetensors.parse(TextFiles.readBytes(file, MAX_BYTES));
      if (!identity.equals(saved.metadata().get("identity"))) {
        throw new IllegalArgumentException("it is from a run with another site or [train] table");
      }
      for (int i = 0; i < arrays.size(); i++) {
        Tensor tensor = saved.tensors().get(String.valueOf(i));
        if (tensor == null || tensor.data().length != arrays.get(i).length) {
          throw new IllegalArgumentException("array " + i + " is missing or has another size");
        }
        System.arraycopy(tensor.data(), 0, arrays.get(i), 0, tensor.data().length);
      }
      int stepsDone = Integer.parseUnsignedInt(saved.metadata().getOrDefault("steps", ""));
      LOG.info("resuming from step {} in {}", stepsDone, file);
      return stepsDone;
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          file + ": cannot resume: " + e.getMessage() + ". Use the same settings, or add --restart",
          e);
    }
  }
}
