package space2time.filter.site;

/** Hears how far a long job has come. Any thread may call it. */
public interface Progress {
  /** Hears nothing. */
  Progress SILENT = (task, fraction) -> {};

  /** Reports that {@code fraction} of a task is done. Each task ends with 1. */
  void report(String task, double fraction);
}
