/**
 * A mesh as a value, for the lab and the simulator, and the files that describe one. It touches no
 * network.
 */
@NullMarked
package weft.lab.topology;

import org.jspecify.annotations.NullMarked;
