/** The two plain shortest-path modes. They are plugins like any other; nothing refers to them. */
@NullMarked
package weft.core.basic;

import org.jspecify.annotations.NullMarked;
