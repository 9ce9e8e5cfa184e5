/** The configuration file: reading it, the daemon's own keys, and the default paths. */
@NullMarked
package weft.app.config;

import org.jspecify.annotations.NullMarked;
