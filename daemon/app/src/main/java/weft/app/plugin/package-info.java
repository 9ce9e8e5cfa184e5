/** What a plugin needs to add a command to {@code weft}. */
@NullMarked
package weft.app.plugin;

import org.jspecify.annotations.NullMarked;
