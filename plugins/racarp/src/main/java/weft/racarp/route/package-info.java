/** The route table and the rule that keeps it free of loops. Nothing here sends a message. */
@NullMarked
package weft.racarp.route;

import org.jspecify.annotations.NullMarked;
