/** The core's part of the configuration, read and checked, and the catalogue of modes. */
@NullMarked
package weft.core.config;

import org.jspecify.annotations.NullMarked;
