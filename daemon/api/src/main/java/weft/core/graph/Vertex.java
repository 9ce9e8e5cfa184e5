package weft.core.graph;

import java.util.List;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Radio;

/**
 * A node of the mesh.
 *
 * @param name empty if it has none
 * @param modeData what its mode attached to its advertisement; from the network, so unchecked
 */
public record Vertex(Address id, String name, List<Radio> radios, Bytes modeData) {}
