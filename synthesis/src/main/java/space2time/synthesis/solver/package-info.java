/** The Hamilton-Jacobi grid solver, and the cache of what it has solved. */
package space2time.synthesis.solver;
