/**
 * Finds what keeps a node from routing. It reads the host and asks the daemon, and changes nothing.
 */
@NullMarked
package weft.app.doctor;

import org.jspecify.annotations.NullMarked;
