package weft.samer.metric;

/**
 * What a node advertises of its link to one neighbour. Shares are percentages, 1 to 100, of the
 * link's throughput with all blocks idle, which follows from the core's advertisement; so a lost
 * radio counts at once, and an idle link needs no entry.
 *
 * @param free SThr: what a new flow would find
 * @param standing the same without the load that the mesh itself puts on this node's radios. The
 *     shape of the candidate mesh follows this share, so that no flow drives its own path out of it
 * @param held whether flows that step sideways have lately used the link
 */
public record Availability(int free, int standing, boolean held) {
  public static final Availability IDLE = new Availability(100, 100, false);
}
