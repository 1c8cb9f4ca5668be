/** JMH benchmarks and their peers. */
package space2time.bench;
