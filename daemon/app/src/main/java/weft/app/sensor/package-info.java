/** Runs the spectrum sources, each on a thread of its own, and keeps them running. */
@NullMarked
package weft.app.sensor;

import org.jspecify.annotations.NullMarked;
