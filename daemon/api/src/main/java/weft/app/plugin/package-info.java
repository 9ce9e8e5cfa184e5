/** What a plugin needs to add a command to {@code weft}, or a service to the daemon. */
@NullMarked
package weft.app.plugin;

import org.jspecify.annotations.NullMarked;
