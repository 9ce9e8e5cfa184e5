/** The RACARP mode as the router sees it: the plugin, its events and its reports. */
@NullMarked
package weft.racarp;

import org.jspecify.annotations.NullMarked;
