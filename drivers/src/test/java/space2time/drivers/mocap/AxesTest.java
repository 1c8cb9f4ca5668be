package space2time.drivers.mocap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The change of axes, against rotating vectors. */
class AxesTest {
  /** Turns a vector by a unit quaternion x, y, z, w: v + 2 u x (u x v + w v). */
  static double[] rotate(double[] q, double[] v) {
    double[] inner = cross(q, v);
    Arrays.setAll(inner, i -> inner[i] + q[3] * v[i]);
    double[] outer = cross(q, inner);
    Arrays.setAll(outer, i -> v[i] + 2 * outer[i]);
    return outer;
  }

  static double[] randomQuaternion(Random random) {
    double[] q = Stream.generate(random::nextGaussian).limit(4).mapToDouble(x -> x).toArray();
    double norm = Math.sqrt(Arrays.stream(q).map(x -> x * x).sum());
    return Arrays.stream(q).map(x -> x / norm).toArray();
  }

  @Test
  void exactlyTheRotationsAreAcceptedAndEachKeepsAttitudes() {
    List<String> terms = List.of("x", "y", "z", "-x", "-y", "-z");
    Random random = new Random(5);
    int accepted = 0;
    for (int i = 0; i < 216; i++) {
      Axes axes;
      try {
        axes = Axes.parse(terms.get(i % 6) + "," + terms.get(i / 6 % 6) + "," + terms.get(i / 36));
      } catch (IllegalArgumentException e) {
        assertThat(e.getMessage()).containsAnyOf("mirror", "once");
        continue;
      }
      accepted++;
      double[] q = randomQuaternion(random);
      double[] v = {1, 2, 3};
      double[] turned = Arrays.copyOf(map(axes, q), 4);
      turned[3] = q[3];
      assertThat(rotate(turned, map(axes, v)))
          .containsExactly(map(axes, rotate(q, v)), within(1e-12));
    }
    assertThat(accepted).isEqualTo(24);
  }

  @Test
  void namesAreReadAsPeopleTypeThem() {
    double[] v = {1, 2, 3};
    assertThat(map(Axes.parse(" Y-Up "), v)).containsExactly(1, -3, 2);
    assertThat(map(Axes.parse("Z, +X, Y"), v)).containsExactly(3, 1, 2);
    assertThatThrownBy(() -> Axes.parse("up")).hasMessageContaining("z-up, y-up");
  }

  private static double[] map(Axes axes, double[] v) {
    return new double[] {axes.component(0, v, 0), axes.component(1, v, 0), axes.component(2, v, 0)};
  }

  private static double[] cross(double[] a, double[] b) {
    return new double[] {
      a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
    };
  }
}
