package space2time.synthesis.analysis;

import java.util.List;
import space2time.filter.config.BadInputException;

/** Named columns of numbers, read a row at a time. */
interface Table {
  /** The columns' names, in lower case. */
  List<String> header();

  /** What a row below the header says each column's unit is; empty if there is no such row. */
  List<String> units();

  /** Moves to the next row, if there is one. */
  boolean next();

  /** A cell of the present row; NaN if it is blank, or the column is -1. */
  double number(int column);

  /** An error at the present row. */
  BadInputException reject(String causeAndFix);

  /** The cells of some columns, each times a scale; NaN where one is blank. */
  default double[] numbers(int[] columns, double scale) {
    double[] numbers = new double[columns.length];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = number(columns[i]) * scale;
    }
    return numbers;
  }
}
