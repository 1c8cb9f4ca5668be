package space2time.synthesis.analysis;

import java.util.List;

/**
 * Fits a linear model of acceleration, and leaves out the times when wind blew.
 *
 * <p>A fit starts at a moment that is taken to be calm. From there, each observation joins it only
 * if the fit so far can explain it. Tukey's biweight then polishes the result over all of them. A
 * steady wind looks like a bias, so the flight's first moment is preferred as the calm one, unless
 * a later one explains a fair share of the flight with plainly smaller biases.
 */
final class StillAirFit {
  /** What a small drone's acceleration scatters by indoors, over half a second, in m/s^2. */
  private static final double NOISE = 0.1;

  /** A residual beyond this many deviations is wind. */
  private static final double GATE = 3.5;

  private static final int POLISHING_ROUNDS = 20;

  private static final int STARTS = 12;
  private static final double FAIR_SHARE = 0.2;

  /** In squared deviations of the prior: what a horizontal wind of 0.35 m/s^2 adds as a bias. */
  private static final double PLAINLY = 0.5;

  /** A parameter counts as measured once the data has cut its deviation to this share. */
  private static final double MEASURED_SHARE = 0.25;

  /** The claim that {@code acceleration} is the regressors' product with the parameters. */
  record Observation(double acceleration, double... regressors) {}

  private final double[] prior;
  private final double[] priorDeviation;
  private final double[][] covariance;
  private final double[] parameters;
  private double roughness;
  private double explainedShare;

  private StillAirFit(
      List<Observation> observations, int start, double[] prior, double[] priorDeviation) {
    this.prior = prior;
    this.priorDeviation = priorDeviation;
    covariance = new double[prior.length][prior.length];
    parameters = new double[prior.length];
    restart();
    for (Observation observation : observations.subList(start, observations.size())) {
      double spread = Math.sqrt(NOISE * NOISE + dot(observation.regressors(), lever(observation)));
      absorb(observation, Math.abs(residual(observation, parameters)) < GATE * spread ? 1 : 0);
    }
    for (int round = 0; round < POLISHING_ROUNDS; round++) {
      double[] last = parameters.clone();
      restart();
      for (Observation observation : observations) {
        double share = residual(observation, last) / (GATE * NOISE);
        double kept = Math.max(0, 1 - share * share);
        absorb(observation, kept * kept);
        explainedShare += kept * kept / observations.size();
      }
    }
    for (int i = 1; i < observations.size(); i++) {
      double change =
          residual(observations.get(i), parameters) - residual(observations.get(i - 1), parameters);
      roughness += StrictMath.log1p(change * change / (NOISE * NOISE));
    }
  }

  /** Fits observations that are in the order of time, starting from a prior. */
  static StillAirFit of(List<Observation> observations, double[] prior, double[] priorDeviation) {
    StillAirFit best = new StillAirFit(observations, 0, prior, priorDeviation);
    double toBeat = best.distanceFromPrior() - PLAINLY;
    for (int i = 1; i < STARTS && toBeat > 0; i++) {
      StillAirFit fit =
          new StillAirFit(observations, observations.size() * i / STARTS, prior, priorDeviation);
      if (fit.explainedShare >= FAIR_SHARE && fit.distanceFromPrior() < toBeat) {
        best = fit;
        toBeat = fit.distanceFromPrior();
      }
    }
    return best;
  }

  /** A parameter, or NaN if the flight did too little to show it. */
  double measured(int index) {
    return Math.sqrt(covariance[index][index]) < MEASURED_SHARE * priorDeviation[index]
        ? parameters[index]
        : Double.NaN;
  }

  /**
   * Cauchy's loss on the residual's changes. It ranks models alike with and without steady wind.
   */
  double roughness() {
    return roughness;
  }

  private double distanceFromPrior() {
    double squares = 0;
    for (int i = 0; i < prior.length; i++) {
      double deviations = (parameters[i] - prior[i]) / priorDeviation[i];
      squares += deviations * deviations;
    }
    return squares;
  }

  private void restart() {
    explainedShare = 0;
    for (int i = 0; i < prior.length; i++) {
      parameters[i] = prior[i];
      for (int j = 0; j < prior.length; j++) {
        covariance[i][j] = i == j ? priorDeviation[i] * priorDeviation[i] : 0;
      }
    }
  }

  /** One step of recursive least squares. */
  private void absorb(Observation observation, double weight) {
    double[] lever = lever(observation);
    double gain = weight / (NOISE * NOISE + weight * dot(observation.regressors(), lever));
    double residual = residual(observation, parameters);
    for (int i = 0; i < lever.length; i++) {
      parameters[i] += gain * lever[i] * residual;
      for (int j = 0; j < lever.length; j++) {
        covariance[i][j] -= gain * lever[i] * lever[j];
      }
    }
  }

  private double[] lever(Observation observation) {
    double[] lever = new double[prior.length];
    for (int i = 0; i < lever.length; i++) {
      lever[i] = dot(covariance[i], observation.regressors());
    }
    return lever;
  }

  private static double residual(Observation observation, double[] parameters) {
    return observation.acceleration() - dot(observation.regressors(), parameters);
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
