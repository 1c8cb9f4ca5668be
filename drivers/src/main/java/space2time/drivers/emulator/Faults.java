package space2time.drivers.emulator;

import org.jspecify.annotations.Nullable;
import space2time.drivers.radio.DongleFault;

/**
 * What is wrong in the emulated lab; at first, nothing. Any field may change at any time. Where
 * other threads use the emulator, write while holding its monitor.
 */
public final class Faults {
  /** Nothing passes between the ground and the drone. */
  public boolean radioOutage;

  /** The share of packets that do not reach the drone, in spite of the dongle's retries. */
  public double uplinkLoss;

  /** The share of packets that reach the drone, but whose ack and its payload are lost. */
  public double ackLoss;

  /** Added to the way of each packet, up and down. */
  public double radioDelayS;

  /** The share of packets from the drone that arrive mangled. */
  public double radioCorruption;

  /** Why the dongle cannot be opened. Setting it also breaks a dongle that is open. */
  public @Nullable DongleFault dongleFault;

  /** The dongle is a Crazyradio PA, not a 2.0. */
  public boolean crazyradioPa;

  /** The main processor stands still and the motors stop, while the radio chip goes on acking. */
  public boolean firmwareHung;

  /** The on-board Kalman filter's variances and attitude never settle. */
  public boolean onboardFilterUnsettled;

  /** The drone carries a deck that tells its Kalman filter where it is, as Lighthouse does. */
  public boolean positioningDeck;

  /** That deck sees no base station. */
  public boolean positioningLost;

  /** How long a full battery lasts in a hover. */
  public double batteryLifeS = 420;

  /** How far the battery's voltage falls in a hover. Real ones sag by 0.45 to 1.04 V. */
  public double batterySagV = 0.64;

  /** The mocap server neither answers nor streams. */
  public boolean mocapOffline;

  /** The mocap server answers, but sends no frames. */
  public boolean mocapPaused;

  /** The name that the server gives the drone's rigid body; at most 64 bytes of it are sent. */
  public String bodyName = Emulator.BODY_NAME;

  /** The drone's body keeps its last pose, with the tracked flag clear. */
  public boolean bodyHidden;

  /** The drone's body keeps its last pose, with the tracked flag set. */
  public boolean bodyFrozen;

  /** The drone's body and the wand, which lies 1 m beside the flight plane, trade poses. */
  public boolean bodiesSwapped;

  /** The index of a drone whose body trades poses with this drone's, or -1. */
  public int swappedWith = -1;

  /** The body is reported half a turn about its own z axis, as with symmetric markers. */
  public boolean orientationFlipped;

  /** The body is reported half a turn about its own z axis in every other frame. */
  public boolean orientationAlternates;

  /** The body's quaternion is always the identity, as when a single marker is tracked. */
  public boolean orientationConstant;

  /** The server streams with y up, as Motive does by default. */
  public boolean yUp;

  /** Added to the reported yaw, as when the drone did not face +x while its body was defined. */
  public double headingErrorRad;

  /** The share of frames that are lost. */
  public double mocapLoss;

  /** Added to the way of each frame, after the server has stamped it. */
  public double mocapDelayS;

  /** Each frame is up to this much later still. Beyond the frame period, frames overtake. */
  public double mocapJitterS;

  /** Frames are held back and come together, once in this time. */
  public double mocapBurstS;

  /** The share of frames that arrive mangled. */
  public double mocapCorruption;

  /** Added to the standard deviation of each coordinate. */
  public double extraPoseNoiseM;

  /** With the minor number, the NatNet version that the server announces and speaks: 2.5 to 4.3. */
  public int natNetMajor = 4;

  public int natNetMinor = 1;

  Faults() {}
}
