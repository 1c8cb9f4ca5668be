package space2time.drivers.emulator;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

/** The emulator's own solid world, against closed forms. */
class WorldTest {
  private final World room =
      World.floor(0, 0.06)
          .with(
              Obstacle.box(1, 0, 0.375, 1.2, 0.8, 0.75).turned(Math.PI / 2),
              Obstacle.cylinder(-1, 0, 2, 0.4, 1).solid(false))
          .enclosed(-3, 3, -2, 2, 2.5, true);

  @Test
  void clearanceIsFromTheDronesSkinToTheNearestSurface() {
    assertEquals(0.1 - 0.06, room.clearanceM(0.5, 0, 0.5), 1e-12);
    assertEquals(Math.hypot(0.1, 0.2) - 0.06, room.clearanceM(1.5, 0, 0.95), 1e-12);
    assertEquals(-0.2 - 0.06, room.clearanceM(-1, 0, 1.9), 1e-12);
    assertEquals(0.1 - 0.06, room.clearanceM(0, 1.9, 1), 1e-9);
  }

  @Test
  void aSolidTopBearsTheDroneAndAnImaginaryOneDoesNot() {
    assertEquals(0.75, dropFrom(1, 2.4), 1e-9);
    assertEquals(0, dropFrom(-1, 2.4), 1e-9);
  }

  @Test
  void aSolidWallStopsTheDrone() {
    Wire wire = new Wire();
    wire.lab.world(room);
    wire.body.place(2.5, 0, 2, 0);
    wire.lab.wind((timeS, x, y, z, wind) -> wind[0] = 10);
    wire.run(1);
    assertEquals(3 - 0.06, wire.body.x(), 1e-3);
  }

  private double dropFrom(double xM, double zM) {
    Wire wire = new Wire();
    wire.lab.world(room);
    wire.body.place(xM, 0, zM, 0);
    wire.run(2);
    return wire.body.z();
  }
}
