package space2time.filter.room;

import space2time.filter.network.Backend;
import space2time.filter.network.NetworkEvaluator;

/** A {@link RoomNetwork} on one back end. Each call is one batch. */
final class RoomNetworkValues implements RoomValues {
  private final RoomNetwork file;
  private final NetworkEvaluator evaluator;
  private final float[] inputs = new float[MAX_QUERIES * RoomNetwork.INPUTS];
  private final float[] outputs = new float[MAX_QUERIES];

  RoomNetworkValues(RoomNetwork file, NetworkEvaluator evaluator) {
    this.file = file;
    this.evaluator = evaluator;
  }

  @Override
  public void answer(Queries queries) {
    for (int query = 0; query < queries.size(); query++) {
      RoomNetwork.encode(queries, query, inputs, query * RoomNetwork.INPUTS);
    }
    evaluator.evaluateInTick(queries.size(), inputs, outputs);
    for (int query = 0; query < queries.size(); query++) {
      queries.setAnswer(query, RoomNetwork.toAnswer(outputs[query]));
    }
  }

  @Override
  public RoomProblem problem() {
    return file.problem();
  }

  @Override
  public byte[] toBytes() {
    return file.toBytes();
  }

  @Override
  public double verifiedMargin() {
    return file.margin();
  }

  @Override
  public Backend backend() {
    return evaluator.backend();
  }

  @Override
  public RoomValues fork() {
    return file.open();
  }

  @Override
  public void close() {
    evaluator.close();
  }
}
