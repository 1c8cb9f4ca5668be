/** Turns a DeepReach checkpoint into a value file, without running anything that it holds. */
package space2time.synthesis.deepreach;
