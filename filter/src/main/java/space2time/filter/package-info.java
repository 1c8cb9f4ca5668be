/** Dynamics, arena, value functions and the QP. */
package space2time.filter;
