/** JSON from files, tools and daemons, read with errors that name the place. */
@NullMarked
package weft.lab.json;

import org.jspecify.annotations.NullMarked;
