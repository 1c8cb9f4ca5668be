/** The canyon study, and the simulated flights that it and verification share. */
package space2time.synthesis.study;
