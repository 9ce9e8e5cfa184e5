/** What is known of each radio and its channel, and the plugin interface of those who know it. */
@NullMarked
package weft.core.spectrum;

import org.jspecify.annotations.NullMarked;
