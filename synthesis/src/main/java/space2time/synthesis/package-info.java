/** Offline work: grid solver, training, import, verification and the study. */
package space2time.synthesis;
