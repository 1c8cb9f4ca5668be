package space2time.filter.network;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import space2time.filter.network.Safetensors.Tensor;

/**
 * A perceptron whose hidden layers are sin(W x + b) and whose last layer is linear, with one
 * output. Any frequency factor is already folded into W and b.
 *
 * @param width the size of every hidden layer
 * @param weights for each layer, W in row-major order, [out][in]
 */
public record SineNetwork(int inputs, int width, float[][] weights, float[][] biases) {
  /** Checks that the arrays fit the sizes. They are not copied. */
  public SineNetwork {
    if (inputs < 1 || width < 1 || weights.length < 2 || biases.length != weights.length) {
      throw new IllegalArgumentException("a network needs inputs, a hidden layer and an output");
    }
    for (int layer = 0; layer < weights.length; layer++) {
      int in = layer == 0 ? inputs : width;
      int out = layer == weights.length - 1 ? 1 : width;
      if (weights[layer].length != (long) in * out || biases[layer].length != out) {
        throw new IllegalArgumentException(
            "layer %d must have %d x %d weights and %d biases".formatted(layer, out, in, out));
      }
    }
  }

  /** The number of sine layers. */
  public int hiddenLayers() {
    return weights.length - 1;
  }

  /** The tensors {@code <prefix>layers.<n>.weight} and {@code <prefix>layers.<n>.bias}. */
  public Map<String, Tensor> toTensors(String prefix) {
    Map<String, Tensor> tensors = new LinkedHashMap<>();
    for (int layer = 0; layer < weights.length; layer++) {
      int out = biases[layer].length;
      int[] shape = {out, weights[layer].length / out};
      tensors.put(name(prefix, layer, "weight"), new Tensor(shape, weights[layer]));
      tensors.put(name(prefix, layer, "bias"), new Tensor(new int[] {out}, biases[layer]));
    }
    return tensors;
  }

  /**
   * Reads what {@link #toTensors} wrote, and ignores other tensors.
   *
   * @throws IllegalArgumentException if a layer is missing, misshapen or not finite
   */
  public static SineNetwork fromTensors(Map<String, Tensor> tensors, String prefix) {
    int layers = 2;
    while (tensors.containsKey(name(prefix, layers, "weight"))) {
      layers++;
    }
    float[][] weights = new float[layers][];
    float[][] biases = new float[layers][];
    for (int layer = 0; layer < layers; layer++) {
      weights[layer] = finite(tensors, name(prefix, layer, "weight"));
      biases[layer] = finite(tensors, name(prefix, layer, "bias"));
      int[] shape = Objects.requireNonNull(tensors.get(name(prefix, layer, "weight"))).shape();
      if (shape.length != 2 || shape[0] != biases[layer].length) {
        throw new IllegalArgumentException(
            "tensor " + name(prefix, layer, "weight") + " must have a row for each bias");
      }
    }
    int width = biases[0].length;
    try {
      return new SineNetwork(weights[0].length / Math.max(1, width), width, weights, biases);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("the layers do not fit together: " + e.getMessage());
    }
  }

  private static float[] finite(Map<String, Tensor> tensors, String name) {
    Tensor tensor = tensors.get(name);
    if (tensor == null) {
      throw new IllegalArgumentException("the network has no tensor " + name);
    }
    for (float value : tensor.data()) {
      if (!Float.isFinite(value)) {
        throw new IllegalArgumentException("tensor " + name + " holds " + value);
      }
    }
    return tensor.data();
  }

  private static String name(String prefix, int layer, String part) {
    return prefix + "layers." + layer + "." + part;
  }
}
