/** Fits sine networks to a solved grid, or to the Hamilton-Jacobi equation itself. */
package space2time.synthesis.train;
