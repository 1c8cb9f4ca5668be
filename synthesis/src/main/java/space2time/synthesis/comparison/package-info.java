/** The paper's experiments as tables: which rows to fly, and how to print them. */
package space2time.synthesis.comparison;
