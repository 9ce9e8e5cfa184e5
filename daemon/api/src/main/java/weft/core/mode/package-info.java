/** The plugin interface of routing modes. Everything here runs on the router's one thread. */
@NullMarked
package weft.core.mode;

import org.jspecify.annotations.NullMarked;
