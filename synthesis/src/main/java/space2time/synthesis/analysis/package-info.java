/** The estimator's settings, and what {@code analyze} does: read a recording, fit, and estimate. */
package space2time.synthesis.analysis;
