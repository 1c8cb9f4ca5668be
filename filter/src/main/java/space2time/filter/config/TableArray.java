package space2time.filter.config;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tomlj.TomlArray;
import org.tomlj.TomlTable;

/** Reads the value of a key made by {@link Key#tables}: each table as settings of its own. */
record TableArray(String name, List<Key<?>> fields, int max)
    implements Function<Object, @Nullable List<Settings>> {

  /** Checks only that this is an array of tables; {@link #read} needs to know their place. */
  @Override
  public @Nullable List<Settings> apply(Object value) {
    return value instanceof TomlArray array
            && array.toList().stream().allMatch(TomlTable.class::isInstance)
        ? List.of()
        : null;
  }

  List<Settings> read(Settings parent, TomlArray array, String place) {
    if (array.size() > max) {
      throw new BadInputException(
          place
              + ": there are "
              + array.size()
              + " "
              + name
              + ", and the limit is "
              + max
              + "; merge or remove some");
    }
    List<Settings> tables = new ArrayList<>();
    for (int i = 0; i < array.size(); i++) {
      String own = place.startsWith("--set ") ? place : parent.placeOf(array.inputPositionOf(i));
      tables.add(parent.child(array.getTable(i), name + ".", fields, own));
    }
    return List.copyOf(tables);
  }
}
