package space2time.drivers.mocap;

/** A version of NatNet. It selects the layout of frames and model definitions. */
record NatNetVersion(int major, int minor) {
  boolean atLeast(int otherMajor, int otherMinor) {
    return major > otherMajor || (major == otherMajor && minor >= otherMinor);
  }

  @Override
  public String toString() {
    return major + "." + minor;
  }
}
