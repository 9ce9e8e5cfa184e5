package weft.core.virtual;

import org.jspecify.annotations.Nullable;
import weft.core.forwarding.NextHop;

/** What becomes of a packet at one node: it goes on to {@code hop}, or else ends there. */
public record Verdict(DataPacket packet, @Nullable NextHop hop, Walk.Outcome outcome) {}
