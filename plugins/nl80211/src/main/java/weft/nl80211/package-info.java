/**
 * What Wi-Fi drivers know: channels, surveys, stations and radar. It only reads from the kernel.
 */
@NullMarked
package weft.nl80211;

import org.jspecify.annotations.NullMarked;
