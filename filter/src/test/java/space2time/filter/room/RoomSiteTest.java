package space2time.filter.room;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import space2time.filter.config.BadInputException;
import space2time.filter.config.Settings;

class RoomSiteTest {
  private static final String WALLS = "[room]\nmin_m = [-3, -2.5, 0]\nmax_m = [3, 2.5, 2.5]\n";
  private static final String TABLE =
      "[[obstacles]]\ncenter_m = [1, 0, 0.375]\nsize_m = [1.2, 0.8, 0.75]\n";

  static RoomSite parse(String toml) {
    return new RoomSite(Settings.parse(toml, "lab.toml", List.of(), RoomSite.KEYS));
  }

  @Test
  void settingsReadBackToTheSameRoom() {
    RoomSite site =
        parse(
            WALLS
                + TABLE
                + "name = \"a \\\"b\\\"\\n\"\nyaw_deg = 30.1\nbody = \"t\"\n"
                + TABLE
                + "solid = false\n");
    RoomSite again = parse(site.settings().toToml());
    assertThat(again.room().obstacles()).hasSize(2);
    assertThat(again.room().obstacles().get(0).name()).isEqualTo("a \"b\"\n");
    assertThat(again.room().toToml()).isEqualTo(site.room().toToml());
    assertThat(parse(site.room().toToml()).room().toToml()).isEqualTo(site.room().toToml());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      size_m = [1.2, 0.8, 0.75] | size_m = [120, 80, 75] | lab.toml:6: obstacles.size_m fills the room
      size_m = [1.2, 0.8, 0.75] | size_m = [9, 9, 4.0]   | obstacles leave nowhere to fly
      size_m = [1.2, 0.8, 0.75] | size_m = [1, -1, 1]    | lab.toml:6: obstacles.size_m must be
      size_m = [1.2, 0.8, 0.75] | name = "table"         | lab.toml:4: obstacles.size_m is missing
      center_m                  | centre_m               | did you mean obstacles.center_m?
      [[obstacles]]             | [obstacles]            | in two pairs of brackets
      center_m                  | shape = "cylinder";center_m | has two diameters
      2.5, 2.5]                 | 2.5, 0.2]              | lab.toml:3: room.max_m leaves nowhere to fly
      [[obstacles]]             | [arena];x_m = [0, 1];[[obstacles]] | belongs to a planar site
      """)
  void aMistakeIsNamedWithItsLine(String right, String wrong, String message) {
    assertThatThrownBy(() -> parse((WALLS + TABLE).replace(right, wrong.replace(';', '\n'))))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void theLimitOnObstaclesIsStated() {
    assertThat(parse(WALLS + TABLE.repeat(200)).room().obstacles()).hasSize(200);
    assertThatThrownBy(() -> parse(WALLS + TABLE.repeat(201)))
        .hasMessageContaining("there are 201 obstacles, and the limit is 200");
  }
}
