/** Reading what operators write: text encodings, typed values, and errors that name the cure. */
@NullMarked
package weft.core.settings;

import org.jspecify.annotations.NullMarked;
