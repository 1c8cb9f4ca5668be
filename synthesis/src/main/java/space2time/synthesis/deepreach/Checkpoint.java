package space2time.synthesis.deepreach;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import space2time.filter.config.BadInputException;
import space2time.filter.network.Safetensors.Tensor;
import space2time.filter.network.SineNetwork;
import space2time.synthesis.deepreach.Pickle.Node;

/** Finds the network in a DeepReach {@code .pth} file. */
public final class Checkpoint {
  /** DeepReach's hidden layers are sin(30 (W x + b)). */
  private static final float FREQUENCY = 30;

  private static final long MAX_WEIGHTS = 60_000_000;
  private static final List<String> WRAPPERS = List.of("model", "state_dict", "model_state_dict");

  /** DataParallel and torch.compile put their own names in front. */
  private static final Pattern LAYER =
      Pattern.compile("(?:module\\.|_orig_mod\\.){0,2}net\\.net\\.(\\d{1,3})\\.0\\.(weight|bias)");

  private Checkpoint() {}

  /** Reads a file of at most 256 MiB, and folds the factor of 30 into the hidden layers. */
  public static SineNetwork read(Path file) {
    try {
      TorchFile torch = new TorchFile(file);
      Map<String, Tensor> tensors = layers(torch, stateDict(torch.contents()));
      SineNetwork network = SineNetwork.fromTensors(tensors, "");
      if (tensors.size() != 2 * network.weights().length) {
        throw new IllegalArgumentException("a layer is missing");
      }
      for (int layer = 0; layer < network.hiddenLayers(); layer++) {
        applyFrequency(network.weights()[layer]);
        applyFrequency(network.biases()[layer]);
      }
      return network;
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          "%s: not a usable DeepReach checkpoint: %s. Give a whole file as torch.save(model.state_dict(), path) writes it"
              .formatted(file, e.getMessage()),
          e);
    }
  }

  private static Map<String, Object> stateDict(Object contents) {
    Map<String, Object> entries = contents instanceof Node node ? node.entries : Map.of();
    for (String wrapper : WRAPPERS) {
      if (entries.get(wrapper) instanceof Node inner) {
        return inner.entries;
      }
    }
    return entries;
  }

  private static Map<String, Tensor> layers(TorchFile torch, Map<String, Object> stateDict) {
    if (stateDict.isEmpty()) {
      throw new IllegalArgumentException("it holds no state dict; a pickled model is not read");
    }
    Map<String, Tensor> tensors = new HashMap<>();
    long weights = 0;
    for (Map.Entry<String, Object> entry : stateDict.entrySet()) {
      String key = "'" + entry.getKey().replaceAll("[^ -~]", "?") + "'";
      Matcher layer = LAYER.matcher(entry.getKey());
      if (!layer.matches()) {
        throw new IllegalArgumentException(
            "it has the key %.60s, and a plain sine network has only keys like 'net.net.0.0.weight'"
                .formatted(key));
      }
      try {
        Tensor tensor = torch.tensor(entry.getValue());
        tensors.put("layers." + layer.group(1) + "." + layer.group(2), tensor);
        weights += tensor.data().length;
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException("at " + key + ", " + e.getMessage(), e);
      }
      if (weights > MAX_WEIGHTS) {
        throw new IllegalArgumentException("it has more than " + MAX_WEIGHTS + " weights");
      }
    }
    return tensors;
  }

  private static void applyFrequency(float[] numbers) {
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] *= FREQUENCY;
      if (Float.isInfinite(numbers[i])) {
        throw new IllegalArgumentException("a weight is too large");
      }
    }
  }
}
