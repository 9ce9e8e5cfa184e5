/**
 * What lies between the nodes: bridges, range, loss, rate, delay and shared airtime.
 *
 * <h2>Ideal links</h2>
 *
 * <ul>
 *   <li>Channel, cable: A bridge in the namespace {@code weft.LAB}; each interface is a veth on it.
 *   <li>Range, loss, cut: An nftables chain per link and direction. Loss is random per frame.
 *   <li>Rate: A token bucket per link and direction, with a queue of 50 ms or 32 frames, whichever
 *       is more.
 *   <li>Shared airtime: One token bucket per channel, which every frame sent on it passes.
 *   <li>Delay: A tap device whose frames the lab hands back when they are due, so the kernel needs
 *       no netem.
 *   <li>Busy time: Bytes through the channel's bucket over its rate. Without shared airtime, a
 *       radio's own bytes over the rate of its fastest link.
 * </ul>
 *
 * <p>These links have no MAC layer. A lost unicast is not retried, frames never collide, a channel
 * with shared airtime is one collision domain whatever the range, and overlapping channels do not
 * interfere.
 *
 * <h2>Links on 802.11</h2>
 *
 * <ul>
 *   <li>Radio: 802.11a in ad-hoc mode at 6 to 54 Mbit/s, whatever the channel's number, with
 *       Minstrel's rate control and WMM. The access category comes from a packet's DSCP.
 *   <li>Range: Two radios without a link neither hear nor disturb each other, so they are hidden
 *       senders. A cut puts two radios out of range.
 *   <li>Channels: Each is separate from all others. If one link of a channel has an SNR, all must
 *       have one. Other channels and cables in the same lab can be ideal.
 *   <li>Queue: 128 frames for each access category, shared by all neighbours. Frames for a dead
 *       neighbour hold up the rest, which is worse than in Linux's mac80211.
 *   <li>Delivery: A frame reaches its tap 1 ms after the model receives it. If the model is later
 *       than that, frames of one link still keep their spacing, which packet trains depend on.
 *   <li>Foreign traffic: Broadcasts of 1 ms at random times, which contend for the channel like any
 *       other frame.
 *   <li>Busy time: The share of time in which a radio sends, receives or senses a frame.
 *   <li>Station rate: Minstrel's best rate, which a driver reports as {@code tx bitrate}. It
 *       changes only while unicasts are sent.
 * </ul>
 */
@NullMarked
package weft.lab.air;

import org.jspecify.annotations.NullMarked;
