/** State from mocap and IMU; the disturbance, its rate and the H-step max buffer. */
package space2time.estimator;
