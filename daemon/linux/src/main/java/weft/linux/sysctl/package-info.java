/** The sysctls that a mesh router needs, and their way back. */
@NullMarked
package weft.linux.sysctl;

import org.jspecify.annotations.NullMarked;
