/** Weft's nftables table, over raw netlink: traffic counts, packet edits and silence. */
@NullMarked
package weft.linux.nft;

import org.jspecify.annotations.NullMarked;
