/** Sine networks: their file format, and their value and gradient on the CPU or a GPU. */
package space2time.filter.network;
