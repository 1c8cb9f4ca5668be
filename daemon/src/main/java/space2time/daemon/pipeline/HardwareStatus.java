package space2time.daemon.pipeline;

/**
 * What the drivers report.
 *
 * @param drone the link's state in a sentence, with the fix if it is down
 * @param mocap the stream's state in a sentence, with the bodies seen if ours is not among them
 * @param badPackets packets from either that were dropped as malformed
 * @param droppedEvents events that found the ring full
 */
public record HardwareStatus(String drone, String mocap, long badPackets, long droppedEvents) {}
