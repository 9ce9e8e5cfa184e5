/** Exercises the program once, so that the JVM can list the classes for its archive. */
@NullMarked
package weft.app.archive;

import org.jspecify.annotations.NullMarked;
