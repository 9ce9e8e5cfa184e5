/**
 * Routes, rules and nexthop objects. Plans and differences are pure; only the reconciler and its
 * nexthop store write to the kernel.
 */
@NullMarked
package weft.linux.route;

import org.jspecify.annotations.NullMarked;
